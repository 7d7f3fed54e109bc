import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failureTable } from '../../src/engine/kernels';
import { nextTable, nextvalTable, partialMatchTable, search, trace } from '../../src/textbook/index';
import { goodSuffixShifts } from '../../src/textbook/shifts';
import { bytesOf, wordsOver } from '../support/data';
import { FIRST_MATCHES, TABLES } from '../support/textbook-cases';

const ALGORITHMS = ['naive', 'kmp', 'kmp-nextval', 'boyer-moore', 'sunday'];

test.each(TABLES)('the tables of %s', (pattern, ...expected) => {
  for (const given of [pattern, bytesOf(pattern)]) {
    expect([partialMatchTable(given), nextTable(given), nextvalTable(given)].map((table) => table.join(' '))).toEqual(
      expected,
    );
  }
});

test('tables count from 0 or 1, with an entry for each code unit', () => {
  expect([nextTable('abab', { base: 1 }), nextvalTable('abab', { base: 1 })]).toEqual([
    [0, 1, 1, 2],
    [0, 1, 0, 1],
  ]);
  expect([partialMatchTable('šaš😀'), nextTable('')]).toEqual([[0, 0, 1, 0, 0], []]);
  expect(partialMatchTable('a'.repeat(100_000)).at(-1)).toBe(99_999);
});

test.each(['wasm', 'js'])('the %s builder follows the definitions', (backend) => {
  fc.assert(
    fc.property(wordsOver('ab', 0, 24), fc.boolean(), (pattern, nextval) => {
      const expected = Array.from({ length: pattern.length + 1 }, (_, place) => {
        let border = place - 1;
        const fits = () =>
          pattern.slice(0, place).endsWith(pattern.slice(0, border)) &&
          !(nextval && pattern[border] === pattern[place]);
        while (border >= 0 && !fits()) border--;
        return border;
      });
      expect([...failureTable(bytesOf(pattern), nextval, backend)]).toEqual(expected);
    }),
  );
});

test('the good-suffix shifts follow their definition', () => {
  fc.assert(
    fc.property(wordsOver('ab', 1, 12), (pattern) => {
      const expected = [...pattern].map((_, place) => {
        const fits = (shift) =>
          pattern[place - shift] !== pattern[place] &&
          [...pattern].every((unit, index) => index <= place || index < shift || pattern[index - shift] === unit);
        let shift = 1;
        while (!fits(shift)) shift++;
        return shift;
      });
      expect(goodSuffixShifts(bytesOf(pattern))).toEqual(expected);
    }),
  );
});

describe.each(ALGORITHMS)('%s', (algorithm) => {
  test('worked examples', () => {
    for (const [text, pattern, index] of FIRST_MATCHES) expect(search(algorithm, text, pattern)).toBe(index);
    expect(search(algorithm, bytesOf('é算法'), '法')).toBe(5);
  });

  test("agrees with the host's indexOf, and every step is a true comparison", () => {
    fc.assert(
      fc.property(wordsOver('abš', 0, 80), wordsOver('abš', 0, 5), (text, pattern) => {
        const { index, steps } = trace(algorithm, text, pattern);
        expect([index, search(algorithm, text, pattern)]).toEqual([text.indexOf(pattern), text.indexOf(pattern)]);
        expect(
          steps.every(
            ({ textIndex, patternIndex, equal }) =>
              textIndex < text.length && equal === (text[textIndex] === pattern[patternIndex]),
          ),
        ).toBe(true);
        if (algorithm.startsWith('kmp')) expect(steps.length).toBeLessThanOrEqual(text.length * 2);
      }),
    );
  });
});

test('comparison counts', () => {
  const count = (...given) => trace(...given).steps.length;
  expect(count('naive', `${'0'.repeat(45)}1`, '0000001')).toBe(280);
  expect(count('kmp', 'aaabaaaaab', 'aaaab') - count('kmp-nextval', 'aaabaaaaab', 'aaaab')).toBe(3);
  // Each of Boyer-Moore's rules decides one of these.
  expect([count('boyer-moore', 'x'.repeat(40), 'abcd'), count('boyer-moore', 'a'.repeat(40), 'baaa')]).toEqual([
    10, 40,
  ]);
});

test('errors and limits', () => {
  expect(trace('naive', 'a'.repeat(1e6), 'b').steps.length).toBe(1e6);
  expect(() => trace('naive', 'a'.repeat(1e6 + 1), 'b')).toThrow(RangeError);
  expect(search('naive', 'a'.repeat(1e6 + 1), 'b')).toBe(-1);
  expect(() => search('rabin-karp', 'a', 'a')).toThrow(/algorithm must be one of/);
  expect(() => search('kmp', 'a', bytesOf('a'))).toThrow(TypeError);
  expect(() => nextTable('a', { base: 2 })).toThrow(RangeError);
  expect(() => nextTable(5)).toThrow(TypeError);
});
