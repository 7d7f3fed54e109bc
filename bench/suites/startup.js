import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

import { current, ours } from '../builds.js';
import { capitalisedNeedlesFor, englishText, needlesFor } from '../corpora.js';
import { median, race } from '../measure.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'The first call';
export const note =
  'Milliseconds in a new process, on English: the median of 15. "First" includes the import, and "again" is a second call. The ' +
  'peer of `count` is an `indexOf` loop, and that of `countFile` only reads the file. The command is timed less `node -e 0`.';

const ROUNDS = 15;
const PROGRAM = fileURLToPath(new URL('../programs/first-call.js', import.meta.url));

const runNode = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8' });

async function raceFirstCalls(work, path, needle, peer, how) {
  const outcomes = [];
  const inNewProcess = (name, folder) =>
    JSON.parse(runNode(PROGRAM, name, folder && pathToFileURL(folder).href, path, `${needle}`));
  const times = await race(
    work,
    {
      peer: peer && (() => inNewProcess(peer, peer === 'countFileAlone' ? current.folder : '')),
      ours: ours(({ folder }) => () => {
        outcomes.push(inNewProcess(how, folder));
        return outcomes.at(-1);
      }),
    },
    ROUNDS,
  );
  const medianOf = (key) => median(outcomes.map((outcome) => outcome[key]));
  return { work, first: times.ours, import: medianOf('importing'), again: medianOf('again'), peer: times.peer, times };
}

function timeNode(...args) {
  const started = performance.now();
  const answer = runNode(...args);
  return { answer, milliseconds: performance.now() - started };
}

async function raceCommand(path, needle) {
  const work = 'The command, a small file';
  const command = ours(({ folder }) => () => {
    const { answer, milliseconds } = timeNode(join(folder, 'dist/cli/main.js'), '-e', `${needle}`, path);
    return { answer, milliseconds: milliseconds - timeNode('-e', '0').milliseconds };
  });
  return { work, first: (await race(work, { command }, ROUNDS)).command };
}

const ratiosOf = (rows) => rows.map(({ times }) => times.ratio('ours', 'peer'));

export async function run() {
  const sample = englishText();
  const needles = [
    ...needlesFor(sample).filter(({ label }) => label.startsWith('8 B')),
    ...capitalisedNeedlesFor(sample),
  ];
  const { needle: rare } = needles[1];
  const inBuffer = [];
  const others = [await raceFirstCalls('`indexOf` in a short string', '', 'fox', undefined, 'short')];
  await withFileOf(sample, 32 << 20, async (path) => {
    for (const { label, needle } of needles)
      inBuffer.push(await raceFirstCalls(`\`count\`, 32 MiB, ${label}`, path, needle, 'indexOf', 'count'));
  });
  const withThreads = [];
  await withFileOf(sample, 64 << 20, async (path) =>
    others.push(await raceFirstCalls('`countFile`, 64 MiB', path, rare, 'read', 'countFile')),
  );
  for (const mebibytes of [64, 1024]) {
    const work = `\`countFile\`, ${mebibytes} MiB, beside \`threads: 1\``;
    await withFileOf(sample, mebibytes * 2 ** 20, async (path) =>
      withThreads.push(await raceFirstCalls(work, path, rare, 'countFileAlone', 'countFile')),
    );
  }
  await withFileOf(sample, sample.length, async (path) => others.push(await raceCommand(path, rare)));
  return {
    rows: [...inBuffer, ...withThreads, ...others],
    summary: [
      ...summarize('Importing and a first `count` vs a `Buffer#indexOf` loop', ratiosOf(inBuffer)),
      ...summarize('A first `countFile` vs the same with `threads: 1`', ratiosOf(withThreads)),
    ],
  };
}
