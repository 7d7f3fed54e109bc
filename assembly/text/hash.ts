// Hashes of short runs of bytes, and the tables that say whether a hash is among those of some needles.
//
// Such a table is a Bloom filter that needs one load: a hash picks a word and two bits in it. With a word for each two
// items, it says yes wrongly about twice in a hundred times.

/** Odd numbers. Multiplying by one mixes eight bytes into the top bits of the product. */
export const LOW_MIXER: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
export const HIGH_MIXER: u64 = ((<u64>0x2545f491) << 32) | 0x4f6cdd1d;

/** Hashes the bits of the 16 bytes at an address that the masks let through. */
export function hashMasked(address: usize, lowMask: u64, highMask: u64): u64 {
  return (load<u64>(address) & lowMask) * LOW_MIXER + (load<u64>(address, 8) & highMask) * HIGH_MIXER;
}

export function addToTable(table: usize, shift: u64, hash: u64): void {
  const word = table + ((<usize>(hash >> shift)) << 2);
  store<u32>(word, load<u32>(word) | (1 << (<u32>(hash >> 32))) | (1 << (<u32>(hash >> 37))));
}

/** 1 or 0. */
export function isInTable(table: usize, shift: u64, hash: u64): u32 {
  const word = load<u32>(table + ((<usize>(hash >> shift)) << 2));
  return (word >> <u32>(hash >> 32)) & (word >> <u32>(hash >> 37)) & 1;
}
