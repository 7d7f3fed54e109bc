// npm run fuzz -- [SECONDS] [FIRST_SEED]
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { bundle } from './support/server.js';

const [seconds = 60, firstSeed = 1_000_000] = process.argv.slice(2).map(Number);
const PROGRAM = `
  import { parentPort } from 'node:worker_threads';
  import { readFileSync } from 'node:fs';
  import { init } from './src/index';
  import { checkCase } from './test/support/differential';
  init(new WebAssembly.Module(readFileSync('build/checked.wasm'))).then(() => {
    const deadline = Date.now() + ${seconds} * 1000;
    let seed = ${firstSeed};
    for (; Date.now() < deadline; seed++) checkCase(seed, undefined, seed % 2 === 1);
    parentPort.postMessage(seed);
  });`;
// The library takes other paths where it sees no Buffer.
const HOSTS = { 'as in Node': {}, 'as in a browser': { 'globalThis.Buffer': 'undefined' } };

await Promise.all(
  Object.entries(HOSTS).map(async ([host, define]) => {
    const source = await bundle(PROGRAM, undefined, { platform: 'node', format: 'cjs', define });
    const [nextSeed] = await once(new Worker(source, { eval: true }), 'message');
    console.log(
      `${host}: ${nextSeed - firstSeed} cases from seed ${firstSeed} agreed with the oracle on every backend`,
    );
  }),
);
