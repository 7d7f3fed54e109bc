// A SIMD prefilter for a few needles, in the manner of Hyperscan's Teddy. The needles are spread over eight buckets. A
// position is a candidate if, for some bucket, the half-bytes at a few offsets from it all occur in that bucket's needles.

import { assertInSorted, assertInText } from '../bounds';
import { entryAt } from '../table';
import { FILTER_FINGERPRINT, FILTER_FINGERPRINT_OFFSETS, FILTER_NIBBLE_MASK } from './layout';

/** For 16 bytes, the buckets (a bit each) in which some needle has that byte's low half at this offset. */
function buckets(table: v128, bytes: v128, nibble: v128): v128 {
  return i8x16.swizzle(table, v128.and(bytes, nibble));
}

/**
 * Sets the bits of `marks` for the candidates among `size` positions. It looks at the low halves of four bytes, but at the
 * high half of only one, since most of a text's letters share theirs.
 */
export function markByFingerprint(filter: usize, text: usize, size: i32, marks: usize): void {
  const text0 = text + entryAt(filter, FILTER_FINGERPRINT_OFFSETS);
  const text1 = text + entryAt(filter, FILTER_FINGERPRINT_OFFSETS + 1);
  const text2 = text + entryAt(filter, FILTER_FINGERPRINT_OFFSETS + 2);
  const text3 = text + entryAt(filter, FILTER_FINGERPRINT_OFFSETS + 3);
  const low0 = v128.load(filter, FILTER_FINGERPRINT);
  const low1 = v128.load(filter, FILTER_FINGERPRINT + 16);
  const low2 = v128.load(filter, FILTER_FINGERPRINT + 32);
  const low3 = v128.load(filter, FILTER_FINGERPRINT + 48);
  const high0 = v128.load(filter, FILTER_FINGERPRINT + 64);
  const nibble = v128.load8_splat(filter, FILTER_NIBBLE_MASK * 4);
  for (let position = 0, mark = marks; position < size; position += 16, mark += 2) {
    assertInText(text + position, 32);
    assertInSorted(mark, 2);
    const first = v128.load(text0 + position);
    let shared = v128.and(buckets(low0, first, nibble), buckets(high0, i16x8.shr_u(first, 4), nibble));
    shared = v128.and(shared, buckets(low1, v128.load(text1 + position), nibble));
    shared = v128.and(shared, buckets(low2, v128.load(text2 + position), nibble));
    shared = v128.and(shared, buckets(low3, v128.load(text3 + position), nibble));
    store<u16>(mark, load<u16>(mark) | ~i8x16.bitmask(i8x16.eq(shared, i8x16.splat(0))));
  }
}
