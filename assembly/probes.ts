import { Needle } from './needle';

const MAX_PROBES = 6;
/** One more probe costs as much as one false candidate in this many bytes. */
const BYTES_PER_MISS = 1024;
/** A burst of two dozen misses is forgiven: it says little about the text as a whole. */
const MAX_DEBT = 24 * BYTES_PER_MISS;
/** Swapping a probe is free and adding one is not, so this many swaps are tried first. */
const FREE_SWAPS = 3;
/** On some text no probes will do, and learning then costs more than the misses. */
const MAX_SWAPS = 12;
const MIN_SAMPLE_BYTES = 128;
const SAMPLE_BYTES = 2048;
/** Probes only ever grow in number, so they start afresh now and then in case the text has changed. */
const RESET_BYTES = 8 << 20;
/** The first guess looks no further, so that a one-off search with a long needle starts at once. */
const GUESS_SPAN = 32;

/** A guess, before any text is seen. UTF-8 lead bytes and UTF-16 high bytes are as common as spaces. */
function commonness(byte: u32): i32 {
  if (byte === 0x20 || byte < 9 || byte >= 0xc0) return 4;
  const letter = byte - 0x61;
  // One bit for each of a, e, i, n, o, r, s and t.
  if (letter < 26) return 2 + ((0xe6111 >> letter) & 1);
  return byte >= 0x80 || byte - 0x30 < 10 ? 1 : 0;
}

function probeEveryByte(needle: Needle): void {
  for (let index = 0; index < MAX_PROBES; index++) needle.setProbe(index, min(index, needle.length - 1));
  needle.probeCount = needle.length;
}

export function guessProbes(needle: Needle): void {
  needle.debt = 0;
  needle.swaps = 0;
  needle.untilReset = RESET_BYTES;
  needle.dense = 0;
  // This also gives the probes that are not in use an offset that is safe to load from.
  probeEveryByte(needle);
  if (needle.length <= 2) return;
  // Neighbours tend to occur together, so one probe comes from each half: the first of its rarest, or the last.
  const span = min(needle.length, GUESS_SPAN);
  for (let half = 0; half < 2; half++) {
    let least = i32.MAX_VALUE;
    for (let step = 0; step < span >> 1; step++) {
      const offset = half ? span - 1 - step : step;
      const rank = commonness(load<u8>(needle.bytes + offset));
      if (rank < least) needle.setProbe(half, offset);
      least = min(least, rank);
    }
  }
  needle.probeCount = 2;
}

/** What verifying a block has shown. */
export namespace evidence {
  export let misses: i32 = 0;
  /** The last false candidate differed from the needle at `failedAt` plus each bit set in `failedBits`. */
  export let failedAt: i32 = 0;
  export let failedBits: i32 = 0;
}

/** How often the needle's byte at this offset occurs at the start of a block. */
function frequency(needle: Needle, offset: usize, block: usize, size: i32): i32 {
  const ignored = needle.caseBits ? v128.load8_splat(needle.caseBits + offset) : i8x16.splat(0);
  const wanted = v128.or(v128.load8_splat(needle.bytes + offset), ignored);
  let count = 0;
  for (let position = 0; position < min(size, SAMPLE_BYTES); position += 16) {
    count += popcnt(i8x16.bitmask(i8x16.eq(v128.or(v128.load(block + position), ignored), wanted)));
  }
  return count;
}

/**
 * The offsets at which a false candidate failed are what tells this text from the needle, even where rarer bytes do
 * not because they occur together. The rarest of them replaces the commonest probe, or else joins the probes.
 */
function learnProbe(needle: Needle, block: usize, size: i32): void {
  let rarest = 0;
  let least = i32.MAX_VALUE;
  for (let bits = evidence.failedBits; bits; bits &= bits - 1) {
    const offset = evidence.failedAt + ctz(bits);
    const count = frequency(needle, offset, block, size);
    if (count <= least) {
      rarest = offset;
      least = count;
    }
  }
  let commonest = 0;
  let most = -1;
  for (let index = 0; index < needle.probeCount; index++) {
    const count = frequency(needle, needle.probe(index), block, size);
    if (count > most) {
      commonest = index;
      most = count;
    }
  }
  const swaps = needle.probeCount === MAX_PROBES || (least < most && needle.swaps < FREE_SWAPS);
  if (swaps) needle.swaps++;
  needle.setProbe(swaps ? commonest : needle.probeCount++, rarest);
}

/** Weighs a block's evidence, and says whether the probes changed. They always stay distinct. */
export function tuneProbes(needle: Needle, block: usize, size: i32, matches: i32): bool {
  needle.untilReset -= size;
  if (needle.untilReset < 0) {
    guessProbes(needle);
    return true;
  }
  // Probes that cover a short needle spare the verifying of its true matches too.
  const coverable = needle.length <= MAX_PROBES;
  const misses = evidence.misses;
  const wasted = coverable ? misses + (matches >> 3) : misses;
  needle.debt = max(0, min(MAX_DEBT, needle.debt + wasted * BYTES_PER_MISS - size));
  if (needle.debt < MAX_DEBT) return false;
  if (coverable && misses < matches) probeEveryByte(needle);
  else if (misses && size >= MIN_SAMPLE_BYTES && needle.swaps < MAX_SWAPS) learnProbe(needle, block, size);
  else return false;
  needle.debt = 0;
  return true;
}
