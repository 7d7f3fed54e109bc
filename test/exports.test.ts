import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { exports as entryPoints } from '../package.json';
import { ROOT, runModule } from './support/scratch';

const require = createRequire(import.meta.url);

// These names are released. One may be added, but none may go.
const EXPORTS = {
  'kmp-wasm': 'allocate backend compile compileSet count createFolding findAll includes indexOf init lastIndexOf',
  'kmp-wasm/stream': 'replaceStream searchLines searchStream splitStream',
  'kmp-wasm/node':
    'countFile countParallel createReplaceStream createSplitStream searchFile searchFileLines searchParallel',
  'kmp-wasm/dom': 'createFinder searchableList',
  'kmp-wasm/find-bar': '',
  'kmp-wasm/textbook': 'nextTable nextvalTable partialMatchTable search trace',
};
const imported = (entry) => runModule(`console.log(JSON.stringify(Object.keys(await import('${entry}'))))`).join(' ');

test.each(Object.entries(EXPORTS))('%s', (entry, names) => {
  expect(imported(entry)).toBe(names);
  expect(Object.keys(require(entry)).sort().join(' ')).toBe(names);
});

test('kmp-wasm/streamsearch is a class, by default export and by require', () => {
  expect(imported('kmp-wasm/streamsearch')).toBe('default');
  expect(new (require('kmp-wasm/streamsearch'))('a', () => {}).push('bab')).toBe(3);
});

test("a matcher from one build works in the other's streams", () => {
  const source = `
    import { createRequire } from 'node:module';
    import { searchStream } from 'kmp-wasm/stream';
    const matcher = createRequire(process.cwd() + '/')('kmp-wasm').compile('b');
    console.log(JSON.stringify([...(await searchStream(['ab'], matcher).next()).value]));`;
  expect(runModule(source)).toEqual([1]);
});

test('the reference has a line for every export of every entry point, types too, and no other', () => {
  const entries = Object.entries(entryPoints).filter(([, files]) => files.import);
  const typesOf = (files) => join(ROOT, files.import.types);
  const program = ts.createProgram(
    entries.map(([, files]) => typesOf(files)),
    { noLib: true, types: [], module: ts.ModuleKind.NodeNext },
  );
  const checker = program.getTypeChecker();
  const sections = readFileSync(join(ROOT, 'docs/reference.md'), 'utf8').split('\n## ');
  for (const [path, files] of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(typesOf(files)));
    const exported = checker.getExportsOfModule(module).map(({ name }) => name);
    const section = sections.find((each) => each.startsWith(`\`kmp-wasm${path.slice(1)}\``));
    expect(section?.match(/(?<=^\| \[`)\w+(?=`\]\()/gm).sort(), path).toEqual(exported.sort());
  }
});
