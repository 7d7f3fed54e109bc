// A file of its own, since only so many allocations at a time get a Wasm memory.
import { expect, test } from 'vitest';
import { ownerOf } from '../../src/engine/wasm/allocations';
import { allocate, compile, compileSet } from '../../src/index';
import { randomText, seeded } from '../support/data';
import { expectSameItems } from '../support/same';

test.each([false, true])(
  'a large allocation is searched in place, also by large needles and sets; shared: %s',
  (shared) => {
    const below = seeded(7);
    const sample = Array.from({ length: 300 }, () => randomText(below, 'ab', below(40)) + '-'.repeat(below(700))).join(
      '',
    );
    const text = Buffer.alloc(5 << 20, sample);
    const bytes = allocate(text.length + 5, { shared }).subarray(5);
    bytes.set(text);
    expect(ownerOf(bytes)).toBeDefined();
    const needles = ['a', 'ab', 'aba', 'abbabab', 'b-', sample.slice(100, 70_000)].map((needle) => [compile, needle]);
    const words = Array.from({ length: 3000 }, () => randomText(below, 'abcdefgh', 8) + randomText(below, 'ab', 12));
    for (const [make, pattern] of [...needles, [compileSet, [...words, 'abba']]]) {
      const [inPlace, reference] = ['wasm', 'js'].map((backend) => make(pattern, { backend }));
      const startsOf = (found) => found.starts ?? found;
      const expected = startsOf(reference.findAll(text));
      expectSameItems(startsOf(inPlace.findAll(bytes)), expected);
      expect(inPlace.count(bytes)).toBe(expected.length);
    }
  },
);
