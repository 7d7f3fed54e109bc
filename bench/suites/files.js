import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { current, ours } from '../builds.js';
import { corpora, needlesFor } from '../corpora.js';
import { race } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Files';
export const note =
  'Milliseconds to count in a cached file of 1 GiB. `rg -F --count-matches` and the command are whole processes. ' +
  "The last column is the event loop's longest delay during one more `countFile`.";

const hasRipgrep = !spawnSync('rg', ['--version']).error;
const countBy = (program, ...args) => Number(spawnSync(program, args).stdout);

async function longestDelay(work) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await work();
  delays.disable();
  return delays.max / 1e6;
}

export async function run(files) {
  const folder = mkdtempSync(join(tmpdir(), 'kmp-wasm-'));
  const path = join(folder, 'text');
  const rows = [];
  try {
    for (const { name, sample, bytes } of corpora(files, ['source', 'Russian', 'logs'])) {
      rmSync(path, { force: true });
      for (let size = 0; size < 2 ** 30; size += bytes.length) appendFileSync(path, bytes.subarray(0, 2 ** 30 - size));
      // ripgrep searches within lines.
      for (const { label, needle } of needlesFor(sample).filter(
        (each) => each.needle.length >= 8 && !each.needle.includes('\n'),
      )) {
        const word = needle.toString();
        const times = await race(
          `${name}, ${label}`,
          {
            ripgrep: hasRipgrep && (() => countBy('rg', '-F', '--count-matches', '-e', word, path)),
            ours: ours((build) => () => build.countFile(path, word)),
            alone: ours((build) => () => build.countFile(path, word, { threads: 1 })),
            threads: ours((build) => () => build.countFile(path, word, { threads: 2 })),
            command: ours(
              (build) => () =>
                countBy(process.execPath, join(build.folder, 'dist/cli/main.js'), '-c', '-e', word, path),
            ),
          },
          3,
        );
        rows.push({
          text: name,
          needle: label,
          matches: times.answer,
          ripgrep: times.ripgrep,
          countFile: times.ours,
          'threads: 1': times.alone,
          'threads: 2': times.threads,
          'kmp-wasm -c': times.command,
          'longest delay': await longestDelay(() => current.countFile(path, word)),
          times,
        });
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return {
    rows,
    summary: [
      ...summarize(
        '`countFile` vs ripgrep',
        rows.map(({ times }) => times.ratio('ours', 'ripgrep')),
      ),
      ...summarize(
        'The whole `kmp-wasm -c` process vs ripgrep',
        rows.map(({ times }) => times.ratio('command', 'ripgrep')),
      ),
    ],
  };
}
