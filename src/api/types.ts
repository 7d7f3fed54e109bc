// The interfaces of compiled needles and sets, with the documentation that users see in their editors.

import type { SetHits, SetMatch } from '../common/matches';
import type { ScannerOptions, SearchOptions } from '../common/options';
import type { Bytes, Haystack, Needle } from '../common/text';

/** Whatever a stream or file function searches for: a needle, or what `compile` or `compileSet` returned. */
export type Pattern = Needle | Matcher | MatcherSet;

/**
 * A compiled needle, from `compile`. It keeps its own copy of the needle and needs no disposing.
 *
 * Offsets count bytes in bytes, and UTF-16 code units in a string. Every method throws a TypeError for an argument of the
 * wrong type, and a RangeError for an option that is out of range.
 */
export interface Matcher {
  /**
   * Finds the first match.
   * @param from Where to start, as for the haystack's own `indexOf`; or the options of a search.
   * @returns Its offset, or -1.
   * @example compile('an').indexOf('banana', 2); // 3
   */
  indexOf(haystack: Haystack, from?: number | SearchOptions): number;
  /**
   * Finds the last occurrence, whether or not it overlaps an earlier one.
   * @param from The last offset to try, as for the haystack's own `lastIndexOf`; or the options of a search.
   * @returns Its offset, or -1.
   */
  lastIndexOf(haystack: Haystack, from?: number | SearchOptions): number;
  /**
   * Says whether there is a match.
   * @param from Where to start, as for the haystack's own `indexOf`; or the options of a search.
   */
  includes(haystack: Haystack, from?: number | SearchOptions): boolean;
  /**
   * Counts the matches.
   * @example compile('aa').count('aaaa', { overlapping: true }); // 3
   */
  count(haystack: Haystack, options?: SearchOptions): number;
  /**
   * Finds all matches at once.
   * @returns Their offsets, ascending.
   * @throws {RangeError} past 2^28 results; use `matches` there.
   */
  findAll(haystack: Haystack, options?: SearchOptions): Float64Array;
  /**
   * Finds matches as they are asked for.
   * @returns Their offsets, ascending.
   * @example for (const offset of compile('a').matches('banana')) console.log(offset);
   */
  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<number>;
  /**
   * Replaces each match. `$` in the replacement is plain text.
   * @returns A new string.
   * @throws {RangeError} for an empty needle or `overlapping`.
   * @example compile('cat').replaceAll('a cat', 'dog'); // 'a dog'
   */
  replaceAll(haystack: string, replacement: string, options?: SearchOptions): string;
  /** Replaces each match, and returns new bytes. A string replacement is encoded as the haystack is. */
  replaceAll(haystack: Bytes, replacement: string | Bytes, options?: SearchOptions): Uint8Array;
  /** Replaces each match. The result is a string for a string, and bytes for bytes. */
  replaceAll(haystack: Haystack, replacement: string | Bytes, options?: SearchOptions): string | Uint8Array;
  /**
   * Cuts the haystack at each match.
   * @returns The pieces between the matches.
   * @throws {RangeError} for an empty needle or `overlapping`.
   * @example compile(',').split('a,b,c', { limit: 1 }); // ['a', 'b,c']
   */
  split(haystack: string, options?: SearchOptions): string[];
  /** Cuts bytes at each match. The pieces are views of the haystack, not copies. */
  split(haystack: Bytes, options?: SearchOptions): Uint8Array[];
  /** Cuts the haystack at each match. The pieces are strings for a string, and views for bytes. */
  split(haystack: Haystack, options?: SearchOptions): string[] | Uint8Array[];
  /**
   * Starts a search of text that arrives in chunks.
   * @throws {RangeError} for an empty needle.
   * @example const scanner = compile('cat').scanner(); scanner.push('a c'); scanner.push('at'); // Float64Array [2]
   */
  scanner(options?: ScannerOptions): Scanner;
}

/** A search for a needle in text that arrives in chunks. The matches do not depend on where the chunks are cut. */
export interface Scanner {
  /**
   * Searches the next chunk, which may be reused afterwards.
   * @returns The offsets, from the stream's start, of the matches that end in this chunk.
   * @throws {TypeError} if strings and bytes are mixed.
   */
  push(chunk: Haystack): Float64Array;
  /** The length of all that has been pushed. */
  readonly position: number;
  /** Forgets what has been pushed, and begins a new stream. */
  reset(): void;
}

/**
 * Compiled needles, from `compileSet`, which are searched for in one pass. Where matches overlap the leftmost wins, then
 * the longest, then the first listed; the option `overlapping` gives them all.
 */
export interface MatcherSet {
  /** Says whether any needle matches. */
  includes(haystack: Haystack, options?: SearchOptions): boolean;
  /** Counts the matches of all the needles together. */
  count(haystack: Haystack, options?: SearchOptions): number;
  /**
   * Counts the matches of each needle.
   * @returns The counts, in the order in which the needles were listed.
   * @example compileSet(['he', 'she']).countEach('she, he, she'); // Float64Array [1, 2]
   */
  countEach(haystack: Haystack, options?: SearchOptions): Float64Array;
  /**
   * Finds all matches at once.
   * @returns Their offsets and needles, in order. Overlapping matches are ordered by end, then start.
   * @throws {RangeError} past 2^28 results; use `matches` there.
   */
  findAll(haystack: Haystack, options?: SearchOptions): SetHits;
  /**
   * Finds matches as they are asked for, in the order of `findAll`.
   * @example for (const { needle, start, end } of set.matches(text)) console.log(needle, text.slice(start, end));
   */
  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<SetMatch>;
  /**
   * Replaces each match, in one pass. `$` in a replacement is plain text.
   * @param replacements One for each needle, in the order in which they were listed.
   * @returns A new string.
   * @throws {RangeError} unless there is one replacement for each needle.
   * @example compileSet(['cat', 'dog']).replaceAll('cat, dog', ['dog', 'cat']); // 'dog, cat'
   */
  replaceAll(haystack: string, replacements: readonly string[]): string;
  /** Replaces each match, and returns new bytes. String replacements are encoded as the haystack is. */
  replaceAll(haystack: Bytes, replacements: readonly (string | Bytes)[]): Uint8Array;
  /** Replaces each match. The result is a string for a string, and bytes for bytes. */
  replaceAll(haystack: Haystack, replacements: readonly (string | Bytes)[]): string | Uint8Array;
  /** Starts a search of text that arrives in chunks. */
  scanner(options?: ScannerOptions): SetScanner;
}

/** A search for a set in text that arrives in chunks. The matches do not depend on where the chunks are cut. */
export interface SetScanner {
  /**
   * Searches the next chunk, which may be reused afterwards.
   * @returns The matches that no later text can change, with offsets from the stream's start.
   * @throws {TypeError} if strings and bytes are mixed.
   */
  push(chunk: Haystack): SetHits;
  /**
   * Ends the stream. The scanner is then ready for a new one.
   * @returns The matches that were still held back.
   */
  end(): SetHits;
}
