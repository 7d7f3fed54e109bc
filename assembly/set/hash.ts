// The hash of grams and keys. src/engine/set/hash.ts computes the same when it builds the tables.

const EACH_BYTE: u64 = u64.MAX_VALUE / 255;

/** Packs 16 bytes into 8: five bits from each of the first eight, and three from each of the rest. Case is not among them. */
export function digestAt(address: usize): u64 {
  return (load<u64>(address) & (EACH_BYTE * 0x1f)) | ((load<u64>(address, 8) & (EACH_BYTE * 7)) << 5);
}

/** Hashes the bits that are in the mask, to 64 - `shift` bits. */
export function hash(bits: u64, mask: u64, mixer: u64, shift: u64): usize {
  return <usize>(((bits & mask) * mixer) >> shift);
}
