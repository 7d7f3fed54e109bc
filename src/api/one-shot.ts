// The five calls that take a haystack and a needle, and need no `compile`.

import { TAKES, warnOfIgnoredOptions } from '../common/option-warnings';
import { type CompileOptions, checkCompileOptions, isSameCompileOptions, type Options } from '../common/options';
import type { Haystack, Needle, Sequence } from '../common/text';
import { countMatches, findAllMatches } from '../scan/find';
import { needlePattern } from '../scan/needle-pattern';
import { type CompiledPattern, patternInside, toNeedle } from '../scan/pattern';
import { firstIndex, isOptions, lastIndex, runJob } from './calls';

/**
 * Finds the first match of a needle.
 * @param haystack A string, or bytes of any kind.
 * @param needle A string, bytes, or one byte as a number. A string haystack takes only a string.
 * @param from Where to start, as for the haystack's own `indexOf`; or options.
 * @returns The match's offset, in bytes or in a string's UTF-16 code units; or -1.
 * @throws {TypeError} for an argument of the wrong type.
 * @throws {RangeError} for an option out of range, or a needle that the encoding cannot hold.
 * @example indexOf('a cat', 'cat'); // 2
 */
export function indexOf(haystack: Haystack, needle: Needle, from?: number | null | Options): number {
  return firstIndex(compileOrReuse('indexOf', needle, isOptions(from) ? from : undefined), haystack, from);
}

/**
 * Finds the last occurrence of a needle, whether or not it overlaps an earlier one.
 * @param haystack A string, or bytes of any kind.
 * @param needle A string, bytes, or one byte as a number. A string haystack takes only a string.
 * @param from The last offset to try, as for the haystack's own `lastIndexOf`; or options.
 * @returns Its offset, in bytes or in a string's UTF-16 code units; or -1.
 * @throws {TypeError | RangeError} as {@link indexOf} does.
 * @example lastIndexOf('a cat, a cat', 'cat'); // 9
 */
export function lastIndexOf(haystack: Haystack, needle: Needle, from?: number | null | Options): number {
  return lastIndex(compileOrReuse('lastIndexOf', needle, isOptions(from) ? from : undefined), haystack, from);
}

/**
 * Says whether a needle occurs.
 * @param haystack A string, or bytes of any kind.
 * @param needle A string, bytes, or one byte as a number. A string haystack takes only a string.
 * @param from Where to start, as for the haystack's own `indexOf`; or options.
 * @throws {TypeError | RangeError} as {@link indexOf} does.
 * @example includes('a cat', 'CAT', { ignoreCase: true }); // true
 */
export function includes(haystack: Haystack, needle: Needle, from?: number | null | Options): boolean {
  return firstIndex(compileOrReuse('includes', needle, isOptions(from) ? from : undefined), haystack, from) >= 0;
}

/**
 * Counts the matches of a needle.
 * @param haystack A string, or bytes of any kind.
 * @param needle A string, bytes, or one byte as a number. A string haystack takes only a string.
 * @throws {TypeError | RangeError} as {@link indexOf} does.
 * @example count('aaaa', 'aa', { overlapping: true }); // 3
 */
export function count(haystack: Haystack, needle: Needle, options?: Options): number {
  return runJob(countMatches, compileOrReuse('count', needle, options), haystack, options);
}

/**
 * Finds all matches of a needle.
 * @param haystack A string, or bytes of any kind.
 * @param needle A string, bytes, or one byte as a number. A string haystack takes only a string.
 * @returns Their offsets, ascending, in bytes or in a string's UTF-16 code units.
 * @throws {TypeError | RangeError} as {@link indexOf} does, and a RangeError past 2^28 results.
 * @example findAll('banana', 'a'); // Float64Array [1, 3, 5]
 */
export function findAll(haystack: Haystack, needle: Needle, options?: Options): Float64Array {
  return runJob(findAllMatches, compileOrReuse('findAll', needle, options), haystack, options) as Float64Array;
}

/** Calls in a loop repeat their needles, so the last few short ones stay compiled. */
const RECENT_COUNT = 8;
const MAX_RECENT_LENGTH = 256;

const recent: CompiledPattern[] = [];
let oldest = 0;

/** Empties the cache, so that calls after `init` use the new backend. */
export function forgetRecentNeedles(): void {
  recent.length = 0;
  oldest = 0;
}

function isSameText(left: Sequence, right: Sequence): boolean {
  if (typeof left === 'string' || typeof right === 'string') return left === right;
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

function compiledInPlaceOfNeedle(call: string, { isSet }: CompiledPattern): TypeError {
  const kind = isSet ? 'set' : 'matcher';
  const method = isSet && (call === 'indexOf' || call === 'lastIndexOf') ? 'findAll' : call;
  return new TypeError(
    `needle must be a string, bytes or a number; got a ${kind}, so call its method: ${kind}.${method}(haystack)`,
  );
}

/** `call` is the name of the function that the user called. */
function compileOrReuse(call: string, needle: Needle, options: CompileOptions | undefined): CompiledPattern {
  const given = typeof needle === 'string' || needle instanceof Uint8Array ? undefined : patternInside(needle);
  if (given) throw compiledInPlaceOfNeedle(call, given);
  if (options !== undefined) warnOfIgnoredOptions(options, TAKES.oneShot, call);
  const text = toNeedle(needle);
  const checked = checkCompileOptions(options);
  if (text.length > MAX_RECENT_LENGTH) return needlePattern(text, checked, call);
  for (const known of recent) {
    if (isSameText(known.first as Sequence, text) && isSameCompileOptions(known.options, checked)) return known;
  }
  const fresh = needlePattern(text, checked, call);
  recent[oldest] = fresh;
  oldest = (oldest + 1) % RECENT_COUNT;
  return fresh;
}
