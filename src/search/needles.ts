import type { Text, TextForm } from '../engine/types';
import { encode, unitBytesOf } from './encoding';
import { foldNeedles } from './folding';
import type { Settings } from './options';

const MAX_NEEDLE_BYTES = 16 * 1024 * 1024;

/** A narrowed string shows every wider unit as 0xff, so that value is out too. The micro sign's capital is wide. */
const NEEDS_WIDE = /[\u00ff-\uffff]/;
const NEEDS_WIDE_IGNORING_CASE = /[\u00b5\u00ff-\uffff]/;

/** Needles as the bytes that a kernel looks for, in one kind of haystack. */
export interface EncodedNeedles extends TextForm {
  readonly encoded: readonly Uint8Array[];
  /** Matches start only at multiples of this many bytes. */
  readonly unitBytes: number;
}

export function assertWithinLimit(size: number, name: string): void {
  if (size > MAX_NEEDLE_BYTES) throw new RangeError(`${name} must be 16 MiB at most`);
}

export function encodeNeedles(needles: readonly Text[], forStrings: boolean, settings: Settings): EncodedNeedles {
  const { ignoreCase } = settings;
  let { encoding } = settings;
  if (forStrings) {
    if (needles.some((needle) => typeof needle !== 'string')) {
      throw new TypeError('needle must be a string when the haystack is a string');
    }
    const needsWide = ignoreCase ? NEEDS_WIDE_IGNORING_CASE : NEEDS_WIDE;
    encoding = needles.some((needle) => needsWide.test(needle as string)) ? 'utf16le' : 'latin1';
  }
  // Folding rewrites the bytes, and a byte needle may be encoded again.
  const encoded = needles.map((needle) =>
    ignoreCase && typeof needle !== 'string' ? needle.slice() : encode(needle, encoding, 'needle'),
  );
  const unitBytes = unitBytesOf(encoding);
  return {
    encoded,
    unitBytes,
    shift: forStrings ? unitBytes - 1 : 0,
    folding: ignoreCase ? foldNeedles(needles, encoded, encoding) : undefined,
  };
}

/** Checks a needle, or a set in all, against the limit. Only text that could be over it is encoded to find out. */
export function assertNeedlesFit(needles: readonly Text[], { encoding }: Settings, name: string): void {
  let size = 0;
  for (const needle of needles) size += needle.length;
  if (size * 3 <= MAX_NEEDLE_BYTES) return;
  for (const needle of needles) {
    assertWithinLimit(size, name);
    if (typeof needle !== 'string') continue;
    size +=
      (encoding === 'utf8' ? new TextEncoder().encode(needle).length : needle.length * unitBytesOf(encoding)) -
      needle.length;
  }
  assertWithinLimit(size, name);
}
