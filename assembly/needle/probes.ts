// Chooses the probes: the bytes of the needle that the prefilter tests. It starts with a guess, and changes probes when
// too many of their candidates turn out not to be matches. Such a false candidate is called a miss.

import { assertInText } from '../bounds';
import { Needle } from './needle';

/** New probes are tried on a short block. The block then doubles each time that they are kept. */
export const FIRST_BLOCK_BYTES = 2048;
const MAX_PROBES = 6;
/** One more probe costs as much as one false candidate in this many bytes. */
const BYTES_PER_MISS = 1024;
/** Up to two dozen misses close together change nothing, since they say little about the text as a whole. */
const MAX_WASTE = 24 * BYTES_PER_MISS;
/** Each added probe slows the prefilter down, so this many replacements are tried before one is added. */
const FREE_SWAPS = 3;
/** On some text no choice of probes helps. After this many replacements, looking for better ones is given up. */
const MAX_SWAPS = 12;
const MIN_SAMPLE_BYTES = 128;
const SAMPLE_BYTES = 2048;
/** Probes only ever grow in number, so they start afresh now and then in case the text has changed. */
const BYTES_BETWEEN_GUESSES = 8 << 20;
/** After this much text it is worth taking the time to look for a byte so rare that it can be the only probe. */
const BYTES_BEFORE_SINGLE_PROBE = 512 << 10;
const RARITY_SAMPLE_BYTES = 8192;
const MAX_RARE_COUNT = 2;
/** The first guess looks no further, so that a one-off search with a long needle starts at once. */
const GUESS_SPAN = 32;

/** Guesses how common a byte is, from 0 to 4. UTF-8 lead bytes and UTF-16 high bytes are as common as spaces. */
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
  needle.waste = 0;
  needle.swaps = 0;
  needle.bytesUntilNewGuess = BYTES_BETWEEN_GUESSES;
  needle.dense = 0;
  needle.hasTriedSingleProbe = false;
  needle.blockBytes = FIRST_BLOCK_BYTES;
  // This also gives the probes that are not in use an offset that is safe to load from.
  probeEveryByte(needle);
  if (needle.length <= 2) return;
  // Neighbouring bytes tend to occur together, so take the rarest of each half, and on a tie the one further out.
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

/** How often the needle's byte at this offset occurs in the first `size` bytes of a block. */
function frequency(needle: Needle, offset: usize, block: usize, size: i32): i32 {
  const ignored = needle.caseBits ? v128.load8_splat(needle.caseBits + offset) : i8x16.splat(0);
  const wanted = v128.or(v128.load8_splat(needle.bytes + offset), ignored);
  let count = 0;
  for (let position = 0; position < size; position += 16) {
    assertInText(block + position, 16);
    count += popcnt(i8x16.bitmask(i8x16.eq(v128.or(v128.load(block + position), ignored), wanted)));
  }
  return count;
}

/**
 * Picks a new probe from the offsets at which the last miss differed from the needle, since any of them would have
 * rejected it. The rarest replaces the commonest probe, or else is added to the probes.
 */
function learnProbe(needle: Needle, block: usize, size: i32): void {
  let rarest = 0;
  let least = i32.MAX_VALUE;
  for (let bits = evidence.failedBits; bits; bits &= bits - 1) {
    const offset = evidence.failedAt + ctz(bits);
    const count = frequency(needle, offset, block, min(size, SAMPLE_BYTES));
    if (count <= least) {
      rarest = offset;
      least = count;
    }
  }
  let commonest = 0;
  let most = -1;
  for (let index = 0; index < needle.probeCount; index++) {
    const count = frequency(needle, needle.probe(index), block, min(size, SAMPLE_BYTES));
    if (count > most) {
      commonest = index;
      most = count;
    }
  }
  const swaps = needle.probeCount === MAX_PROBES || (least < most && needle.swaps < FREE_SWAPS);
  if (swaps) needle.swaps++;
  needle.setProbe(swaps ? commonest : needle.probeCount++, rarest);
}

/** Drops to one probe if the needle has a byte that is nearly absent from the block. The other probe stays in reserve. */
function trySingleProbe(needle: Needle, block: usize): void {
  needle.hasTriedSingleProbe = true;
  if (needle.probeCount !== 2 || needle.caseBits) return;
  let rarest = 0;
  let least = MAX_RARE_COUNT + 1;
  for (let offset = 0; offset < min(needle.length, GUESS_SPAN) && least > 0; offset++) {
    const count = frequency(needle, offset, block, RARITY_SAMPLE_BYTES);
    if (count < least) rarest = offset;
    least = min(least, count);
  }
  if (least > MAX_RARE_COUNT) return;
  if (<i32>needle.probe(1) === rarest) needle.setProbe(1, needle.probe(0));
  needle.setProbe(0, rarest);
  needle.probeCount = 1;
}

/** Changes the probes if a block's misses call for it, and returns whether it did. No two probes are ever the same. */
export function tuneProbes(needle: Needle, block: usize, size: i32, matches: i32): bool {
  needle.bytesUntilNewGuess -= size;
  if (needle.bytesUntilNewGuess < 0) {
    guessProbes(needle);
    return true;
  }
  const scanned = BYTES_BETWEEN_GUESSES - needle.bytesUntilNewGuess;
  if (scanned >= BYTES_BEFORE_SINGLE_PROBE && size >= RARITY_SAMPLE_BYTES && !needle.hasTriedSingleProbe) {
    trySingleProbe(needle, block);
    return false;
  }
  // If every byte of a short needle is a probe, even true matches need no verifying. So they count as waste too.
  const isShort = needle.length <= MAX_PROBES;
  const misses = evidence.misses;
  const wasted = isShort ? misses + (matches >> 3) : misses;
  needle.waste = max(0, min(MAX_WASTE, needle.waste + wasted * BYTES_PER_MISS - size));
  if (needle.waste < MAX_WASTE) return false;
  if (isShort && misses < matches) probeEveryByte(needle);
  else if (needle.probeCount === 1) needle.probeCount = 2;
  else if (misses && size >= MIN_SAMPLE_BYTES && needle.swaps < MAX_SWAPS) learnProbe(needle, block, size);
  else return false;
  needle.waste = 0;
  return true;
}
