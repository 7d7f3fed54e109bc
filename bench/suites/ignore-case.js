import { count } from 'kmp-wasm';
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
      const folded = await race(needle, {
        regExp: () => countByRegExp(text, pattern),
        ours: () => count(bytes, needle, { ignoreCase: true }),
      });
      const exact = await race(needle, { ours: () => count(bytes, needle) });
      rows.push({
        text: name,
        needle,
        matches: folded.answer,
        '/…/giu': gigaPerSecond(bytes.length, folded.regExp),
        ignoreCase: gigaPerSecond(bytes.length, folded.ours),
        exact: gigaPerSecond(bytes.length, exact.ours),
      });
    }
  }
  const isRussian = (row) => row.text === 'Russian';
  return {
    rows,
    summary: [
      ...summarize(
        '`ignoreCase`, ASCII, vs our exact search',
        rows.filter((row) => !isRussian(row)),
        (row) => row.ignoreCase / row.exact,
      ),
      ...summarize(
        '`ignoreCase`, Russian, vs a `/…/giu` loop',
        rows.filter(isRussian),
        (row) => row.ignoreCase / row['/…/giu'],
      ),
    ],
  };
}
