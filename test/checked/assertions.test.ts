// The long tests are worth their time only if they really run on the core that has its assertions on.

import { expect, test } from 'vitest';
import { ARENA, HIT_SLOTS, NEEDLE_HEADER_BYTES, WINDOW, WINDOW_BYTES } from '../../assembly/layout';
import { createCore } from '../../src/engine/wasm/core';

/** Searches a window of zeros for a zero. */
function scan(size, maxHits) {
  const { exports } = createCore('tables', 4096);
  exports.initNeedle(ARENA, 1, ARENA + NEEDLE_HEADER_BYTES + 16, 0, 0, 0, 0);
  return exports.scanNeedle(ARENA, WINDOW, size, 0, 0, 1, 0, maxHits);
}

test('more text than a window holds is a trap', () => {
  expect(scan(WINDOW_BYTES, 1)).toBe(1);
  expect(() => scan(WINDOW_BYTES + 1, 1)).toThrow(WebAssembly.RuntimeError);
});

test('more hits than there are slots are a trap', () => {
  expect(scan(WINDOW_BYTES, HIT_SLOTS)).toBe(HIT_SLOTS);
  expect(() => scan(WINDOW_BYTES, HIT_SLOTS + 1)).toThrow(WebAssembly.RuntimeError);
});
