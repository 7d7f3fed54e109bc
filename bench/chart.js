const CHARTED = [
  '`count` on a Buffer vs a `Buffer#indexOf` loop',
  '`count` on `allocate`d bytes vs a `Buffer#indexOf` loop',
  '`count` on a string vs a `String#indexOf` loop',
  'The streamsearch class vs streamsearch',
  'Hostile input vs plain KMP in JavaScript',
  'Sets of 5 to 5,000 words vs a RegExp alternation',
];
const [WIDTH, LABELS, ROW, TOP] = [760, 350, 26, 40];

/** The headline ratios as bars. It has a background of its own, so that it reads on a light page or a dark one. */
export function drawChart(summary, nodeMajor) {
  const rows = CHARTED.map((name) => [
    name.replaceAll('`', ''),
    summary.find((row) => row.comparison === name)['geometric mean'],
  ]);
  const scale = (WIDTH - LABELS - 60) / Math.max(...rows.map(([, ratio]) => ratio));
  const bottom = TOP + rows.length * ROW;
  const x = (ratio) => Math.round(LABELS + ratio * scale);
  const bars = rows.map(([name, ratio], index) => {
    const y = TOP + index * ROW;
    return `<text x="${LABELS - 10}" y="${y + 14}" text-anchor="end">${name}</text>
<rect x="${LABELS}" y="${y}" width="${x(ratio) - LABELS}" height="19" rx="2" fill="#2f6fde"/>
<text x="${x(ratio) + 6}" y="${y + 14}" font-weight="bold">${ratio.toFixed(1)}×</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 26}" font-family="Arial, Helvetica, sans-serif" font-size="13" fill="#1c2026">
<rect width="100%" height="100%" rx="6" fill="#fff"/>
<text x="14" y="24" font-weight="bold">Times as fast as the peer: geometric means on Node ${nodeMajor}</text>
${bars.join('\n')}
<path d="M${x(1)} ${TOP - 4}V${bottom}" stroke="#1c2026" stroke-dasharray="3 3"/>
<text x="${x(1)}" y="${bottom + 15}" text-anchor="middle">the peer, 1×</text>
</svg>
`;
}
