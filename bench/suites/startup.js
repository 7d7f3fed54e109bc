import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { compileSet } from 'kmp-wasm';
import { median } from '../measure.js';
import { seeded } from '../random.js';

export const title = 'Starting up';
export const note = 'Times are the median of 15 new processes, or of 5 builds of the set.';

function timeInNewProcess(script) {
  const path = fileURLToPath(new URL(`../programs/${script}`, import.meta.url));
  return median(Array.from({ length: 15 }, () => Number(execFileSync(process.execPath, [path]))));
}

export async function run() {
  const stdin = { contents: "export { indexOf } from 'kmp-wasm'", resolveDir: process.cwd() };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  const below = seeded(5);
  const words = Array.from({ length: 100_000 }, () =>
    String.fromCharCode(...Array.from({ length: 4 + below(9) }, () => 97 + below(26))),
  );
  const compileTimes = Array.from({ length: 5 }, () => {
    const started = performance.now();
    if (compileSet(words).count(Buffer.from(words[0])) !== 1) throw new Error('the set did not find its own word');
    return performance.now() - started;
  });
  return {
    summary: [],
    rows: [
      { what: '`import` and a first search, ms', value: timeInNewProcess('import.js') },
      { what: '`require` and a first search, ms', value: timeInNewProcess('require.cjs') },
      { what: 'A minified bundle of `indexOf` alone, gzipped, bytes', value: gzipSync(outputFiles[0].contents).length },
      { what: '`compileSet` of 100,000 words and a first search, ms', value: median(compileTimes) },
    ],
  };
}
