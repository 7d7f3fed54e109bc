// A page of results: a summary, and then a section for each suite.

import { availableParallelism, cpus } from 'node:os';
import { markdownTable } from './report.js';

const cellsOf = (line) => line.slice(2, -2).split(' | ');

export function summaryOf(page) {
  const [columns, , ...rows] = page
    .split('\n## ')[0]
    .split('\n')
    .filter((line) => line.startsWith('| '))
    .map(cellsOf);
  return rows.map((cells) => Object.fromEntries(columns.map((column, index) => [column, cells[index]])));
}

/** The earlier items, with each new one in the place of its namesake, or else at the end. */
function updated(earlier, items, nameOf) {
  return [...new Map([...earlier, ...items].map((item) => [nameOf(item), item])).values()];
}

/** With `earlier`, a page from the same machine, the suites that were not run keep what it says of them. */
export function resultsPage(results, earlier) {
  const { node } = process.versions;
  const opening =
    `# Benchmark results on Node ${node.split('.')[0]}\n\n` +
    `Written by \`npm run bench -- --write\` on Node ${node}, ${cpus()[0].model}, ${availableParallelism()} cores. ` +
    'The method is in [speed.md](../speed.md). A ratio above 1 means that kmp-wasm is faster.';
  if (earlier && !earlier.startsWith(opening)) {
    throw new Error('the recorded results are from another Node or processor, so --write needs every suite');
  }
  const summary = updated(
    earlier ? summaryOf(earlier) : [],
    results.flatMap((result) => result.summary),
    (row) => row.comparison,
  );
  const sections = updated(
    earlier
      ?.trimEnd()
      .split(/\n\n(?=## )/)
      .slice(1) ?? [],
    results.map(({ title, note, rows }) =>
      [`## ${title}`, note, ...(rows.length ? [markdownTable(rows)] : [])].join('\n\n'),
    ),
    (section) => section.split('\n')[0],
  );
  return `${[opening, ...(summary.length ? [markdownTable(summary)] : []), ...sections].join('\n\n')}\n`;
}
