// A process may hold the package twice, and each copy has workers of its own.
import { expect, test } from 'vitest';
import { randomText, seeded } from '../support/data';
import { runModule, setUpScratch } from '../support/scratch';

const { write } = setUpScratch();
const below = seeded(25);
const words = [...new Set(Array.from({ length: 20_000 }, () => randomText(below, 'abcdefghijklmnopqrstuvwxyz', 9)))];
const list = write('words', words.join('\n'));
const paths = [21, 34].map((gap) => write(`text-${gap}`, words.join(' '.repeat(gap)).concat('\n').repeat(30)));

const PRELUDE = `
  import { readFileSync } from 'node:fs';
  import { createRequire } from 'node:module';
  import { allocate, compileSet } from 'kmp-wasm';
  import * as esm from 'kmp-wasm/node';
  const words = readFileSync(${JSON.stringify(list)}, 'utf8').split('\\n');
  const paths = ${JSON.stringify(paths)};
  async function sideBySide(...searches) {
    const counts = [];
    for (let round = 0; round < 6; round++) counts.push(await Promise.all(searches.map((search) => search())));
    console.log(JSON.stringify(counts));
  }`;

test('the workers of both builds search with one set at the same time', () => {
  const source = `${PRELUDE}
    const cjs = createRequire(import.meta.url)('kmp-wasm/node');
    const set = compileSet(words);
    await sideBySide(...[esm, cjs].map((build, index) => () => build.countFile(paths[index], set, { threads: 2 })));`;
  expect(runModule(source)).toEqual(Array(6).fill(Array(2).fill(words.length * 30)));
});

test('two pools of workers search one shared allocation at the same time', () => {
  const source = `${PRELUDE}
    const again = await import(import.meta.resolve('kmp-wasm/node') + '?again');
    const text = readFileSync(paths[1]);
    const bytes = allocate(text.length, { shared: true });
    bytes.set(text);
    const sets = [compileSet(words.slice(0, 900)), compileSet(words.slice(-500))];
    await sideBySide(...[esm, again].map((build, index) => () => build.countParallel(bytes, sets[index], { threads: 2 })));`;
  expect(runModule(source)).toEqual(Array(6).fill([900 * 30, 500 * 30]));
});

test("a folding works in the other build's searches", () => {
  const source = `${PRELUDE}
    const folding = createRequire(import.meta.url)('kmp-wasm').createFolding();
    const set = compileSet(words.slice(0, 2).map((word) => word.toUpperCase()), { folding, wholeWord: true });
    console.log(JSON.stringify([set.count(words[1]), await esm.countFile(paths[0], set)]));`;
  expect(runModule(source)).toEqual([1, 60]);
});
