// Writes src/generated/: what the library embeds, so that no bundler needs configuring and no file needs finding.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { main as asc } from 'assemblyscript/asc';
import { build } from 'esbuild';

function write(name, source) {
  mkdirSync('src/generated', { recursive: true });
  writeFileSync(`src/generated/${name}.ts`, `${source}\n`);
}

async function bundle(options) {
  const { outputFiles } = await build({ bundle: true, minify: true, target: 'es2022', write: false, ...options });
  return outputFiles[0].text;
}

async function compile(entry, name) {
  const outFile = `build/${name}.wasm`;
  const { error } = await asc([`assembly/${entry}.ts`, '--outFile', outFile], {
    stdout: process.stdout,
    stderr: process.stderr,
  });
  if (error) throw error;
  return readFileSync(outFile, 'base64');
}

await compile('index', 'core');
write(
  'binary',
  `export const BASICS_BASE64: string = '${await compile('basics', 'basics')}';
export const EXTRAS_BASE64: string = '${await compile('extras', 'extras')}';`,
);

// Importing the loader assigns to Object and builds a TextDecoder. Wrapped in a function, it does so only when it is
// first needed, and importing this package has no side effects.
const contents = "import { instantiateSync } from '@assemblyscript/loader'; loaded = instantiateSync;";
const loader = await bundle({ stdin: { contents, resolveDir: '.' }, format: 'esm' });
write(
  'loader',
  `// @ts-nocheck
export function loadInstantiateSync(): typeof import('@assemblyscript/loader').instantiateSync {
  let loaded;
  // jest's jsdom has no TextDecoder. The loader makes one, but uses it only for strings, which the core has none of.
  const TextDecoder = globalThis.TextDecoder ?? class {};
  ${loader}
  return loaded;
}`,
);

const worker = await bundle({ entryPoints: ['src/io/threads/worker.ts'], platform: 'node' });
write('worker', `export const WORKER_SOURCE: string = ${JSON.stringify(worker)};`);
