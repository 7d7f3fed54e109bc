import { current as kmp } from '../builds.js';
import { corpora, vocabularyOf } from '../corpora.js';
import { countByIndexOf, countInBatches, race } from '../measure.js';
import { hasRipgrep } from '../peers.js';
import { printing } from '../printing.js';
import { draw } from '../random.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'Matching lines of files';
export const note =
  'Milliseconds for a cached file of 512 MiB, and words of six letters or more drawn from its text. `rg -F -n` is a whole process, and ' +
  'writes to a file.';

const countLines = (path, pattern) => countInBatches(kmp.searchFileLines(path, pattern));

async function measure(path, label, words) {
  const ripgrep = printing(`${path}.rg`, 'rg', ['-F', '-n', ...words.flatMap((word) => ['-e', word]), path]);
  const pattern = words.length === 1 ? words[0] : kmp.compileSet(words);
  const times = await race(label, { ripgrep: hasRipgrep && ripgrep.run, ours: () => countLines(path, pattern) }, 3);
  if (hasRipgrep && ripgrep.lineCount() !== times.answer) throw new Error(`${label}: ripgrep printed other lines`);
  return { lines: times.answer, ripgrep: times.ripgrep, searchFileLines: times.ours, times };
}

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files, ['source', 'English', 'Russian'])) {
    const vocabulary = vocabularyOf(sample.toString(), 6);
    const [common] = draw(sample.toString().match(/\p{L}{6,}/gu), 40).sort(
      (left, right) => countByIndexOf(sample, right) - countByIndexOf(sample, left),
    );
    const lists = {
      '1, common': [common],
      ...Object.fromEntries([1, 5, 20, 200].map((size) => [size, draw(vocabulary, size)])),
    };
    await withFileOf(bytes, 512 << 20, async (path) => {
      for (const [needles, words] of Object.entries(lists))
        rows.push({ text: name, needles, ...(await measure(path, `${name}, ${needles}`, words)) });
    });
  }
  return {
    rows,
    summary: summarize(
      '`searchFileLines` vs ripgrep',
      rows.map(({ times }) => times.ratio('ours', 'ripgrep')),
    ),
  };
}
