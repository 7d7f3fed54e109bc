import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { current, ours } from '../builds.js';
import { corpora, needlesFor } from '../corpora.js';
import { race } from '../measure.js';
import { hasRipgrep } from '../peers.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'Counting in files';
export const note =
  'Milliseconds to count in a cached file of 1 GiB. `rg -F --count-matches` and the command are whole processes. ' +
  "The last column is the event loop's longest delay during one more `countFile`.";

const countBy = (program, ...args) => Number(spawnSync(program, args).stdout);

async function longestDelay(work) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await work();
  delays.disable();
  return delays.max / 1e6;
}

async function measure(path, label, word) {
  const times = await race(
    label,
    {
      ripgrep: hasRipgrep && (() => countBy('rg', '-F', '--count-matches', '-e', word, path)),
      countFile: ours((build) => () => build.countFile(path, word)),
      oneThread: ours((build) => () => build.countFile(path, word, { threads: 1 })),
      command: ours(
        (build) => () => countBy(process.execPath, join(build.folder, 'dist/cli/main.js'), '-c', '-e', word, path),
      ),
    },
    3,
  );
  return {
    matches: times.answer,
    ripgrep: times.ripgrep,
    countFile: times.countFile,
    'threads: 1': times.oneThread,
    'kmp-wasm -c': times.command,
    'longest delay': await longestDelay(() => current.countFile(path, word)),
    times,
  };
}

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files, ['source', 'Russian', 'logs'])) {
    // ripgrep searches within lines.
    const needles = needlesFor(sample).filter(({ needle }) => needle.length >= 8 && !needle.includes('\n'));
    await withFileOf(bytes, 2 ** 30, async (path) => {
      for (const { label, needle } of needles) {
        rows.push({ text: name, needle: label, ...(await measure(path, `${name}, ${label}`, needle.toString())) });
      }
    });
  }
  const ratios = (name) => rows.map(({ times }) => times.ratio(name, 'ripgrep'));
  return {
    rows,
    summary: [
      ...summarize('`countFile` vs ripgrep', ratios('countFile')),
      ...summarize('`countFile` on one thread vs ripgrep', ratios('oneThread')),
      ...summarize('The whole `kmp-wasm -c` process vs ripgrep', ratios('command')),
    ],
  };
}
