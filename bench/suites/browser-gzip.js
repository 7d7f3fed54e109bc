import { corpora, vocabularyOf } from '../corpora.js';
import { inBrowser } from '../in-browsers.js';
import { draw } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Gzip in Chromium';
export const note =
  'Milliseconds for `searchLines` with `gunzip` on a Blob that unpacks to 64 MiB, and a word drawn from its text. The peer only pipes ' +
  'the Blob through a `DecompressionStream`. The lines are checked against those of the unpacked text.';

const SIZE = 64 << 20;

export async function run(files) {
  const texts = [...corpora(files, ['English', 'source', 'Russian'])].map(({ name, sample }) => [
    name,
    sample,
    draw(vocabularyOf(sample.toString(), 6), 1)[0],
  ]);
  const rows = [];
  await inBrowser('chromium', 'gzip.js', async (runJob) => {
    for (const [text, sample, needle] of [...texts, ['zeros', Buffer.alloc(1 << 20), 'needle']]) {
      const result = await runJob('timeGzip', text, sample, Math.ceil(SIZE / sample.length), needle);
      const { packing, lines, peer, ours, longestTask, ratio } = result;
      rows.push({
        text,
        packing,
        lines,
        unpacking: peer,
        searchLines: ours,
        'longest task': longestTask,
        times: ratio,
      });
    }
  });
  return {
    rows,
    summary: summarize(
      'Lines of a gzip Blob vs only unpacking it, in Chromium',
      rows.map(({ times }) => times),
    ),
  };
}
