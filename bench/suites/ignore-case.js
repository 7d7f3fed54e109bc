import { current, ours } from '../builds.js';
import { corpora } from '../corpora.js';
import { countByRegExp, gigaPerSecond, race } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Ignoring case';
export const note = 'GB/s of UTF-8. The RegExp runs on the decoded string, and decoding is not timed.';

const NEEDLES = {
  source: ['function', 'node', 'getSourceFileOfNode', 'if'],
  English: ['the', 'interface', 'read-only property', 'Quixote'],
  Russian: ['не', 'тип', 'параметр', 'Невозможно', 'привет', 'должен иметь'],
};

export async function run() {
  const rows = [];
  for (const { name, bytes } of corpora([], Object.keys(NEEDLES))) {
    const text = bytes.toString();
    for (const needle of NEEDLES[name]) {
      const pattern = new RegExp(needle, 'giu');
      const times = await race(needle, {
        regExp: () => countByRegExp(text, pattern),
        folded: ours((build) => () => build.count(bytes, needle, { ignoreCase: true })),
        // It finds fewer matches, so its answer is not compared.
        exact: () => void current.count(bytes, needle),
      });
      rows.push({
        text: name,
        needle,
        matches: times.answer,
        '/…/giu': gigaPerSecond(bytes.length, times.regExp),
        ignoreCase: gigaPerSecond(bytes.length, times.folded),
        exact: gigaPerSecond(bytes.length, times.exact),
        times,
      });
    }
  }
  const isRussian = (row) => row.text === 'Russian';
  return {
    rows,
    summary: [
      ...summarize(
        '`ignoreCase`, ASCII, vs our exact search',
        rows.filter((row) => !isRussian(row)).map(({ times }) => times.ratio('folded', 'exact')),
      ),
      ...summarize(
        '`ignoreCase`, Russian, vs a `/…/giu` loop',
        rows.filter(isRussian).map(({ times }) => times.ratio('folded', 'regExp')),
      ),
    ],
  };
}
