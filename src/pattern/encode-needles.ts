// Turns needles into the bytes that a kernel looks for, which depend on the kind of haystack and its encoding.

import { type Encoding, encode, isAllBelow, unitBytesOf, utf8Length } from '../common/encoding';
import { createHeldText } from '../common/held-text';
import type { CheckedCompileOptions } from '../common/options';
import { isLowSurrogate, NO_BYTES, type Sequence } from '../common/text';
import type { EncodedNeedle, EncodedSet, JoinedNeedles } from '../engine/types';
import { asciiCaseMap, recaseNeedles } from './ignore-case';
import type { NeedleList } from './needle-list';

/**
 * A string is searched at one byte for each code unit if its needles allow it. Every unit above 0xff then becomes 0xff, so
 * a needle that holds 0xff or above needs two bytes. Ignoring case, so does the micro sign, whose capital is wide.
 */
export function encodingForStrings(needles: Sequence | undefined, ignoreCase: boolean): Encoding {
  if (typeof needles !== 'string') throw new TypeError('needle must be a string when the haystack is a string');
  return !isAllBelow(needles, 0xff) || (ignoreCase && needles.includes('\u00b5')) ? 'utf16le' : 'latin1';
}

export function encodeNeedle(
  needle: Sequence,
  forStrings: boolean,
  options: CheckedCompileOptions,
): EncodedNeedle & { readonly unitBytes: number } {
  const { ignoreCase } = options;
  const encoding = forStrings ? encodingForStrings(needle, ignoreCase) : options.encoding;
  // Recasing rewrites the bytes in place, so a needle that is given as bytes is copied first.
  const bytes = ignoreCase && typeof needle !== 'string' ? needle.slice() : encode(needle, encoding, 'needle');
  const unitBytes = unitBytesOf(encoding);
  const caseMap = ignoreCase ? recaseNeedles([needle], bytes, [0, bytes.length], encoding) : undefined;
  return { bytes, unitBytes, shift: forStrings ? unitBytes - 1 : 0, caseMap };
}

/** Such a needle could form a surrogate pair with the one before it, if the two were encoded together. */
function anyStartsWithLowSurrogate({ strings, stringBounds }: NeedleList): boolean {
  return stringBounds.some((bound) => isLowSurrogate(strings.charCodeAt(bound)));
}

function joinOneByOne(needles: NeedleList, encoding: Encoding): JoinedNeedles {
  const bounds = new Uint32Array(needles.length + 1);
  const joined = createHeldText(NO_BYTES);
  let count = 0;
  for (const needle of needles) {
    const bytes = encode(needle, encoding, 'needle');
    joined.append(bytes, 0, bytes.length);
    bounds[++count] = joined.length;
  }
  return { bytes: joined.take(joined.length) as Uint8Array, bounds };
}

/** Encodes all the strings by one call, and works out where each has come to lie. */
function joinAtOnce({ strings, stringBounds }: NeedleList, encoding: Encoding): JoinedNeedles {
  const bytes = encode(strings, encoding, 'needle');
  if (bytes.length === strings.length) return { bytes, bounds: stringBounds };
  const bounds = new Uint32Array(stringBounds.length);
  for (let needle = 1; needle < bounds.length; needle++) {
    const to = stringBounds[needle];
    bounds[needle] =
      encoding === 'utf8' ? bounds[needle - 1] + utf8Length(strings, stringBounds[needle - 1], to) : to * 2;
  }
  return { bytes, bounds };
}

function longestOf(bounds: Uint32Array): number {
  let longest = 0;
  for (let needle = 1; needle < bounds.length; needle++)
    longest = Math.max(longest, bounds[needle] - bounds[needle - 1]);
  return longest;
}

/** A list of ASCII strings. Its bytes are the same in UTF-8, in Latin-1 and in a narrowed string. */
export function encodeAsciiSet(
  { strings, stringBounds: bounds, longest }: NeedleList,
  ignoreCase: boolean,
): EncodedSet {
  const bytes = ignoreCase ? strings.toLowerCase() : strings;
  return {
    bytes,
    bounds,
    longest,
    encoding: 'latin1',
    shift: 0,
    caseMap: ignoreCase ? asciiCaseMap() : undefined,
  };
}

export function encodeSet(needles: NeedleList, encoding: Encoding, shift: number, ignoreCase: boolean): EncodedSet {
  const isOneText = needles.isAllStrings && !anyStartsWithLowSurrogate(needles);
  const { bytes, bounds } = isOneText ? joinAtOnce(needles, encoding) : joinOneByOne(needles, encoding);
  const caseMap = ignoreCase
    ? recaseNeedles(isOneText ? [needles.strings] : needles, bytes, bounds, encoding)
    : undefined;
  return { bytes, bounds, longest: longestOf(bounds), encoding, shift, caseMap };
}
