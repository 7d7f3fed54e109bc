// The first stage for a few needles, in the manner of Hyperscan's Teddy. The needles are spread over eight buckets. A
// position passes if, for some bucket, the half-bytes at a few offsets from it all occur in that bucket's needles. It looks
// at the low halves of four bytes, but at the high half of only one, since most of a text's letters share theirs.

import { assertInScratch, assertInText } from '../../bounds';
import { Filter, Tier } from './tables';

const BUCKETS = 8;
const OFFSETS = 4;
const MAX_SPAN = 16;
const HIGH_NIBBLES = OFFSETS * 16;
/** Always 15s. V8 rebuilds a constant vector at each use, but keeps a loaded one in a register. */
const NIBBLE_MASK = HIGH_NIBBLES + 16;

/** UTF-8 lead bytes, UTF-16 high bytes and spaces are too common to be worth testing. */
function isWorthTesting(byte: u32): bool {
  return byte < 0xc0 && byte >= 9 && byte !== 0x20;
}

/** `needles` is the address of the indexes of the tier's needles. */
function chooseOffsets(filter: Filter, tier: Tier, needles: usize): void {
  let taken = 0;
  for (let slot = 0; slot < OFFSETS; slot++) {
    let best = 0;
    let bestWorth = -1;
    for (let offset = 0; offset < max(OFFSETS, min(tier.shortest, MAX_SPAN)) && bestWorth <= tier.count; offset++) {
      if (taken & (1 << offset)) continue;
      // A needle that is too short for an offset accepts any byte there, so those that every needle has come first.
      let worth = <i32>(offset < tier.shortest);
      for (let rank = 0; rank < tier.count && offset < tier.shortest; rank++) {
        worth += <i32>(
          isWorthTesting(load<u8>(filter.at(filter.entry(load<i32>(needles + (rank << 2))).bytesAt + offset)))
        );
      }
      if (worth > bestWorth) best = offset;
      bestWorth = max(bestWorth, worth);
    }
    taken |= 1 << best;
    store<u8>(tier.offsets + slot, best);
  }
}

/** Needles that are alike should share a bucket, which then accepts few bytes. */
function likenessOf(filter: Filter, tier: Tier, needle: i32): i32 {
  const entry = filter.entry(needle);
  return (min(<i32>entry.length, OFFSETS) << 8) | load<u8>(filter.at(entry.bytesAt + load<u8>(tier.offsets)));
}

export function buildFingerprint(filter: Filter, tier: Tier, needles: usize): void {
  chooseOffsets(filter, tier, needles);
  const nibbles = tier.nibbles;
  for (let at = 0; at < NIBBLE_MASK; at += 16) v128.store(nibbles + at, i8x16.splat(0));
  v128.store(nibbles, i8x16.splat(15), NIBBLE_MASK);
  for (let index = 0; index < tier.count; index++) {
    const needle = load<i32>(needles + (index << 2));
    const likeness = likenessOf(filter, tier, needle);
    let rank = 0;
    for (let other = 0; other < tier.count; other++) {
      rank += <i32>(likenessOf(filter, tier, load<i32>(needles + (other << 2))) < likeness + <i32>(other < index));
    }
    const bucket = 1 << ((rank * BUCKETS) / tier.count);
    const entry = filter.entry(needle);
    for (let slot = 0; slot < OFFSETS; slot++) {
      const offset = <i32>load<u8>(tier.offsets + slot);
      const byte = load<u8>(filter.at(entry.bytesAt + offset));
      const table = nibbles + slot * 16;
      if (offset >= <i32>entry.length) v128.store(table, v128.or(v128.load(table), i8x16.splat(<i8>bucket)));
      else store<u8>(table + (byte & 15), load<u8>(table + (byte & 15)) | bucket);
      if (slot === 0)
        store<u8>(nibbles + (byte >> 4), load<u8>(nibbles + (byte >> 4), HIGH_NIBBLES) | bucket, HIGH_NIBBLES);
    }
  }
}

/** For 16 bytes, the buckets (a bit each) in which some needle has that byte's low half. */
function buckets(table: v128, bytes: v128, nibble: v128): v128 {
  return i8x16.swizzle(table, v128.and(bytes, nibble));
}

/** Writes to `marks` a bit for each byte in [from, to) and a few more, which is set where a needle may start. */
export function markByFingerprint(tier: Tier, from: usize, to: usize, marks: usize): void {
  const offset0 = <usize>load<u8>(tier.offsets);
  const offset1 = <usize>load<u8>(tier.offsets, 1);
  const offset2 = <usize>load<u8>(tier.offsets, 2);
  const offset3 = <usize>load<u8>(tier.offsets, 3);
  const low0 = v128.load(tier.nibbles);
  const low1 = v128.load(tier.nibbles, 16);
  const low2 = v128.load(tier.nibbles, 32);
  const low3 = v128.load(tier.nibbles, 48);
  const high0 = v128.load(tier.nibbles, HIGH_NIBBLES);
  const nibble = v128.load(tier.nibbles, NIBBLE_MASK);
  for (let round = from, mark = marks; round < to; round += 32, mark += 4) {
    assertInText(round, 32 + MAX_SPAN);
    const first = v128.load(round + offset0);
    const second = v128.load(round + offset0, 16);
    let a = v128.and(buckets(low0, first, nibble), buckets(high0, i16x8.shr_u(first, 4), nibble));
    let b = v128.and(buckets(low0, second, nibble), buckets(high0, i16x8.shr_u(second, 4), nibble));
    a = v128.and(a, buckets(low1, v128.load(round + offset1), nibble));
    b = v128.and(b, buckets(low1, v128.load(round + offset1, 16), nibble));
    a = v128.and(a, buckets(low2, v128.load(round + offset2), nibble));
    b = v128.and(b, buckets(low2, v128.load(round + offset2, 16), nibble));
    a = v128.and(a, buckets(low3, v128.load(round + offset3), nibble));
    b = v128.and(b, buckets(low3, v128.load(round + offset3, 16), nibble));
    assertInScratch(mark, 4);
    store<i32>(
      mark,
      ~(i8x16.bitmask(i8x16.eq(a, i8x16.splat(0))) | (i8x16.bitmask(i8x16.eq(b, i8x16.splat(0))) << 16)),
    );
  }
}
