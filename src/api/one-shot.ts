// The five calls that take a haystack and a needle, and need no `compile`.

import type { Options } from '../common/options';
import type { Haystack, Needle } from '../common/text';
import { countMatches, findAllMatches } from '../scan/find';
import { firstIndex, isOptions, lastIndex, runJob } from './calls';
import { compileOrReuse } from './recent-needles';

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
