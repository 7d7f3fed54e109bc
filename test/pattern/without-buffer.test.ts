// The ways that the library takes in a browser, which it knows by the lack of a Buffer.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { StringWindow } from '../../src/engine/string-window';
import { compile, compileSet, count, findAll, indexOf } from '../../src/index';
import { cut, randomText, seeded } from '../support/data';
import { checkCase } from '../support/differential';
import { scaled } from '../support/effort';
import { oracle, oracleSet } from '../support/oracle';

vi.mock('../../src/common/node-buffer', () => ({ NativeBuffer: undefined }));

afterEach(() => vi.restoreAllMocks());

const CASELESS = { ignoreCase: true };

test("the host's last match in a chunk is not searched again", () => {
  const scanner = compile('aa').scanner();
  expect([...scanner.push('aaaa'), ...scanner.push('a')]).toEqual([0, 2]);
  expect(count('aaaaa', 'aa')).toBe(2);
});

test.each([4, 5])('every backend agrees with the oracle, batch %i', (batch) => {
  for (let seed = batch * 10_000; seed < batch * 10_000 + scaled(30, 5); seed++)
    checkCase(seed, seed % 2 === 1, batch === 5);
});

describe.each(['auto', 'js'])('on %s', (backend) => {
  test.each([...'.*+?^$|(){}[]\\/-\n', '[a-z]', '(?:', '\\u0041', '\\1', '\ud801', '\udc00'])(
    'the needle %j stays text in a RegExp',
    (special) => {
      const needle = `x${special}Y`;
      const text = `${'0'.repeat(5000)} xy xAy x-y X${special}y xxY x${special}Y`;
      expect([...findAll(text, needle, { backend, ...CASELESS })]).toEqual(oracle(text, needle, CASELESS));
      expect([...compileSet([needle, 'zz'], { backend }).matches(text)]).toEqual(oracleSet(text, [needle, 'zz']));
    },
  );

  test.each([
    ['k', 'K\u212ak', [0, 2]],
    ['s', 'ſSs', [1, 2]],
    ['µ', 'Μμµm', [0, 1, 2]],
    ['𐐀', 'x𐐨𐐀𐐁', [1, 3]],
    ['ß', 'ẞßss', [1]],
  ])("our rule for case decides, and not the RegExp's: %s", (needle, text, starts) => {
    expect([...findAll(text, needle, { backend, ...CASELESS })]).toEqual(starts);
    expect(indexOf(text, needle, { backend, ...CASELESS })).toBe(starts[0]);
    const tail = (each) => `${'q'.repeat(40)}${each}`;
    const long = [...text].map(tail).join('');
    expect([...findAll(long, tail(needle), { backend, ...CASELESS })]).toEqual(oracle(long, tail(needle), CASELESS));
  });

  test('a few needles give the leftmost and longest match, however a long text is cut', () => {
    const below = seeded(34);
    for (let round = 0; round < scaled(40); round++) {
      const letters = ['a', 'B', 'я', 'Я', '𐐀'].slice(0, 2 + below(4));
      const needles = Array.from({ length: 2 + below(7) }, () => randomText(below, letters, 1 + below(5)));
      const filler = '-'.repeat(below(2) ? 200 : 9);
      const text = randomText(below, [...letters, ...needles, filler, filler], 2500);
      const options = { backend, ignoreCase: below(2) === 0 };
      const set = compileSet(needles, options);
      const expected = oracleSet(text, needles, options);
      expect(JSON.stringify([...set.matches(text)])).toBe(JSON.stringify(expected));
      const scanner = set.scanner();
      const batches = [...cut(text, [4090 + below(20), 9000]).map((chunk) => scanner.push(chunk)), scanner.end()];
      expect(`${batches.flatMap(({ starts }) => [...starts])}`).toBe(`${expected.map(({ start }) => start)}`);
    }
  });

  test('no RegExp keeps the text alive', () => {
    const text = `${'-'.repeat(9000)}cat${'-'.repeat(99)}`;
    for (const search of [
      () => count(text, 'CAT', { backend, ...CASELESS }),
      () => compile('CAT', { backend, ...CASELESS }).indexOf(text),
      () => compileSet(['cat', 'dog'], { backend }).count(text),
    ]) {
      const [found, { input }] = [search(), RegExp];
      expect([found > 0, input]).toEqual([true, '']);
    }
  });

  test('a long needle that nearly matches everywhere is not verified everywhere', () => {
    const needle = `${'a'.repeat(50_000)}b`;
    expect(count(`${'A'.repeat(3e6)}B`, needle, { backend, ...CASELESS })).toBe(1);
  });

  test.each([
    ['its beginning', `${'a'.repeat(9000)}${randomText(seeded(1), 'bcd', 40)}`, 32],
    ['its end', `${randomText(seeded(1), 'bcd', 40)}${'a'.repeat(9000)}`, 32],
    ['neither', randomText(seeded(1), 'bcd', 60), 60],
  ])('of a needle that repeats %s, the host gets only what keeps it linear', (_, needle, most) => {
    const text = `${'-'.repeat(2000)}${needle}`;
    const { indexOf: hostIndexOf } = String.prototype;
    let longest = 0;
    vi.spyOn(String.prototype, 'indexOf').mockImplementation(function (piece, from) {
      longest = Math.max(longest, piece.length);
      return hostIndexOf.call(this, piece, from);
    });
    const found = count(text, needle, { backend });
    vi.restoreAllMocks();
    expect([found, longest]).toEqual([1, most]);
  });
});

// The rows for a browser, in the table at the top of src/pattern/strategy.ts.
describe('what searches a string', () => {
  const prose = randomText(seeded(26), 'abcdefgh ', 50_000).repeat(4);

  test.each([
    ['a needle', () => compile('abc'), 'the host'],
    ['a needle that is everywhere', () => compile('a'), 'the kernel'],
    ['a needle in any case', () => compile('ABC', CASELESS), 'the host'],
    ['the same on Wasm alone', () => compile('ABC', { backend: 'wasm', ...CASELESS }), 'the kernel'],
    ['a few needles of rare units', () => compileSet(['XYZ', 'QR']), 'the host'],
    ['a few needles of common units', () => compileSet(['abc', 'defg']), 'the kernel'],
    ['the same on the fallback', () => compileSet(['abc', 'defg'], { backend: 'js' }), 'the host'],
    ['many needles', () => compileSet([...'RSTUVWXYZ']), 'the kernel'],
  ])('%s', (_, compileIt, expected) => {
    const write = vi.spyOn(StringWindow.prototype, 'write');
    compileIt().count(prose);
    const copied = write.mock.calls.reduce((sum, [, from, to]) => sum + to - from, 0);
    expect(copied > prose.length / 2 ? 'the kernel' : 'the host').toBe(expected);
  });
});
