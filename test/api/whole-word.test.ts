import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, compileSet, count, findAll, indexOf, lastIndexOf } from '../../src/index';
import { bytesOf, chunkSizes, cut, searchOptions, wordsOver } from '../support/data';
import { BACKENDS, encodeText, oracle, oracleSet } from '../support/oracle';

describe.each(BACKENDS)('%s', (backend) => {
  const whole = { wholeWord: true, backend };
  const inChunks = (scanner, chunks) =>
    [...chunks.map((chunk) => scanner.push(chunk)), scanner.end()].flatMap((hits) => [...(hits.starts ?? hits)]);

  test.each([
    ['cat', 'a cat.', true],
    ['cat', 'cats', false],
    ['cat', 'caté', false],
    ['cat', 'cat\u0301', false],
    ['cat', '_cat', false],
    ['cat', 'cat٣', false],
    ['cat', '𐐀cat', false],
    ['cat', '😀cat😀', true],
    ['кот', 'коты', false],
    ['c++', 'c++11', true],
    ['c++', 'abc++', false],
    ['头疼', '头疼头晕', true],
    ['bug', '修bug了', true],
    ['bug', 'バグーbugー', true],
    ['ไป', 'ไปมา', true],
    ['한', '한국', false],
    ['cat', '가cat ', false],
    ['ERROR', '⚠️ERROR', true],
    ['ass', '❤️ass', true],
    ['cafe', 'cafe\u0301', false],
    ['cat', 'e\u0301cat', false],
    ['cat', '\u0301cat', true],
    ['cat', ' \u0301cat', true],
    ['bug', 'か\u3099bug', true],
    ['bug', 'ｶﾞbug', true],
    ['bug', 'bugﾞ', false],
    ['bug', 'ไม่bug', true],
    ['ass', 'cl\u00adass', false],
    ['cl', 'cl\u00adass', false],
    ['ass', 'ass\u200d hat', true],
    ['ass', 'ass\u200d\u0301', false],
    ['ass', 'cl\u200bass', true],
    ['cat', '\ufeffcat', true],
    ['cat', `a${'\u{e0041}'.repeat(30)}cat`, false],
    ['cat', `a${'\u{e0041}'.repeat(31)}cat`, true],
    ['cat', `𐐀${'\u0301\u00ad'.repeat(15)}cat`, false],
    ['cat', `a${'\u0301'.repeat(31)}cat`, true],
    ['cat', `cat${'\u{e0041}'.repeat(30)}𐐀`, false],
    ['cat', `cat${'\u00ad'.repeat(31)}s`, true],
  ])('%s in %s: %s, in every encoding and however it is cut', (needle, text, isFound) => {
    expect(count(text, needle, whole)).toBe(Number(isFound));
    expect(inChunks(compile(needle, whole).scanner(), cut(text, [1]))).toHaveLength(Number(isFound));
    for (const encoding of ['utf8', 'utf16le', 'utf16be']) {
      const bytes = encodeText(text, encoding);
      expect(count(bytes, needle, { ...whole, encoding })).toBe(Number(isFound));
      expect(inChunks(compile(needle, { ...whole, encoding }).scanner(), cut(bytes, [1]))).toHaveLength(
        Number(isFound),
      );
    }
  });

  test.each(['가', 'é', '𐐀', 'a', `𐐀${'\u{e0041}'.repeat(30)}`])(
    '%s at the end of one chunk is the neighbour of a match in the next',
    (letter) => {
      for (const encoding of ['utf8', 'utf16le', 'utf16be']) {
        for (const lead of ['', ' '.repeat(40)]) {
          const chunks = [lead + letter, 'cat cat '].map((text) => encodeText(text, encoding));
          const second = chunks[0].length + chunks[1].length / 2;
          expect(inChunks(compile('cat', { ...whole, encoding }).scanner(), chunks)).toEqual([second]);
          expect(inChunks(compileSet(['cat', 'dog'], { ...whole, encoding }).scanner(), chunks)).toEqual([second]);
        }
      }
    },
  );

  test('an invalid byte is no word character', () => {
    const bytes = encodeText('écaté', 'latin1');
    expect([count(bytes, 'cat', whole), count(bytes, 'cat', { ...whole, encoding: 'latin1' })]).toEqual([1, 0]);
    expect(count(Uint8Array.of(0xe0, 0x81, 0x81, 0x61), 'a', whole)).toBe(1);
    expect(count(Uint8Array.of(0xf4, 0x90, 0x80, 0x80, 0x61), 'a', whole)).toBe(1);
  });

  test('text outside start and end is a neighbour', () => {
    expect([
      indexOf('scat cat', 'cat', { ...whole, start: 1 }),
      lastIndexOf('cat cats', 'cat', { ...whole, end: 7 }),
    ]).toEqual([5, 0]);
    expect(compile('cat', whole).indexOf(Buffer.from('scat cat'), 1)).toBe(5);
  });

  test('a rejected occurrence hides no other', () => {
    expect([...compileSet(['he', 'her', 'she'], whole).findAll('he here her shes').starts]).toEqual([0, 8]);
    expect([...compileSet(['bad word', 'bad'], whole).matches('bad wordsmith')]).toEqual([
      { needle: 1, start: 0, end: 3 },
    ]);
    expect([...findAll('xa a a', 'a a', whole)]).toEqual([3]);
  });

  test('an empty needle matches outside words', () => {
    expect([...findAll('ab c', '', whole)]).toEqual([0, 2, 3, 4]);
    expect([indexOf('ab c', '', { ...whole, start: 1 }), lastIndexOf('abc', '', { ...whole, end: 2 })]).toEqual([2, 0]);
  });

  test('a match waits only for a character that could undo it', () => {
    const scanner = compile('cat', whole).scanner();
    const steps = ['cat', ' bobca', 't', ' cat'].map((chunk) => [[...scanner.push(chunk)], scanner.settled]);
    expect([...steps, [...scanner.end()]]).toEqual([[[], 0], [[0], 9], [[], 10], [[], 11], [11]]);
    expect([...compile('c++', whole).scanner().push('c++')]).toEqual([0]);
  });

  test('many needles that end together agree with the oracle, also when they are pieces of characters', () => {
    fc.assert(
      fc.property(
        wordsOver(['a', ' ', 'é ', '\u00ad', '\u0301'], 1, 4),
        wordsOver(['a', ' ', 'é', '\u00ad'], 0, 6),
        fc.array(fc.tuple(fc.nat(5), fc.nat(24)), { minLength: 8, maxLength: 40 }),
        searchOptions,
        chunkSizes,
        (period, noise, ranges, options, sizes) => {
          const text = bytesOf(`${period.repeat(25)}${noise}`.repeat(3));
          const needles = ranges.map(([start, length]) => text.subarray(start, start + length + 1));
          const set = compileSet(needles, whole);
          expect([...set.matches(text, options)]).toEqual(oracleSet(text, needles, { ...whole, ...options }));
          expect(inChunks(set.scanner(), cut(text, sizes))).toEqual(
            oracleSet(text, needles, whole).map(({ start }) => start),
          );
          expect(inChunks(compile(needles[0], whole).scanner(), cut(text, sizes))).toEqual(
            oracle(text, needles[0], whole),
          );
        },
      ),
    );
  });

  // Trying every needle at every word would take minutes over these.
  test.each([
    ['each starts inside a word', 'xa ', (count) => `a${' xa'.repeat(count)}`, 0],
    ['each starts inside a match', 'a b ', (count) => (count ? `b${' a b'.repeat(count)}` : 'a b'), 200_000],
  ])('stays linear where a thousand needles end together, and %s', (_, period, needleOf, expected) => {
    const set = compileSet(
      Array.from({ length: 1000 }, (_, count) => needleOf(count)),
      whole,
    );
    expect(set.count(period.repeat(200_000))).toBe(expected);
  });
});
