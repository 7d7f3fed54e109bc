// Writes src/generated/: what the library embeds, so that no bundler needs configuring and no file needs finding.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { main as asc } from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { build } from 'esbuild';

function write(name, source) {
  mkdirSync('src/generated', { recursive: true });
  writeFileSync(`src/generated/${name}.ts`, `${source}\n`);
}

async function bundle(options) {
  const { outputFiles } = await build({ bundle: true, minify: true, target: 'es2022', write: false, ...options });
  return outputFiles[0].text;
}

/** `target` is one of asconfig.json's. */
async function compileCore(target) {
  const outFile = `build/${target}.wasm`;
  const { error } = await asc(['assembly/index.ts', '--target', target, '--outFile', outFile], {
    stdout: process.stdout,
    stderr: process.stderr,
  });
  if (error) throw error;
  return readFileSync(outFile);
}

/** Adds the custom section by which `init` knows this build's core from any other. Returns a module that holds the binary. */
function stamp(target, binary, hash) {
  const name = 'kmp-wasm';
  const section = Buffer.from([0, 1 + name.length + hash.length, name.length, ...Buffer.from(name + hash)]);
  const stamped = Buffer.concat([binary, section]);
  writeFileSync(`build/${target}.wasm`, stamped);
  return `export const CORE_BASE64: string = '${stamped.toString('base64')}';\nexport const CORE_HASH: string = '${hash}';`;
}

const core = await compileCore('core');
const hash = createHash('sha256').update(core).digest('hex').slice(0, 16);
write('binary', stamp('core', core, hash));
// `npm run test:long` and the fuzzer use this in place of the binary above.
if (process.argv.includes('--checked'))
  writeFileSync('build/checked.ts', stamp('checked', await compileCore('checked'), hash));

const copier = binaryen.parseText(readFileSync('assembly/copy-string.wat', 'utf8'));
copier.setFeatures(binaryen.Features.GC | binaryen.Features.ReferenceTypes);
if (!copier.validate()) throw new Error('assembly/copy-string.wat is not valid');
write('copier', `export const COPIER_BASE64: string = '${Buffer.from(copier.emitBinary()).toString('base64')}';`);

// Importing the loader assigns to `Object.hasOwn`, which may be frozen, and builds a TextDecoder, which jest's jsdom lacks.
// The core has no strings to decode. So the loader is wrapped in a function, where both are harmless local variables.
const contents = "import { instantiateSync } from '@assemblyscript/loader'; loaded = instantiateSync;";
const loader = await bundle({
  stdin: { contents, resolveDir: '.' },
  format: 'esm',
  define: { 'Object.hasOwn': 'hasOwn' },
});
write(
  'loader',
  `// @ts-nocheck
export function loadInstantiateSync(): typeof import('@assemblyscript/loader').instantiateSync {
  let loaded;
  let hasOwn;
  class TextDecoder {}
  ${loader}
  return loaded;
}`,
);

const worker = await bundle({ entryPoints: ['src/io/threads/worker.ts'], platform: 'node' });
write('worker', `export const WORKER_SOURCE: string = ${JSON.stringify(worker)};`);
