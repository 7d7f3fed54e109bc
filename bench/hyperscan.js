// Hyperscan as a peer. It needs a C compiler and the library's headers, which Debian has as libhyperscan-dev.

import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../build', import.meta.url));
const PROGRAM = join(FOLDER, 'hyperscan');
const SOURCE = fileURLToPath(new URL('native/hyperscan.c', import.meta.url));

mkdirSync(FOLDER, { recursive: true });
const isBuilt = spawnSync('cc', ['-O2', '-o', PROGRAM, SOURCE, '-lhs']).status === 0;

/**
 * Compiles the needles in a process of its own, which then searches the text whenever it is asked, so that it can take
 * turns with the other contenders. Undefined where Hyperscan is not installed.
 */
export async function startHyperscan(needles, text) {
  if (!isBuilt) return undefined;
  const paths = ['needles', 'text'].map((name) => join(FOLDER, `hyperscan-${name}`));
  writeFileSync(paths[0], needles.join('\n'));
  writeFileSync(paths[1], text);
  const child = spawn(PROGRAM, paths, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const answer = async () => (await lines.next()).value.split(' ').map(Number);
  const [compileMs] = await answer();
  return {
    compileMs,
    /** Resolves with the number of occurrences, overlapping ones too, and the milliseconds that the search itself took. */
    async search() {
      child.stdin.write('\n');
      const [answerCount, milliseconds] = await answer();
      return { answer: answerCount, milliseconds };
    },
    stop: () => child.stdin.end(),
  };
}
