import {
  SET_FINGERPRINT,
  SET_FINGERPRINT_OFFSETS,
  SET_FINGERPRINT_SPAN,
  SET_NIBBLE_MASK,
} from '../../../assembly/layout';
import type { EncodedSet } from '../types';

const BUCKETS = 8;
const OFFSETS = 4;
const MAX_SPAN = 16;
/** With more needles a bucket accepts so many nibbles that the automaton is quicker alone. */
const MAX_NEEDLES = 24;

/** Whether a byte is worth testing. UTF-8 lead bytes, UTF-16 high bytes and spaces are too common: they score 0. */
function worth(byte: number): number {
  return byte >= 0xc0 || byte < 9 || byte === 0x20 ? 0 : 1;
}

/** Writes the tables of assembly/set/fingerprint.ts. Neighbours in `order` are alike, so they share a bucket. */
export function writeFingerprint(
  image: Int32Array,
  { bytes, bounds }: EncodedSet,
  order: Uint32Array,
  classes: Uint8Array,
): void {
  if (order.length > MAX_NEEDLES) return;
  const reach = order.reduce((least, needle) => Math.min(least, bounds[needle + 1] - bounds[needle]), MAX_SPAN);
  const worthAt = (offset: number): number =>
    order.reduce((sum, needle) => sum + worth(bytes[bounds[needle] + offset]), 0);
  const offsets = Array.from({ length: reach }, (_, offset) => offset)
    .sort((left, right) => worthAt(right) - worthAt(left))
    .slice(0, OFFSETS);
  image[SET_FINGERPRINT_SPAN] = Math.max(...offsets) + 1;
  image[SET_NIBBLE_MASK] = 15;

  const nibbles = new Uint8Array(image.buffer, SET_FINGERPRINT);
  for (let slot = 0; slot < OFFSETS; slot++) {
    const offset = offsets[slot % offsets.length];
    image[SET_FINGERPRINT_OFFSETS + slot] = offset;
    const bucketsOfClass = new Uint8Array(256);
    order.forEach((needle, rank) => {
      bucketsOfClass[classes[bytes[bounds[needle] + offset]]] |= 1 << Math.floor((rank * BUCKETS) / order.length);
    });
    classes.forEach((byteClass, byte) => {
      nibbles[slot * 16 + (byte & 15)] |= bucketsOfClass[byteClass];
      if (slot === 0) nibbles[OFFSETS * 16 + (byte >> 4)] |= bucketsOfClass[byteClass];
    });
  }
}
