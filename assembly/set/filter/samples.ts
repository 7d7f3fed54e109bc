// The first stage for many needles. It samples the text at a fixed stride, and hashes a gram (a run of a few bytes) at each
// sample. Wherever a needle lies in the text, a sample falls within a stride of its anchor. The table has a byte for each
// hash, which says at which of the places in the stride before the sample some needle's anchor would put that gram there.

import { assertInScratch, assertInText } from '../../bounds';
import { hashMasked, LOW_MIXER } from '../../text/hash';
import { Entry, Filter, Tier } from './tables';

/** A gram may end one byte past its needle. Only these bits of its last byte count, so that is only 16 grams to add. */
const LAST_BYTE_MASK: u8 = 0x0f;

/** After the mask lies a copy of LOW_MIXER. V8 rebuilds a 64-bit constant at each use, but keeps a loaded one in a register. */
const MIXER = 16;

export function setGramMask(filter: Filter, tier: Tier): void {
  store<u64>(tier.gramMask, LOW_MIXER, MIXER);
  v128.store(tier.gramMask, v128.load(filter.maskFor(tier.gramLength)));
  if (filter.unitBytes === 1) store<u8>(tier.gramMask + tier.gramLength - 1, LAST_BYTE_MASK);
}

export function addGrams(filter: Filter, tier: Tier, entry: Entry): void {
  const table = filter.at(tier.gramsAt);
  const lowMask = load<u64>(tier.gramMask);
  const highMask = load<u64>(tier.gramMask, 8);
  // The earliest place that a sample stands for is the one whose needle has it furthest in.
  for (
    let offset = entry.anchor + tier.stride - filter.unitBytes, bit = 1;
    offset >= <i32>entry.anchor;
    offset -= filter.unitBytes, bit <<= 1
  ) {
    const gram = filter.at(entry.bytesAt + offset);
    const last = gram + tier.gramLength - 1;
    const lastByte = load<u8>(last);
    // The byte past a needle is the next needle's first, which is borrowed to try each value in.
    for (let value = offset + tier.gramLength > <i32>entry.length ? <i32>LAST_BYTE_MASK : 0; value >= 0; value--) {
      if (value) store<u8>(last, lastByte ^ value);
      const slot = table + <usize>(hashMasked(gram, lowMask, highMask) >> (64 - tier.gramBits));
      store<u8>(slot, load<u8>(slot) | bit);
      if (value) store<u8>(last, lastByte);
    }
  }
}

/** Reads the table at a gram's hash. */
function lookUp(table: usize, hash: u64, shift: u64): u64 {
  return load<u8>(table + <usize>(hash >> shift));
}

/**
 * For grams of up to eight bytes in text of one-byte units. The stride is the sum of the types' sizes, less two. That makes
 * it a constant, as in needle/prefilter.ts, which is a third quicker.
 */
function markAtStride<A, B, C>(filter: Filter, tier: Tier, from: usize, to: usize, marks: usize): void {
  const stride = sizeof<A>() + sizeof<B>() + sizeof<C>() - 2;
  const table = filter.at(tier.gramsAt);
  const shift = <u64>(64 - tier.gramBits);
  const mask = load<u64>(tier.gramMask);
  const mixer = load<u64>(tier.gramMask, MIXER);
  // Eight samples stand for eight strides, and so for as many bytes of marks as a stride has bytes.
  for (let at = from, mark = marks; at < to; at += stride * 8, mark += stride) {
    assertInText(at, <i32>stride * 8 + 8);
    assertInScratch(mark, 8);
    let bits = lookUp(table, (load<u64>(at, stride * 8 - 1) & mask) * mixer, shift);
    bits = (bits << stride) + lookUp(table, (load<u64>(at, stride * 7 - 1) & mask) * mixer, shift);
    bits = (bits << stride) + lookUp(table, (load<u64>(at, stride * 6 - 1) & mask) * mixer, shift);
    bits = (bits << stride) + lookUp(table, (load<u64>(at, stride * 5 - 1) & mask) * mixer, shift);
    bits = (bits << stride) + lookUp(table, (load<u64>(at, stride * 4 - 1) & mask) * mixer, shift);
    bits = (bits << stride) + lookUp(table, (load<u64>(at, stride * 3 - 1) & mask) * mixer, shift);
    bits = (bits << stride) + lookUp(table, (load<u64>(at, stride * 2 - 1) & mask) * mixer, shift);
    bits = (bits << stride) + lookUp(table, (load<u64>(at, stride * 1 - 1) & mask) * mixer, shift);
    store<u64>(mark, bits);
  }
}

/** The same for any gram, stride and unit. */
function markAnyhow(filter: Filter, tier: Tier, from: usize, to: usize, marks: usize): void {
  const table = filter.at(tier.gramsAt);
  const shift = <u64>(64 - tier.gramBits);
  const stride = <usize>tier.stride;
  const units = stride / filter.unitBytes;
  const scale = (<u64>1) << units;
  const lowMask = load<u64>(tier.gramMask);
  const highMask = load<u64>(tier.gramMask, 8);
  const isLong = tier.gramLength > 8;
  for (
    let first = from - filter.unitBytes, mark = marks;
    first + filter.unitBytes < to;
    first += stride * 8, mark += units
  ) {
    assertInText(first + stride, <i32>stride * 7 + 16);
    assertInScratch(mark, 8);
    let bits: u64 = 0;
    for (let at = first + stride * 8; at > first; at -= stride * 2) {
      const later = isLong ? hashMasked(at, lowMask, highMask) : (load<u64>(at) & lowMask) * LOW_MIXER;
      const earlier = isLong
        ? hashMasked(at - stride, lowMask, highMask)
        : (load<u64>(at - stride) & lowMask) * LOW_MIXER;
      bits = (bits * scale + lookUp(table, later, shift)) * scale + lookUp(table, earlier, shift);
    }
    store<u64>(mark, bits);
  }
}

/** Writes to `marks` a bit for each unit in [from, to) and a few more, which is set where a key may start. */
export function markBySamples(filter: Filter, tier: Tier, from: usize, to: usize, marks: usize): void {
  const stride = tier.gramLength <= 8 && filter.unitBytes === 1 ? tier.stride : 0;
  if (stride === 1) markAtStride<u8, u8, u8>(filter, tier, from, to, marks);
  else if (stride === 2) markAtStride<u16, u8, u8>(filter, tier, from, to, marks);
  else if (stride === 3) markAtStride<u16, u16, u8>(filter, tier, from, to, marks);
  else if (stride === 4) markAtStride<u32, u8, u8>(filter, tier, from, to, marks);
  else if (stride === 5) markAtStride<u32, u16, u8>(filter, tier, from, to, marks);
  else if (stride === 6) markAtStride<u32, u16, u16>(filter, tier, from, to, marks);
  else if (stride === 7) markAtStride<u32, u32, u8>(filter, tier, from, to, marks);
  else if (stride === 8) markAtStride<u32, u32, u16>(filter, tier, from, to, marks);
  else markAnyhow(filter, tier, from, to, marks);
}
