import {
  FILTER_FINGERPRINT,
  FILTER_FINGERPRINT_OFFSETS,
  FILTER_HAS_FINGERPRINT,
  FILTER_NIBBLE_MASK,
} from '../../../assembly/set/layout';

const BUCKETS = 8;
const OFFSETS = 4;
const MAX_SPAN = 16;
const HIGH_NIBBLES = OFFSETS * 16;

/** Whether a byte is worth testing. UTF-8 lead bytes, UTF-16 high bytes and spaces are too common to be. */
function isWorthTesting(byte: number | undefined): boolean {
  return byte !== undefined && byte < 0xc0 && byte >= 9 && byte !== 0x20;
}

/** Writes the tables of assembly/set/fingerprint.ts. `caseBits` has, for each byte, the bits in which its cases differ. */
export function writeFingerprint(filter: Int32Array, needles: readonly Uint8Array[], caseBits: Uint8Array): void {
  // A needle that is too short for an offset accepts any byte there, so those that every needle has come first.
  const shortest = Math.min(...needles.map((needle) => needle.length));
  const worthAt = (offset: number): number =>
    offset < shortest ? needles.filter((needle) => isWorthTesting(needle[offset])).length : -offset;
  const offsets = Array.from({ length: MAX_SPAN }, (_, offset) => offset).sort(
    (left, right) => worthAt(right) - worthAt(left),
  );
  // Needles that are alike share a bucket, which then accepts few bytes.
  const sorted = [...needles].sort(
    (left, right) => Math.min(left.length, OFFSETS) - Math.min(right.length, OFFSETS) || left[0] - right[0],
  );
  const nibbles = new Uint8Array(filter.buffer, FILTER_FINGERPRINT);
  filter[FILTER_HAS_FINGERPRINT] = 1;
  filter[FILTER_NIBBLE_MASK] = 15;
  filter.set(offsets.slice(0, OFFSETS), FILTER_FINGERPRINT_OFFSETS);
  sorted.forEach((needle, rank) => {
    const bucket = 1 << Math.floor((rank * BUCKETS) / sorted.length);
    for (let slot = 0; slot < OFFSETS; slot++) {
      const byte: number | undefined = needle[offsets[slot]];
      for (let nibble = 0; nibble < 16; nibble++) {
        if (byte === undefined || nibble === (byte & 15)) nibbles[slot * 16 + nibble] |= bucket;
      }
    }
    const first = needle[offsets[0]];
    nibbles[HIGH_NIBBLES + (first >> 4)] |= bucket;
    nibbles[HIGH_NIBBLES + ((first ^ caseBits[first]) >> 4)] |= bucket;
  });
}
