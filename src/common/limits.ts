// How large a needle and a set may be.

import { overLimit } from './errors';

export const MAX_NEEDLE_BYTES: number = 16 * 1024 * 1024;
export const MAX_SET_BYTES: number = 64 * 1024 * 1024;
const MAX_SET_NEEDLES = 4_000_000;
/** Programs rely on a set of this size having any number of needles, such as 2^22 addresses of four bytes. */
const ANY_COUNT_BYTES = 16 * 1024 * 1024;
/** No encoding takes more bytes than this for a UTF-16 code unit. */
export const MAX_BYTES_PER_UNIT = 3;

function tooLarge(rule: string, call: string | undefined): RangeError {
  return overLimit(call ? `${rule} for ${call}` : rule);
}

/** `call` is the function that the user called. The command names none. */
export function assertNeedleSize(size: number, name: string, call?: string): void {
  if (size > MAX_NEEDLE_BYTES) throw tooLarge(`${name} must be 16 MiB at most`, call);
}

/** `size` is the least that the needles can take in all. */
export function assertSetSize(count: number, size: number, call?: string): void {
  if (count > MAX_SET_NEEDLES && size > ANY_COUNT_BYTES) throw tooLarge('needles must be 4 million at most', call);
  if (size > MAX_SET_BYTES) throw tooLarge('needles must be 64 MiB at most in all', call);
}
