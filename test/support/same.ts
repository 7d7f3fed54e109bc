import { expect } from 'vitest';

/** Compares long lists quickly. A failure shows the first difference, not all of both lists. */
export function expectSameItems(actual, expected) {
  let index = 0;
  while (index < actual.length && index < expected.length && actual[index] === expected[index]) index++;
  expect(actual[index], `item ${index} of ${expected.length}`).toBe(expected[index]);
  expect(actual.length).toBe(expected.length);
}
