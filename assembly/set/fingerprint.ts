// A SIMD prefilter for small sets, in the manner of Hyperscan's Teddy. The needles are spread over eight buckets. A
// position is a candidate if, for some bucket, the half-bytes at a few offsets from it all occur in that bucket's needles.

import { SET_FINGERPRINT, SET_FINGERPRINT_OFFSETS, SET_NIBBLE_MASK } from '../layout';

/** For 16 bytes, the buckets (a bit each) in which some needle has that byte's low nibble at this offset. */
function buckets(table: v128, bytes: v128, nibble: v128): v128 {
  return i8x16.swizzle(table, v128.and(bytes, nibble));
}

/**
 * The first position in [from, stop) at which some needle of the set may start, or `stop`. It looks at four low
 * nibbles, but only one high one: most of a text's letters share theirs.
 */
export function nextFingerprint(set: usize, text: usize, from: i32, stop: i32): i32 {
  const text0 = text + load<i32>(set, SET_FINGERPRINT_OFFSETS * 4);
  const text1 = text + load<i32>(set, SET_FINGERPRINT_OFFSETS * 4 + 4);
  const text2 = text + load<i32>(set, SET_FINGERPRINT_OFFSETS * 4 + 8);
  const text3 = text + load<i32>(set, SET_FINGERPRINT_OFFSETS * 4 + 12);
  const low0 = v128.load(set, SET_FINGERPRINT);
  const low1 = v128.load(set, SET_FINGERPRINT + 16);
  const low2 = v128.load(set, SET_FINGERPRINT + 32);
  const low3 = v128.load(set, SET_FINGERPRINT + 48);
  const high0 = v128.load(set, SET_FINGERPRINT + 64);
  const nibble = v128.load8_splat(set, SET_NIBBLE_MASK * 4);
  for (let position = from; position < stop; position += 16) {
    const first = v128.load(text0 + position);
    let shared = v128.and(buckets(low0, first, nibble), buckets(high0, i16x8.shr_u(first, 4), nibble));
    shared = v128.and(shared, buckets(low1, v128.load(text1 + position), nibble));
    shared = v128.and(shared, buckets(low2, v128.load(text2 + position), nibble));
    shared = v128.and(shared, buckets(low3, v128.load(text3 + position), nibble));
    if (v128.any_true(shared)) return min(stop, position + ctz(~i8x16.bitmask(i8x16.eq(shared, i8x16.splat(0)))));
  }
  return stop;
}
