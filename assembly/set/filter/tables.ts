// The tables of a set's filter.
//
// The needles are divided by length into a few tiers, so that some short ones do not slow the search for all the rest. Each
// needle has a key: a stretch of it, as long as its tier says, that begins at its anchor. The filter finds the places where
// the text has some needle's key, and then compares the few needles that share it.

import { HIGH_MIXER, hashMasked } from '../../text/hash';

/** The tier's keys are found by sampling the text: see samples.ts. */
export const BY_SAMPLES = 0;
/** They are found with vectors: see fingerprint.ts. */
export const BY_FINGERPRINT = 1;
/** They are the needles' first words, and are looked for where the text's words start: see candidates.ts. */
export const BY_WORDS = 2;

/** They are looked for where the tier before has marked. That gives its longer needles longer keys, at no further pass. */
export const BY_EARLIER_MARKS = 3;

export const MAX_TIERS = 12;
/** Grams and keys are hashed by at most this many of their bytes. */
export const MAX_HASHED_BYTES = 16;
/** An entry has a byte for its anchor. */
export const MAX_ANCHOR = 254;
/** An entry's `tier` until it has one. */
export const NO_TIER: u8 = 0xff;

// The parts of the header after the fields of Filter.
/** MAX_HASHED_BYTES bytes with all bits set, then as many with none. A mask for any length is a stretch of these. */
export const MASKS = 96;
const TIERS = 128;
const TIER_BYTES = 144;

/** The needles of a range of lengths, and how their keys are found. */
@unmanaged
export class Tier {
  kind: i32;
  count: i32;
  shortest: i32;
  keyLength: i32;
  gramLength: i32;
  stride: i32;
  gramsAt: i32;
  gramBits: i32;
  keysAt: i32;
  keyShift: i32;

  /** For BY_FINGERPRINT: the offsets in a needle that are tested, a byte each. */
  get offsets(): usize {
    return changetype<usize>(this) + 40;
  }

  /** For BY_SAMPLES: the bits of 16 bytes that make up a gram. */
  get gramMask(): usize {
    return this.nibbles;
  }

  /** For BY_FINGERPRINT: six vectors. */
  get nibbles(): usize {
    return changetype<usize>(this) + 48;
  }
}

/** One needle. Those whose keys have the same head are chained together. A link is a needle's index plus one, or 0. */
@unmanaged
export class Entry {
  next: i32;
  /** The next needle with the very same bytes. Only the first of those is in a chain. */
  duplicate: i32;
  bytesAt: i32;
  length: u16;
  anchor: u8;
  tier: u8;
}

@unmanaged
export class Filter {
  count: i32;
  longest: i32;
  maxAnchor: i32;
  /** Matches, and so anchors and samples, lie only at multiples of this many bytes. */
  unitBytes: i32;
  caseMode: i32;
  isWholeWord: bool;
  tierCount: i32;
  entriesAt: i32;
  headsAt: i32;
  headShift: i32;
  /** Where a needle's key begins if there is room: past any beginning that many needles have in common. */
  firstAnchor: i32;
  /** What the first stages take for each byte of any text, in nanoseconds. */
  cost: f32;

  at(offset: i32): usize {
    return changetype<usize>(this) + offset;
  }

  tier(index: i32): Tier {
    return changetype<Tier>(this.at(TIERS + index * TIER_BYTES));
  }

  entry(needle: i32): Entry {
    return changetype<Entry>(this.at(this.entriesAt + needle * offsetof<Entry>()));
  }

  /** The address of the link to the first needle whose key may have this hash. */
  headOf(hash: u64): usize {
    return this.at(this.headsAt + ((<i32>(hash >> this.headShift)) << 2));
  }

  /** The address of two words that keep this many bytes of 16. */
  maskFor(length: i32): usize {
    return this.at(MASKS + MAX_HASHED_BYTES - min(length, MAX_HASHED_BYTES));
  }
}

/** A word may be longer than what is hashed of it, so its length is mixed in as well. */
export function keyHashOf(filter: Filter, address: usize, length: i32): u64 {
  const mask = filter.maskFor(length);
  return hashMasked(address, load<u64>(mask), load<u64>(mask, 8)) + <u64>length * HIGH_MIXER;
}
