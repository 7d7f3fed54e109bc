import type { Text } from '../engine/types';
import { CompiledNeedle, toNeedleText } from './compiled-needle';
import { countMatches, findAllMatches, runSearch } from './find';
import { firstIndex, isOptions, lastIndex } from './locate';
import { type Settings, settingsOf } from './options';
import type { Haystack, Needle, Options } from './types';

/** Calls in a loop repeat their needles, so the last few short ones stay compiled. */
const RECENT_COUNT = 8;
const MAX_RECENT_LENGTH = 256;

const recent: CompiledNeedle[] = [];
let oldest = 0;

/** They stay on the backend that they began on, which `init` may have changed. */
export function forgetRecentNeedles(): void {
  recent.length = 0;
  oldest = 0;
}

function isSameText(left: Text, right: Text): boolean {
  if (typeof left === 'string' || typeof right === 'string') return left === right;
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

function isSameSettings(left: Settings, right: Settings): boolean {
  return left.ignoreCase === right.ignoreCase && left.encoding === right.encoding && left.backend === right.backend;
}

function compiled(needle: Needle, options: Options | undefined): CompiledNeedle {
  const source = toNeedleText(needle);
  const settings = settingsOf(options);
  if (source.length > MAX_RECENT_LENGTH) return new CompiledNeedle(source, settings);
  for (const known of recent) {
    if (isSameText(known.source, source) && isSameSettings(known.settings, settings)) return known;
  }
  // A slice of a string keeps the whole of it alive; slicing a fresh concatenation does not.
  const fresh = new CompiledNeedle(typeof source === 'string' ? ` ${source}`.slice(1) : source, settings);
  recent[oldest] = fresh;
  oldest = (oldest + 1) % RECENT_COUNT;
  return fresh;
}

/**
 * The offset of the first match, or -1. A number as `from` means what it does to the haystack's own `indexOf`.
 * @example indexOf('a cat', 'cat'); // 2
 * @throws {TypeError} for a byte needle in a string, or an argument of the wrong type.
 * @throws {RangeError} for an option out of range, or a needle that the encoding cannot hold.
 */
export function indexOf(haystack: Haystack, needle: Needle, from?: number | Options): number {
  return firstIndex(compiled(needle, isOptions(from) ? from : undefined), haystack, from);
}

/**
 * The offset of the last match, or -1. A number as `from` means what it does to the haystack's own `lastIndexOf`.
 * @example lastIndexOf('a cat, a cat', 'cat'); // 9
 * @throws as `indexOf` does.
 */
export function lastIndexOf(haystack: Haystack, needle: Needle, from?: number | Options): number {
  return lastIndex(compiled(needle, isOptions(from) ? from : undefined), haystack, from);
}

/**
 * Whether there is a match.
 * @example includes('a cat', 'CAT', { ignoreCase: true }); // true
 * @throws as `indexOf` does.
 */
export function includes(haystack: Haystack, needle: Needle, from?: number | Options): boolean {
  return indexOf(haystack, needle, from) >= 0;
}

/**
 * The number of matches.
 * @example count('aaaa', 'aa', { overlapping: true }); // 3
 * @throws as `indexOf` does.
 */
export function count(haystack: Haystack, needle: Needle, options?: Options): number {
  return runSearch(countMatches, compiled(needle, options), haystack, options);
}

/**
 * The offsets of all matches, ascending.
 * @example findAll('banana', 'a'); // Float64Array [1, 3, 5]
 * @throws as `indexOf` does, and a RangeError past 2^28 results.
 */
export function findAll(haystack: Haystack, needle: Needle, options?: Options): Float64Array {
  return runSearch(findAllMatches, compiled(needle, options), haystack, options);
}
