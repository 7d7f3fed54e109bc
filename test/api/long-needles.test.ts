// Long needles are looked for by samples, so a match must be found wherever it lies between two of them.

import { describe, expect, test } from 'vitest';
import { allocate, compile } from '../../src/index';
import { randomText, seeded, WINDOW } from '../support/data';
import { scaled } from '../support/effort';
import { BACKENDS, oracleSet } from '../support/oracle';

const LENGTHS = [63, 64, 65, 142, 143, 200, 1023, 1024, 1025, 5000];

function allocatedCopy(bytes) {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

describe.each(BACKENDS)('on %s', (backend) => {
  test.each(LENGTHS)('a needle of %i bytes is found at any distance from the last', (length) => {
    for (let seed = 0; seed < scaled(2); seed++) {
      const below = seeded(length * 100 + seed);
      const letters = [...['ACGT', 'abcdefghijklmnop'][seed % 2]];
      const needle = randomText(below, letters, length);
      const filler = randomText(below, letters, 30_000);
      let text = '';
      while (text.length < WINDOW * 2.5) {
        const near = [needle, needle + needle, needle.slice(1), needle.slice(0, -1)][below(4)];
        text += filler.slice(below(filler.length)).slice(0, below(2) ? 3000 : undefined) + near;
      }
      const bytes = Buffer.from(text);
      const expected = oracleSet(bytes, [needle]).map(({ start }) => start);
      const matcher = compile(needle, { backend });
      expect(expected.length).toBeGreaterThan(5);
      for (const haystack of [text, bytes, allocatedCopy(bytes)]) {
        expect([...matcher.findAll(haystack)]).toEqual(expected);
        expect([matcher.count(haystack), matcher.lastIndexOf(haystack)]).toEqual([expected.length, expected.at(-1)]);
      }
    }
  });

  test.each(LENGTHS)('a needle of %i bytes is found, and held back, wherever a long chunk cuts it', (length) => {
    const below = seeded(length);
    const needle = Buffer.from(`<${randomText(below, [...'ACGT'], length - 1)}`);
    const filler = Buffer.from(randomText(below, [...'ACGT'], 40_000));
    const scanner = compile(needle, { backend }).scanner();
    for (let cut = 1; cut < length; cut += cut < 40 || cut > length - 40 ? 1 : 1 + below(length / 16)) {
      const before = filler.subarray(below(2000));
      const start = scanner.position + before.length;
      expect([...scanner.push(Buffer.concat([before, needle.subarray(0, cut)])), scanner.settled]).toEqual([start]);
      expect([...scanner.push(Buffer.concat([needle.subarray(cut), filler]))]).toEqual([start]);
    }
  });
});
