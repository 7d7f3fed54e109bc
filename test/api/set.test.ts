import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileSet } from '../../src/index';
import {
  bytesOf,
  chunkSizes,
  cut,
  randomText,
  scannerOptions,
  searchOptions,
  seeded,
  textOf,
  wordsOver,
} from '../support/data';
import { BACKENDS, oracleSet } from '../support/oracle';

const pairsOf = ({ starts, needles }) => [...starts].map((start, index) => [start, needles[index]]);
const asPairs = (matches) => matches.map(({ start, needle }) => [start, needle]);

describe.each(BACKENDS)('%s', (backend) => {
  const found = (needles, haystack, options) => pairsOf(compileSet(needles, { backend }).findAll(haystack, options));

  test('worked examples', () => {
    expect(found(['he', 'she', 'hers'], 'ushers')).toEqual([[1, 1]]);
    expect(found(['he', 'she', 'hers'], 'ushers', { overlapping: true })).toEqual([
      [1, 1],
      [2, 0],
      [2, 2],
    ]);
    expect(found(['abcx', 'abc', 'bcd'], 'abcd')).toEqual([[0, 1]]);
    expect(found(['ba', 'abc'], 'aba')).toEqual([[1, 0]]);
    expect(found(['a', 'bc', 'abcde'], 'abcdx')).toEqual([
      [0, 0],
      [1, 1],
    ]);
  });

  test('duplicates: the first listed wins, or each is reported when overlapping', () => {
    expect(found(['x', 'ab', 'ab'], 'ab')).toEqual([[0, 1]]);
    expect(found(['b', 'ab', 'ab'], 'ab', { overlapping: true })).toEqual([
      [0, 1],
      [0, 2],
      [1, 0],
    ]);
  });

  test('an empty list matches nothing', () => {
    const set = compileSet([], { backend });
    expect([set.includes('abc'), set.count(new Uint8Array(9000)), set.countEach('abc').length]).toEqual([false, 0, 0]);
    expect(set.replaceAll('abc', [])).toBe('abc');
  });

  test('all 256 byte values', () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const needles = [...bytes].map((byte) => Uint8Array.of(255 - byte));
    expect(found(needles, bytes)).toEqual([...bytes].map((byte) => [byte, 255 - byte]));
  });

  test('agrees with the oracle', () => {
    const needleLists = fc.array(wordsOver('abc', 1, 6), { maxLength: 8 });
    fc.assert(
      fc.property(
        wordsOver('abc', 0, 200),
        needleLists,
        searchOptions,
        fc.boolean(),
        (text, needles, options, asBytes) => {
          const haystack = asBytes ? bytesOf(text) : text;
          const set = compileSet(needles.values(), { backend });
          const expected = oracleSet(haystack, needles, options);
          expect([...set.matches(haystack, options)]).toEqual(expected);
          expect(pairsOf(set.findAll(haystack, options))).toEqual(asPairs(expected));
          expect([set.count(haystack, options), set.includes(haystack, options)]).toEqual([
            expected.length,
            expected.length > 0,
          ]);
          expect([...set.countEach(haystack, options)]).toEqual(
            needles.map((_, index) => expected.filter((match) => match.needle === index).length),
          );
        },
      ),
    );
  });

  test('a scanner gives the same however the text is cut, and can be used again after end', () => {
    fc.assert(
      fc.property(
        wordsOver('ab', 0, 100),
        fc.array(wordsOver('ab', 1, 7), { maxLength: 5 }),
        scannerOptions,
        chunkSizes,
        (text, needles, options, sizes) => {
          const scanner = compileSet(needles, { backend }).scanner(options);
          for (const whole of [text, bytesOf(text)]) {
            const batches = [...cut(whole, sizes).map((chunk) => scanner.push(chunk)), scanner.end()];
            expect(batches.flatMap(pairsOf)).toEqual(asPairs(oracleSet(whole, needles, options)));
          }
        },
      ),
    );
  });

  test('a scanner reports a match as soon as nothing can extend it', () => {
    const scanner = compileSet(['cat', 'dog', 'dogs'], { backend }).scanner();
    expect([scanner.push('cat'), scanner.push('dog'), scanner.end()].map(pairsOf)).toEqual([[[0, 0]], [], [[3, 1]]]);
  });

  test('replaceAll replaces in one pass', () => {
    const set = compileSet(['cat', 'DOG'], { backend, ignoreCase: true });
    expect(set.replaceAll('Cat, dog', ['dog', '$&'])).toBe('dog, $&');
    expect(textOf(set.replaceAll(bytesOf('cat, dog'), [bytesOf('dog'), 'é']))).toBe('dog, é');
  });

  // Rescanning, or visiting every nested match, would take minutes over these.
  test('leftmost-longest does not rescan', () => {
    const run = new Uint8Array(4 << 20).fill(97);
    expect(compileSet(['a', `${'a'.repeat(99_999)}b`], { backend }).count(run)).toBe(run.length);
    expect(compileSet(['a', `${'a'.repeat(999)}b`], { backend }).count(run)).toBe(run.length);
    const nested = Array.from({ length: 4096 }, (_, index) => 'a'.repeat(index + 1));
    expect(compileSet(nested, { backend }).count(run)).toBe(1024);
  });

  test.each([10, 40])('%i words in a text long enough for the filter to rest and the lanes to run', (size) => {
    const below = seeded(size);
    const needles = Array.from({ length: size }, () => randomText(below, 'abcd', 2 + below(7)));
    const haystack = bytesOf(randomText(below, 'abcd', 90_000) + 'x'.repeat(90_000) + randomText(below, 'abcd', 9000));
    for (const options of [{}, { overlapping: true }]) {
      expect(`${found(needles, haystack, options)}`).toBe(`${asPairs(oracleSet(haystack, needles, options))}`);
    }
  });

  test.each([
    ['words of six letters or more', 'abcdefghijklmnopqrstuvwxyz', 60, 6, {}],
    ['words of four letters or more', 'abcdefghijklmnopqrstuvwxyz', 60, 4, {}],
    ['words and a few short needles', 'abcdefghijklmnopqrstuvwxyz', 40, 7, {}, ['q', 'zx']],
    ['words in any case', 'abcdefghijklmnopABCDEFGHIJKLMNOP', 30, 5, { ignoreCase: true }],
    ['Russian whole words in any case', 'абвгдежзиклмАБВГДЕЖЗИКЛМ', 12, 4, { ignoreCase: true, wholeWord: true }],
  ])('%s, which the filter finds, across windows and chunks', (_, letters, size, least, options, short = []) => {
    const below = seeded(size);
    const words = Array.from({ length: size }, () => randomText(below, letters, least + below(20)));
    const needles = [...words, words[0].slice(1), `${words[1]} ${words[2]}`, words[3].slice(0, least), ...short];
    const piece = () =>
      `${randomText(below, letters, below(60))} ${words[1]} `.slice(below(70)) + words[below(size)].slice(below(2));
    const haystack = bytesOf(Array.from({ length: 250 }, piece).join(' '));
    const set = compileSet(needles, { ...options, backend });
    for (const overlapping of [false, true]) {
      const expected = oracleSet(haystack, needles, { ...options, overlapping });
      expect([...set.matches(haystack, { overlapping })]).toEqual(expected);
      const scanner = set.scanner({ overlapping });
      const batches = [...cut(haystack, [700, 33, 1500]).map((chunk) => scanner.push(chunk)), scanner.end()];
      expect(batches.flatMap(pairsOf)).toEqual(asPairs(expected));
    }
  });

  test('a set too large for every node to have a row', () => {
    const below = seeded(5);
    const every = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const text = randomText(below, 'abc', 6000);
    const needles = [
      every,
      ...Array.from({ length: 900 }, () => text.substr(below(5900), 20 + below(80)).replace(/.$/, 'abc'[below(3)])),
    ];
    const haystack = bytesOf(text);
    for (const options of [{}, { overlapping: true }, { align: 3 }]) {
      expect(found(needles, haystack, options)).toEqual(asPairs(oracleSet(haystack, needles, options)));
    }
  });
});
