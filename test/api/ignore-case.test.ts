import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate, compile, compileSet, count, findAll } from '../../src/index';
import { bytesOf, chunkSizes, cut, searchOptions, WINDOW, wordsOver } from '../support/data';
import { scaled } from '../support/effort';
import { BACKENDS, encodeText, oracle } from '../support/oracle';

const ENCODINGS = ['utf8', 'utf16le', 'utf16be'];

describe.each(BACKENDS)('%s', (backend) => {
  const all = (haystack, needle, options = {}) => [
    ...findAll(haystack, needle, { ...options, ignoreCase: true, backend }),
  ];

  test.each([
    ['ПРИВЕТ', 'привет', true],
    ['ÉTÉ', 'été', true],
    ['𐐀𐐁', '𐐨𐐩', true],
    ['σσσ', 'ςΣσ', true],
    ['µÿ', 'ΜŸ', true],
    ['Hello', 'hELLO', true],
    ['@', '`', false],
    ['[a', '{a', false],
    ['×', '÷', false],
    ['ß', 'ss', false],
    ['k', '\u212a', false],
    ['s', 'ſ', false],
    ['i', 'İ', false],
    ['a乁', 'A乡', false],
    ['р', 'Ѐ', false],
  ])('%s and %s: %s', (left, right, equal) => {
    for (const [needle, text] of [
      [left, right],
      [right, left],
    ]) {
      expect(all(`--${text}`, needle)).toEqual(equal ? [2] : []);
      for (const encoding of ENCODINGS) {
        const haystack = encodeText(text + '-'.repeat(300), encoding);
        expect(all(haystack, needle, { encoding })).toEqual(equal ? [0] : []);
        expect(all(haystack, encodeText(needle, encoding), { encoding })).toEqual(equal ? [0] : []);
      }
    }
  });

  test("every cased character equals just what the host's /…/iu says, at the same UTF-8 length", () => {
    let everything = '';
    for (let point = 0; point <= 0x10ffff; point++)
      if (point < 0xd800 || point > 0xdfff) everything += String.fromCodePoint(point);
    const cased = everything.match(/[\p{Cased}\p{Changes_When_Casemapped}\p{Changes_When_Casefolded}]/gu);
    const text = cased.join('');
    const bytes = bytesOf(text);
    for (const character of cased) {
      const expected = [...text.matchAll(new RegExp(character, 'giu'))]
        .filter(([other]) => Buffer.byteLength(other) === Buffer.byteLength(character))
        .map((match) => match.index);
      const inBytes = expected.map((index) => Buffer.byteLength(text.slice(0, index)));
      const actual = [all(text, character), all(bytes, character)];
      if (`${actual}` !== `${[expected, inBytes]}`)
        expect([character, actual]).toEqual([character, [expected, inBytes]]);
    }
    expect(cased.length).toBeGreaterThan(2800);
  });

  test('latin1 folds only what it can hold', () => {
    const haystack = encodeText('ÉTÉ été ÿß µ', 'latin1');
    expect(all(haystack, 'éTé', { encoding: 'latin1' })).toEqual([0, 4]);
    expect(all(haystack, 'ÿ', { encoding: 'latin1' })).toEqual([8]);
  });

  test('invalid bytes equal only themselves', () => {
    expect(all(Uint8Array.of(0xe9, 0x41, 0xc9, 0x41), Uint8Array.of(0xc9, 0x61))).toEqual([2]);
    expect(all(Uint8Array.of(0xfe, 0xc3, 0x89, 0xff, 0xc3, 0x89), Uint8Array.of(0xff, 0xc3, 0xa9))).toEqual([3]);
    expect(all(bytesOf('пП'), Uint8Array.of(0x9f))).toEqual([3]);
    expect(all('𐐨𐐀', '\udc00')).toEqual([3]);
  });

  test('a needle cut inside a letter that it folds is refused', () => {
    expect(() => all(bytesOf('пп'), bytesOf('пп').subarray(0, 3))).toThrow(/fragment of a letter/);
    expect(() => all(bytesOf('пп'), bytesOf('пп').subarray(1))).toThrow(RangeError);
  });

  test.each(ENCODINGS)('agrees with the oracle in %s, whole and in chunks', (encoding) => {
    const letters = [...'aAрРσς𐐀𐐨'];
    fc.assert(
      fc.property(
        wordsOver(letters, 0, 120),
        wordsOver(letters, 1, 3),
        searchOptions,
        chunkSizes,
        (text, needle, options, sizes) => {
          const settings = { encoding, ignoreCase: true };
          const haystack = encodeText(text, encoding);
          const matcher = compile(needle, { ...settings, backend });
          expect([...matcher.findAll(haystack, options)]).toEqual(
            oracle(haystack, needle, { ...settings, ...options }),
          );
          expect(matcher.lastIndexOf(haystack)).toBe(
            oracle(haystack, needle, { ...settings, overlapping: true }).at(-1) ?? -1,
          );
          for (const whole of [haystack, text]) {
            const scanner = matcher.scanner();
            expect(cut(whole, sizes).flatMap((chunk) => [...scanner.push(chunk)])).toEqual(
              oracle(whole, needle, settings),
            );
          }
        },
      ),
      { numRuns: scaled(30) },
    );
  });

  test('a letter cut by a window, in allocated bytes that stay as they were', () => {
    for (let at = WINDOW - 7; at <= WINDOW; at++) {
      const haystack = allocate(WINDOW + 50);
      haystack.set(bytesOf('Р𐐀'), at);
      expect(all(haystack, 'р𐐨')).toEqual([at]);
      expect([...compileSet(['р𐐨', 'я'], { ignoreCase: true, backend }).findAll(haystack).starts]).toEqual([at]);
      expect(haystack.subarray(at, at + 6)).toEqual(bytesOf('Р𐐀'));
    }
  });

  test.each(['aA', 'рР'])('stays linear on a run of %s', (pair) => {
    const haystack = bytesOf(pair.repeat(1 << 20));
    expect(count(haystack, pair[0].repeat(50_000), { ignoreCase: true, overlapping: true, backend })).toBe(
      (2 << 20) - 49_999,
    );
  });
});
