import { current as kmp } from '../builds.js';
import { corpora, vocabularyOf } from '../corpora.js';
import { countInBatches, race } from '../measure.js';
import { draw } from '../random.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'A filter on lines';
export const note =
  'Milliseconds for the lines of 64 MiB on one thread, without a `lineFilter` and with one that always says yes. The needles are ' +
  'words drawn from the text, or a space, which nearly every line has.';

const SIZE = 64 << 20;

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files, ['source', 'English', 'Russian'])) {
    const vocabulary = vocabularyOf(sample.toString(), 6);
    const patterns = {
      5: kmp.compileSet(draw(vocabulary, 5)),
      200: kmp.compileSet(draw(vocabulary, 200)),
      'a space': ' ',
    };
    const blob = new Blob(Array(Math.ceil(SIZE / bytes.length)).fill(bytes));
    await withFileOf(bytes, SIZE, async (path) => {
      for (const [needles, pattern] of Object.entries(patterns)) {
        const searches = {
          file: (options) => kmp.searchFileLines(path, pattern, { ...options, threads: 1 }),
          Blob: (options) => kmp.searchLines(blob, pattern, options),
        };
        for (const [source, search] of Object.entries(searches)) {
          const times = await race(`${name}, ${needles}, ${source}`, {
            peer: () => countInBatches(search({})),
            ours: () => countInBatches(search({ lineFilter: () => true })),
          });
          rows.push({ text: name, needles, source, lines: times.answer, without: times.peer, with: times.ours, times });
        }
      }
    });
  }
  const ratios = rows.map(({ times }) => times.ratio('ours', 'peer'));
  return { rows, summary: summarize('A `lineFilter` that says yes vs none', ratios) };
}
