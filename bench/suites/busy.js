import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { englishText, repeatTo } from '../corpora.js';
import { median } from '../measure.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'A busy process';
export const note =
  'Searches of 64 MiB of English for a rare word, or for 1,000 words on the JavaScript backend, each row in a new process: ' +
  'the median of three. Times are milliseconds. The gap is the median one of a 1 ms timer, and the small search is of 1 MiB, begun ' +
  'just after the others. Memory is the MiB that the searches add to the process at its peak.';

const LOADS = [
  ['an ordinary Buffer', 'word', 200],
  ['a shared allocation', 'word', 200],
  ['a file', 'word', 200],
  ['an ordinary Buffer', 'set', 5],
  ['a file', 'set', 5],
];
const PROGRAM = fileURLToPath(new URL('../programs/load.js', import.meta.url));

function measure(load) {
  const runs = Array.from({ length: 3 }, () =>
    JSON.parse(execFileSync(process.execPath, [PROGRAM, JSON.stringify(load)])),
  );
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]));
}

export function run() {
  return withFileOf(repeatTo(englishText(), 4 << 20), 64 << 20, (path) => {
    const rows = LOADS.map(([input, pattern, searches]) => {
      const load = { path, input, pattern, searches };
      const atOnce = measure({ ...load, atOnce: true });
      const inTurn = measure(load);
      const oneThread = measure({ ...load, threads: 1 });
      if (atOnce.total !== oneThread.total || inTurn.total !== oneThread.total)
        throw new Error(`${input}: the counts differ`);
      return {
        input,
        pattern,
        searches,
        'at once': atOnce.ms,
        'in turn': inTurn.ms,
        'in turn, one thread': oneThread.ms,
        gap: atOnce.gap,
        'small search': atOnce.smallMs,
        memory: atOnce.addedMiB,
      };
    });
    const staged = rows.find(({ input, pattern }) => input === 'an ordinary Buffer' && pattern === 'set');
    return {
      rows,
      summary: [
        ...summarize(
          'Many searches at once vs the same in turn',
          rows.map((row) => row['in turn'] / row['at once']),
        ),
        ...summarize('A slow search of an ordinary Buffer, copied for workers, vs one thread', [
          staged['in turn, one thread'] / staged['in turn'],
        ]),
      ],
    };
  });
}
