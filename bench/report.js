import { geometricMean } from './measure.js';

function format(value) {
  if (typeof value !== 'number') return String(value ?? '-').replaceAll('|', '\\|');
  return Number.isInteger(value) || value >= 100
    ? Math.round(value).toLocaleString('en-US')
    : value.toPrecision(value < 10 ? 2 : 3);
}

export function markdownTable(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [
    line(columns),
    line(columns.map(() => '---')),
    ...rows.map((row) => line(columns.map((column) => format(row[column])))),
  ].join('\n');
}

/** One line of the summary: how many times as fast as the peer, over some rows. */
export function summarize(what, rows, ratioOf) {
  const ratios = rows.map(ratioOf).filter(Number.isFinite);
  if (ratios.length === 0) return [];
  return [
    {
      comparison: what,
      cases: ratios.length,
      'geometric mean': geometricMean(ratios),
      worst: Math.min(...ratios),
      best: Math.max(...ratios),
    },
  ];
}
