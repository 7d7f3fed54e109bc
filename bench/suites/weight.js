import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { baseline, current } from '../builds.js';
import { againstBaseline } from '../measure.js';

export const title = 'Weight';
export const note =
  'Bytes that an import adds to a bundle made by esbuild, minified and gzipped. Each has the parts of the Wasm core that it uses.';

const PROGRAMS = {
  '`indexOf`': "export { indexOf } from 'kmp-wasm'",
  '`compileSet`': "export { compileSet } from 'kmp-wasm'",
  '`compileSet` and `createFolding`': "export { compileSet, createFolding } from 'kmp-wasm'",
  '`nextTable`': "export { nextTable } from 'kmp-wasm/textbook'",
  'The find bar': "import 'kmp-wasm/find-bar'",
};

async function weigh(contents, { folder }) {
  const stdin = { contents, resolveDir: folder };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  return gzipSync(outputFiles[0].contents).length;
}

export async function run() {
  const rows = [];
  for (const [name, program] of Object.entries(PROGRAMS)) {
    const bytes = await weigh(program, current);
    if (baseline)
      againstBaseline.push({
        label: name,
        name: 'lightness',
        ratio: { median: (await weigh(program, baseline)) / bytes },
      });
    rows.push({ import: name, bytes });
  }
  return { rows, summary: [] };
}
