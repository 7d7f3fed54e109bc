import { geometricMean, median } from './measure.js';

function format(value) {
  if (typeof value !== 'number') return String(value ?? '-').replaceAll('|', '\\|');
  return Number.isInteger(value) || value >= 100
    ? Math.round(value).toLocaleString('en-US')
    : value.toPrecision(value < 1 ? 2 : 3);
}

/** A row may carry its race's result as `times`, for the summary. That is not shown. */
export function markdownTable(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => column !== 'times');
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [
    line(columns),
    line(columns.map(() => '---')),
    ...rows.map((row) => line(columns.map((column) => format(row[column])))),
  ].join('\n');
}

/** One line of the summary, from each case's paired ratio. A plain number is a ratio whose spread is not known. */
export function summarize(what, givenRatios) {
  const ratios = givenRatios.filter(Boolean).map((ratio) => (typeof ratio === 'number' ? { median: ratio } : ratio));
  if (ratios.length === 0) return [];
  const meanOf = (key) => geometricMean(ratios.map((ratio) => ratio[key]));
  const medians = ratios.map((ratio) => ratio.median);
  return [
    {
      comparison: what,
      cases: ratios.length,
      median: median(medians),
      'geometric mean': meanOf('median'),
      spread: ratios[0].low && `${format(meanOf('low'))} to ${format(meanOf('high'))}`,
      worst: Math.min(...medians),
      best: Math.max(...medians),
    },
  ];
}

/** What a suite reports in place of its own table when there is a baseline build. */
export function baselineReport(title, comparisons) {
  const names = [...new Set(comparisons.map(({ name }) => name))];
  const ratiosOf = (name) => comparisons.filter((each) => each.name === name).map(({ ratio }) => ratio);
  return {
    note: 'How many times as fast as the baseline build.',
    rows: comparisons.map(({ label, name, ratio }) => ({ case: label, contender: name, ...ratio })),
    summary: names.flatMap((name) => summarize(`${title}: ${name}`, ratiosOf(name))),
  };
}
