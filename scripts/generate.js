// Writes src/generated/: what the library embeds, so that no bundler needs configuring and no file needs finding.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { main as asc } from 'assemblyscript/asc';
import { build } from 'esbuild';

/** XOR with this turns Wasm's commonest bytes, the small ones, into characters that need no escape. */
const BINARY_MASK = 50;

function write(name, source) {
  mkdirSync('src/generated', { recursive: true });
  writeFileSync(`src/generated/${name}.ts`, `${source}\n`);
}

async function bundle(options) {
  const { outputFiles } = await build({ bundle: true, minify: true, target: 'es2022', write: false, ...options });
  return outputFiles[0].text;
}

const { error } = await asc([], { stdout: process.stdout, stderr: process.stderr });
if (error) throw error;
// One character a byte. Unlike base64 it keeps the binary's repeats, so it gzips to little more than the binary does.
const binary = Buffer.from(readFileSync('build/core.wasm').map((byte) => byte ^ BINARY_MASK)).toString('latin1');
write(
  'binary',
  `export const BINARY_MASK = ${BINARY_MASK};\nexport const CORE_BINARY: string = ${JSON.stringify(binary)};`,
);

// Loading the loader patches Object and builds a TextDecoder. Inside a function, that waits for the first search.
const contents = "import { instantiateSync } from '@assemblyscript/loader'; loaded = instantiateSync;";
const loader = await bundle({ stdin: { contents, resolveDir: '.' }, format: 'esm' });
write(
  'loader',
  `// @ts-nocheck
export function loadInstantiateSync(): typeof import('@assemblyscript/loader').instantiateSync {
  let loaded;
  ${loader}
  return loaded;
}`,
);

const worker = await bundle({ entryPoints: ['src/node/worker.ts'], platform: 'node' });
write('worker', `export const WORKER_SOURCE: string = ${JSON.stringify(worker)};`);
