// The layers of docs/architecture.md. The linter refuses circles; this refuses imports that point the wrong way.

import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/scratch';

const INNER = ['api', 'folding', 'scan', 'pattern', 'engine'];
/** What each folder or file of src/ may import, beside itself and common/. */
const MAY_IMPORT = {
  cli: ['index', 'textbook', 'io', 'library', 'package.json'],
  node: ['io', 'library'],
  io: ['library', 'generated'],
  index: ['library'],
  stream: ['library'],
  dom: ['library'],
  textbook: ['library'],
  library: INNER,
  ...Object.fromEntries(INNER.map((layer, depth) => [layer, [...INNER.slice(depth), 'assembly']])),
  engine: ['assembly', 'generated'],
  common: ['assembly'],
};

const layerOf = (path) => (path.replace(/^src\/?/, '').split('/')[0] || 'index').replace(/\.ts$/, '');

const imports = readdirSync(`${ROOT}/src`, { recursive: true })
  .map((name) => `src/${name.replaceAll(sep, '/')}`)
  .filter((file) => file.endsWith('.ts') && layerOf(file) !== 'generated')
  .flatMap((file) =>
    [...readFileSync(`${ROOT}/${file}`, 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(([, path]) => ({
      file,
      target: posix.join(posix.dirname(file), path),
    })),
  );

test('every import points down the layers', () => {
  const isAllowed = ({ file, target }) =>
    [layerOf(file), 'common', ...MAY_IMPORT[layerOf(file)]].includes(layerOf(target));
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter((each) => !isAllowed(each))).toEqual([]);
});

test('io/ is entered only through its index', () => {
  expect(imports.filter(({ file, target }) => layerOf(file) !== 'io' && target.startsWith('src/io/'))).toEqual([]);
});

test("only engine/wasm/ uses the addresses of the core's memory", () => {
  const layout = readFileSync(`${ROOT}/assembly/layout.ts`, 'utf8');
  const section = layout.slice(layout.indexOf('// Addresses'), layout.indexOf('export const NEEDLE_HEADER_BYTES'));
  const address = new RegExp(`\\b(${section.match(/(?<=const )\w+/g).join('|')})\\b`);
  const users = imports.filter(
    ({ file, target }) => target === 'assembly/layout' && address.test(readFileSync(`${ROOT}/${file}`, 'utf8')),
  );
  expect(new Set(users.map(({ file }) => posix.dirname(file)))).toEqual(new Set(['src/engine/wasm']));
});

test('no job, plan or public call asks about a folding', () => {
  const files = new Set(imports.map(({ file }) => file).filter((file) => /^src\/(api|scan|pattern|io)\//.test(file)));
  const codeOf = (file) => readFileSync(`${ROOT}/${file}`, 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
  expect([...files].filter((file) => /fold|\.stage\?/i.test(codeOf(file)))).toEqual(['src/scan/pattern.ts']);
});
