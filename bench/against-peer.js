import { corpora, needlesFor } from './corpora.js';
import { gigaPerSecond, race } from './measure.js';
import { summarize } from './report.js';

/**
 * A suite that races one use of kmp-wasm against one peer, for every needle on every text. `prepare` is given a text's
 * bytes, and returns its `length` and a function from a needle to the contenders `peer` and `ours`.
 */
export async function againstPeer(files, { comparison, peerColumn, ourColumn }, prepare) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files)) {
    const { length, contendersFor } = prepare(bytes);
    for (const { label, needle } of needlesFor(sample)) {
      const times = await race(`${name}, ${label}`, contendersFor(needle));
      const [peer, ours] = [times.peer, times.ours].map((time) => gigaPerSecond(length, time));
      rows.push({ text: name, needle: label, [peerColumn]: peer, [ourColumn]: ours, times });
    }
  }
  return {
    rows,
    summary: summarize(
      comparison,
      rows.map(({ times }) => times.ratio('ours', 'peer')),
    ),
  };
}
