// The core reads and writes through bare addresses, and Wasm only checks that those lie somewhere in its memory. These
// assertions say where they belong. They are compiled into the checked build alone, where a failure is a trap.

import { base } from './env';
import {
  HIT_SLOTS,
  HITS,
  KINDS,
  OCCURRENCES,
  PADDING,
  RECASED,
  SCRATCH,
  SORTED,
  WINDOW_BYTES,
  WORD_BITS,
} from './layout';

let textStart: usize = 0;
let textSize: i32 = 0;

/** Says which text the call in progress may read. */
export function declareText(text: usize, size: i32): void {
  if (ASC_NO_ASSERT) return;
  assert(size >= 0 && size <= WINDOW_BYTES);
  textStart = text;
  textSize = size;
}

function isWithin(address: usize, size: i32, start: usize, end: usize): bool {
  return size >= 0 && address >= start && <u64>address + size <= <u64>end;
}

function isInRecased(address: usize, size: i32): bool {
  return isWithin(address, size, base + RECASED, base + RECASED + textSize + PADDING);
}

/** The bytes lie in the text or in its recased copy, or in the padding after either. */
export function assertInText(address: usize, size: i32): void {
  if (!ASC_NO_ASSERT)
    assert(isWithin(address, size, textStart, textStart + textSize + PADDING) || isInRecased(address, size));
}

export function assertInRecased(address: usize, size: i32): void {
  if (!ASC_NO_ASSERT) assert(isInRecased(address, size));
}

export function assertInScratch(address: usize, size: i32): void {
  if (!ASC_NO_ASSERT) assert(isWithin(address, size, base + SCRATCH, base + SORTED));
}

export function assertInSorted(address: usize, size: i32): void {
  if (!ASC_NO_ASSERT) assert(isWithin(address, size, base + SORTED, base + HITS));
}

export function assertInHits(address: usize, size: i32): void {
  if (!ASC_NO_ASSERT) assert(isWithin(address, size, base + HITS, base + HITS + HIT_SLOTS * 4));
}

export function assertInOccurrences(address: usize, size: i32): void {
  if (!ASC_NO_ASSERT) assert(isWithin(address, size, base + OCCURRENCES, base + WORD_BITS));
}

export function assertInWordBits(address: usize, size: i32): void {
  if (!ASC_NO_ASSERT) assert(isWithin(address, size, base + WORD_BITS, base + KINDS));
}
