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
async function compile(entry, target, name) {
  const outFile = `build/${name}.wasm`;
  const { error } = await asc([entry, '--target', target, '--outFile', outFile], {
    stdout: process.stdout,
    stderr: process.stderr,
  });
  if (error) throw error;
  return readFileSync(outFile);
}

/** Saves a whole core, with the custom section by which `init` knows this build's from any other. */
function stamp(name, binary, hash) {
  const label = 'kmp-wasm';
  const section = Buffer.from([0, 1 + label.length + hash.length, label.length, ...Buffer.from(label + hash)]);
  writeFileSync(`build/${name}.wasm`, Buffer.concat([binary, section]));
}

/** A module that holds each part's binary. */
async function embed(binaryOf, hash) {
  let source = `export const CORE_HASH: string = '${hash}';`;
  for (const part of ['needle', 'set', 'folding'])
    source += `\nexport const ${part.toUpperCase()}_HEX: string = '${(await binaryOf(part)).toString('hex')}';`;
  return source;
}

const core = await compile('assembly/index.ts', 'core', 'core');
const hash = createHash('sha256').update(core).digest('hex').slice(0, 16);
stamp('core', core, hash);
write('binary', await embed((part) => compile(`assembly/parts/${part}.ts`, 'core', part), hash));
// `npm run test:long` and the fuzzer use this in place of the binaries above.
if (process.argv.includes('--checked')) {
  const checked = await compile('assembly/index.ts', 'checked', 'checked');
  stamp('checked', checked, hash);
  writeFileSync('build/checked.ts', await embed(() => checked, hash));
}

const copier = binaryen.parseText(readFileSync('assembly/copy-string.wat', 'utf8'));
copier.setFeatures(binaryen.Features.GC | binaryen.Features.ReferenceTypes);
if (!copier.validate()) throw new Error('assembly/copy-string.wat is not valid');
write('copier', `export const COPIER_HEX: string = '${Buffer.from(copier.emitBinary()).toString('hex')}';`);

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
