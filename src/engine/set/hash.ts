// The hash of assembly/set/hash.ts, for building the filter's tables.

import { GRAM_BITS } from '../../../assembly/set/layout';

/** Only these bits of each byte go into a gram. That ignores case, and leaves 32 values for a byte that can be anything. */
export const GRAM_BYTE_MASK = 0x1f;
/** The low and high halves of the 64-bit multiplier. */
export const MIXER: readonly number[] = [0x4f6cdd1d, 0x2545f491];

const digest = new Int32Array(2);

/** Up to 16 bytes packed into two words, which are valid until the next call. Up to 8 bytes, that is also their gram. */
export function digestOf(bytes: Uint8Array, at: number, length: number): Int32Array {
  digest[0] = 0;
  digest[1] = 0;
  for (let index = 0; index < length; index++) {
    const bits = index < 8 ? bytes[at + index] & GRAM_BYTE_MASK : (bytes[at + index] & 7) << 5;
    digest[(index >> 2) & 1] |= bits << ((index & 3) * 8);
  }
  return digest;
}

/** The high half of a digest's product with the mixer. Each step stays within the 53 bits that a number holds exactly. */
export function keyHash(bytes: Uint8Array, at: number, length: number): number {
  const words = digestOf(bytes, at, length);
  const low = words[0];
  const carry = Math.floor(((low >>> 16) * MIXER[0] + Math.floor(((low & 0xffff) * MIXER[0]) / 0x10000)) / 0x10000);
  return (carry + Math.imul(low, MIXER[1]) + Math.imul(words[1], MIXER[0])) >>> 0;
}

export function gramHash(bytes: Uint8Array, at: number, length: number): number {
  return keyHash(bytes, at, length) >>> (32 - GRAM_BITS);
}
