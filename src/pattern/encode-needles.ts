// Turns needles into the bytes that a kernel looks for, which depend on the kind of haystack and its encoding.

import { assertWithinNeedleLimit, isWithinNeedleLimit } from '../common/checks';
import { type Encoding, encode, encodeUtf8, isAllBelow, unitBytesOf } from '../common/encoding';
import { createHeldText } from '../common/held-text';
import type { CheckedCompileOptions } from '../common/options';
import { NO_BYTES, type Sequence } from '../common/text';
import type { EncodedSet } from '../engine/types';
import { foldNeedles } from './folding';

const MAX_BYTES_PER_UNIT = 3;

/** One needle in an array, or a set's NeedleList. */
export interface Needles extends Iterable<Sequence> {
  readonly length: number;
  at(index: number): Sequence | undefined;
}

/** Needles as the bytes that a kernel looks for, in one kind of haystack. */
export interface EncodedNeedles extends Omit<EncodedSet, 'bounds'> {
  readonly bounds: ArrayLike<number>;
  /** Matches start only at multiples of this many bytes. */
  readonly unitBytes: number;
}

/** Lays needles end to end in an encoding, in memory that may be written to. */
type Joiner = (encoding: Encoding) => Pick<EncodedNeedles, 'bytes' | 'bounds'>;

/**
 * A string is searched at one byte for each code unit if its needles allow it. Every unit above 0xff then becomes 0xff, so
 * a needle that holds 0xff or above needs two bytes. Ignoring case, so does the micro sign, whose capital is wide.
 */
function encodingForStrings(needles: Needles, ignoreCase: boolean): Encoding {
  let encoding: Encoding = 'latin1';
  for (const needle of needles) {
    if (typeof needle !== 'string') throw new TypeError('needle must be a string when the haystack is a string');
    if (!isAllBelow(needle, 0xff) || (ignoreCase && needle.includes('\u00b5'))) encoding = 'utf16le';
  }
  return encoding;
}

function encodeNeedles(
  needles: Needles,
  forStrings: boolean,
  options: CheckedCompileOptions,
  join: Joiner,
): EncodedNeedles {
  const { ignoreCase } = options;
  const encoding = forStrings ? encodingForStrings(needles, ignoreCase) : options.encoding;
  const { bytes, bounds } = join(encoding);
  const unitBytes = unitBytesOf(encoding);
  const folding = ignoreCase ? foldNeedles(needles, bytes, bounds, encoding) : undefined;
  return { bytes, bounds, unitBytes, shift: forStrings ? unitBytes - 1 : 0, folding };
}

export function encodeNeedle(needle: Sequence, forStrings: boolean, options: CheckedCompileOptions): EncodedNeedles {
  return encodeNeedles([needle], forStrings, options, (encoding) => {
    // Folding rewrites the bytes in place, so a needle that is given as bytes is copied first.
    const bytes =
      options.ignoreCase && typeof needle !== 'string' ? needle.slice() : encode(needle, encoding, 'needle');
    return { bytes, bounds: [0, bytes.length] };
  });
}

function encodedLength(needle: Sequence, encoding: Encoding): number {
  if (typeof needle !== 'string') return needle.length;
  return encoding === 'utf8' && !isAllBelow(needle, 0x80)
    ? encodeUtf8(needle).length
    : needle.length * unitBytesOf(encoding);
}

/** Checks the size of a needle, or of a whole set. Only text that could be over the limit is encoded to find out. */
export function assertNeedlesFit(needles: Needles, encoding: Encoding, name: string, call: string): void {
  let units = 0;
  for (const needle of needles) units += needle.length;
  if (isWithinNeedleLimit(units * MAX_BYTES_PER_UNIT)) return;
  assertWithinNeedleLimit(units, name, call);
  let size = 0;
  for (const needle of needles) size += encodedLength(needle, encoding);
  assertWithinNeedleLimit(size, name, call);
}

export function encodeSet(
  needles: Needles,
  forStrings: boolean,
  options: CheckedCompileOptions,
): EncodedNeedles & EncodedSet {
  const bounds = new Uint32Array(needles.length + 1);
  const encoded = encodeNeedles(needles, forStrings, options, (encoding) => {
    const joined = createHeldText(NO_BYTES);
    let count = 0;
    for (const needle of needles) {
      const bytes = encode(needle, encoding, 'needle');
      joined.append(bytes, 0, bytes.length);
      bounds[++count] = joined.length;
    }
    return { bytes: joined.take(joined.length) as Uint8Array, bounds };
  });
  return { ...encoded, bounds };
}
