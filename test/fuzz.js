// npm run fuzz -- [SECONDS] [FIRST_SEED]
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { bundle } from './support/server.js';

const [seconds = 60, firstSeed = 1_000_000] = process.argv.slice(2).map(Number);
const PROGRAM = `
  import { parentPort, workerData } from 'node:worker_threads';
  import { readFileSync, writeFileSync } from 'node:fs';
  import { init } from './src/index';
  import { checkCaseEverywhere } from './test/support/differential-sources';
  const write = (name, bytes) => (writeFileSync(workerData + name, bytes), workerData + name);
  init(new WebAssembly.Module(readFileSync('build/checked.wasm'))).then(async () => {
    const deadline = Date.now() + ${seconds} * 1000;
    let seed = ${firstSeed};
    for (; Date.now() < deadline; seed++) await checkCaseEverywhere(seed, seed % 2 === 1, write);
    parentPort.postMessage(seed);
  });`;
// The library takes other paths where it sees no Buffer.
const HOSTS = { 'as in Node': {}, 'as in a browser': { 'globalThis.Buffer': 'undefined' } };

const folder = mkdtempSync(join(tmpdir(), 'kmp-wasm-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

await Promise.all(
  Object.entries(HOSTS).map(async ([host, define]) => {
    const source = await bundle(PROGRAM, undefined, { platform: 'node', format: 'cjs', define });
    const [nextSeed] = await once(new Worker(source, { eval: true, workerData: join(folder, host) }), 'message');
    console.log(
      `${host}: ${nextSeed - firstSeed} cases from seed ${firstSeed} agreed with the oracle on every backend`,
    );
  }),
);
