// The README's table and its chart. Both are drawn from the summary on the results page, so they cannot differ from it.

import { summaryOf } from './results-page.js';

/** What kmp-wasm was given, what the peer was given, a short name for the chart, and the summary's row. */
const HEADLINES = [
  [
    '`count` in a Buffer',
    'a `Buffer#indexOf` loop',
    'Buffer, vs indexOf',
    '`count` on a Buffer vs a `Buffer#indexOf` loop',
  ],
  [
    '`count` in a string',
    'a `String#indexOf` loop',
    'String, vs indexOf',
    '`count` on a string vs a `String#indexOf` loop',
  ],
  [
    'Importing, and a first `count` in a Buffer of 32 MiB',
    'a `Buffer#indexOf` loop',
    'Import and first call, vs indexOf',
    'Importing and a first `count` vs a `Buffer#indexOf` loop',
  ],
  [
    '`count` in a Buffer',
    'StringZilla, a native library',
    'Buffer, vs StringZilla',
    '`count` on a Buffer vs stringzilla',
  ],
  [
    '`count` in `allocate`d bytes, which need no copy',
    'StringZilla, on the same memory',
    'Allocated bytes, vs StringZilla',
    '`count` on `allocate`d bytes vs stringzilla',
  ],
  [
    'A compiled set of 5 to 5,000 words, on bytes',
    'a RegExp alternation, on the decoded string',
    'Set, vs RegExp',
    'Sets of 5 to 5,000 words vs a RegExp alternation',
  ],
  [
    '`countFile` of 1 GiB on one thread, in a running program',
    'ripgrep: one thread, and its own start',
    'File on one thread, vs ripgrep',
    '`countFile` on one thread vs ripgrep',
  ],
  ['The same on two threads', 'the same', 'File on two threads, vs ripgrep on one', '`countFile` vs ripgrep'],
  ...['Chromium', 'Firefox'].map((browser) => [
    `A set, a folding or \`ignoreCase\` in a string, in ${browser}`,
    'a RegExp, or `normalize` and `indexOf`',
    `String in ${browser}, vs RegExp`,
    `Sets, \`ignoreCase\` and folding in a string vs a RegExp, in ${browser}`,
  ]),
  [
    '`count` in a string, in Chromium',
    'a `String#indexOf` loop',
    'String in Chromium, vs indexOf',
    '`count` on a string vs a `String#indexOf` loop, in Chromium',
  ],
  [
    'The first query on a long page, in Chromium',
    'advanced-mark.js',
    'First query on a page, vs advanced-mark.js',
    'The first query on a page vs advanced-mark.js',
  ],
  [
    'Each later query, on the text that the first has read',
    'advanced-mark.js, which reads the page again',
    'Later queries, vs advanced-mark.js',
    'A new query on a page vs advanced-mark.js',
  ],
  [
    'A later query in a virtual list of 500,000 rows, painted',
    '`filter` with `toLowerCase().includes`',
    'Virtual list, vs filter',
    'A new query in a virtual list vs `filter`',
  ],
];
const [WIDTH, LABELS, ROW, TOP] = [760, 290, 26, 40];
/** The ratios span two orders of magnitude, so the chart's scale is logarithmic. It starts here. */
const LEAST_RATIO = 0.1;

const rounded = (ratio) => String(Number(ratio.toPrecision(2)));

function headlinesOf(summary) {
  return HEADLINES.map(([ours, peer, label, comparison]) => {
    const row = summary.find((each) => each.comparison === comparison);
    if (!row) throw new Error(`the README needs "${comparison}"; install its peer and run its suite`);
    return { ours, peer, label, median: Number(row.median), worst: Number(row.worst) };
  });
}

function weightsOf(page) {
  const kilobytes = (name) => Math.round(Number(page.split(`\n| ${name} | `)[1].split(' ')[0].replace(',', '')) / 1000);
  return `\`indexOf\` adds ${kilobytes('`indexOf`')} KB to a bundle, \`compileSet\` ${kilobytes('`compileSet`')} and the find bar ${kilobytes('The find bar')}`;
}

/** The README, with its figures written again from a page of results. */
export function withHeadlines(readme, page) {
  const rows = headlinesOf(summaryOf(page)).map(
    ({ ours, peer, median, worst }) => `| ${ours} | ${peer} | ${rounded(median)} | ${rounded(worst)} |\n`,
  );
  return readme
    .replace(/`indexOf` adds \d+ KB .* the find bar \d+/, weightsOf(page))
    .replace(/(\| Median \| Worst \|\n.*\n)(\|.*\n)*/, (_, heading) => heading + rows.join(''));
}

/** It has a background of its own, so that it reads on a light page or a dark one. */
export function drawChart(summary) {
  const rows = headlinesOf(summary);
  const span = Math.log(Math.max(...rows.map(({ median }) => median)) / LEAST_RATIO);
  const x = (ratio) => Math.round(LABELS + (Math.max(0, Math.log(ratio / LEAST_RATIO)) / span) * (WIDTH - LABELS - 60));
  const bottom = TOP + rows.length * ROW;
  const marks = rows.map(({ label, median, worst }, index) => {
    const y = TOP + index * ROW + 10;
    return `<text x="${LABELS - 10}" y="${y + 4}" text-anchor="end">${label}</text>
<path d="M${x(worst)} ${y - 5}v10m0 -5H${x(median)}" stroke="#2f6fde" stroke-width="2" fill="none"/>
<circle cx="${x(median)}" cy="${y}" r="6" fill="#2f6fde"/>
<text x="${Math.max(x(median), x(1)) + 10}" y="${y + 4}" font-weight="bold">${rounded(median)}×</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 26}" font-family="Arial, Helvetica, sans-serif" font-size="13" fill="#1c2026">
<rect width="100%" height="100%" rx="6" fill="#fff"/>
<text x="14" y="24" font-weight="bold">Times as fast as the peer, from the worst case to the median (logarithmic scale)</text>
<path d="M${x(1)} ${TOP - 4}V${bottom}" stroke="#1c2026" stroke-dasharray="3 3"/>
${marks.join('\n')}
<text x="${x(1)}" y="${bottom + 15}" text-anchor="middle">the peer, 1×</text>
</svg>
`;
}
