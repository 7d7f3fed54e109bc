import { assertWithinNeedleLimit, isWithinNeedleLimit } from '../common/checks';
import { type Encoding, encode, unitBytesOf } from '../common/encoding';
import type { CheckedCompileOptions } from '../common/options';
import type { Text } from '../common/text';
import type { TextForm } from '../engine/types';
import { foldNeedles } from './folding';

// A string is searched at one byte for each code unit if its needles allow it. Every unit above 0xff then becomes 0xff,
// so a needle that holds 0xff or above needs two bytes. Ignoring case, so does the micro sign, whose capital is wide.
const NEEDS_TWO_BYTES = /[\u00ff-\uffff]/;
const NEEDS_TWO_BYTES_IGNORING_CASE = /[\u00b5\u00ff-\uffff]/;
const MAX_BYTES_PER_UNIT = 3;

/** Needles as the bytes that a kernel looks for, in one kind of haystack. */
export interface EncodedNeedles extends TextForm {
  readonly encoded: readonly Uint8Array[];
  /** Matches start only at multiples of this many bytes. */
  readonly unitBytes: number;
}

function encodingForStrings(needles: readonly Text[], ignoreCase: boolean): Encoding {
  if (needles.some((needle) => typeof needle !== 'string')) {
    throw new TypeError('needle must be a string when the haystack is a string');
  }
  const wideUnit = ignoreCase ? NEEDS_TWO_BYTES_IGNORING_CASE : NEEDS_TWO_BYTES;
  return needles.some((needle) => wideUnit.test(needle as string)) ? 'utf16le' : 'latin1';
}

export function encodeNeedles(
  needles: readonly Text[],
  forStrings: boolean,
  options: CheckedCompileOptions,
): EncodedNeedles {
  const { ignoreCase } = options;
  const encoding = forStrings ? encodingForStrings(needles, ignoreCase) : options.encoding;
  // Folding rewrites the bytes in place, so a needle that is given as bytes is copied first.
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

function encodedLength(needle: Text, encoding: Encoding): number {
  if (typeof needle !== 'string') return needle.length;
  return encoding === 'utf8' ? new TextEncoder().encode(needle).length : needle.length * unitBytesOf(encoding);
}

/** Checks the size of a needle, or of a whole set. Only text that could be over the limit is encoded to find out. */
export function assertNeedlesFit(needles: readonly Text[], encoding: Encoding, name: string): void {
  let units = 0;
  for (const needle of needles) units += needle.length;
  if (isWithinNeedleLimit(units * MAX_BYTES_PER_UNIT)) return;
  let size = 0;
  for (const needle of needles) size += encodedLength(needle, encoding);
  assertWithinNeedleLimit(size, name);
}
