import StreamSearch from 'kmp-wasm/streamsearch';
import { corpora, needlesFor } from '../corpora.js';
import { gigaPerSecond, race } from '../measure.js';
import { countByPushing, countByStreamsearch } from '../peers.js';
import { summarize } from '../report.js';

export const title = 'The streamsearch class';
export const note = 'GB/s in chunks of 64 KiB, with a callback for each match.';

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files)) {
    for (const { label, needle } of needlesFor(sample)) {
      const times = await race(label, {
        theirs: () => countByStreamsearch(bytes, needle),
        ours: () => countByPushing(StreamSearch, bytes, needle),
      });
      rows.push({
        text: name,
        needle: label,
        streamsearch: gigaPerSecond(bytes.length, times.theirs),
        'kmp-wasm/streamsearch': gigaPerSecond(bytes.length, times.ours),
      });
    }
  }
  return {
    rows,
    summary: summarize(
      'The streamsearch class vs streamsearch',
      rows,
      (row) => row['kmp-wasm/streamsearch'] / row.streamsearch,
    ),
  };
}
