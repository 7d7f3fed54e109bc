// The interfaces of compiled needles and sets, with the documentation that users see in their editors.

import type { Line, LinesOptions } from '../common/lines';
import type { SetHits, SetMatch } from '../common/matches';
import type { ScannerOptions, SearchOptions } from '../common/options';
import type { Bytes, Haystack, Needle } from '../common/text';

/** Whatever a stream or file function searches for: a needle, or what `compile` or `compileSet` returned. */
export type Pattern = Needle | Matcher | MatcherSet;

/**
 * What to put in the place of a match. `$` in it is plain text, and in bytes a string is encoded as the haystack is. A
 * function is given the matched text, which as bytes is valid only during the call, and where the match is.
 */
export type Replacement<Kind = string | Uint8Array> =
  string | Bytes | ((text: Kind, match: SetMatch) => string | Bytes);

/** Bytes in an ArrayBuffer of their own, as `Blob` wants them. Older TypeScript cannot spell `Uint8Array<ArrayBuffer>`. */
type NewBytes = ReturnType<Uint8Array['slice']>;

/** What a matcher and a set can both do. The type arguments are a set's lists of replacements, for strings and bytes. */
interface TextJobs<StringList, List> {
  /**
   * Replaces each match, in one pass. With `overlapping`, each run of matches that overlap is replaced once.
   * @param replacement A string, in which `$` is plain text, or a function of the match. A set also takes an array with
   *   one for each needle.
   * @returns A new string.
   * @throws {RangeError} for an empty needle, or an array of the wrong length.
   * @throws {TypeError} for `overlapping` with an array, or if the function returns the wrong kind.
   * @example compileSet(['cat', 'dog']).replaceAll('cat, dog', (text) => text.toUpperCase()); // 'CAT, DOG'
   */
  replaceAll(
    haystack: string,
    replacement: string | ((text: string, match: SetMatch) => string) | StringList,
    options?: SearchOptions,
  ): string;
  /** Replaces each match, and returns new bytes. A string replacement is encoded as the haystack is. */
  replaceAll(haystack: Bytes, replacement: Replacement<Uint8Array> | List, options?: SearchOptions): NewBytes;
  /** Replaces each match, for a replacement whose kind is not known. It must come to a string. */
  replaceAll(haystack: string, replacement: Replacement | StringList, options?: SearchOptions): string;
  /** Replaces each match. The result is a string for a string, and bytes for bytes. */
  replaceAll(haystack: Haystack, replacement: Replacement | List, options?: SearchOptions): string | NewBytes;
  /**
   * Starts replacing in text that arrives in chunks.
   * @typeParam Kind `string` or `Uint8Array`: what the chunks will be, and so what a replacement function is given.
   * @param replacement As for `replaceAll`.
   * @throws {RangeError | TypeError} as `replaceAll` does.
   * @example const mask = compile('key').replacer('***'); mask.push('a k') + mask.push('ey') + mask.end(); // 'a ***'
   */
  replacer<Kind extends string | Uint8Array = string | Uint8Array>(
    replacement: Replacement<Kind> | List,
    options?: ReplacerOptions,
  ): Replacer<Kind>;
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
   * Finds the lines in which a match starts, as they are asked for.
   * @returns Each such line once, in order.
   * @throws {RangeError} for an empty needle.
   * @example for (const { number, text } of compile('ERROR').lines(log)) console.log(number, text);
   */
  lines(haystack: Haystack, options?: LinesOptions): IterableIterator<Line>;
}

/**
 * A compiled needle, from `compile`. It keeps its own copy of the needle and needs no disposing.
 *
 * Offsets count bytes in bytes, and UTF-16 code units in a string. Every method throws a TypeError for an argument of the
 * wrong type, and a RangeError for an option that is out of range.
 */
export interface Matcher extends TextJobs<never, never> {
  /**
   * Finds the first match.
   * @param from Where to start, as for the haystack's own `indexOf`; or the options of a search.
   * @returns Its offset, or -1.
   * @example compile('an').indexOf('banana', 2); // 3
   */
  indexOf(haystack: Haystack, from?: number | null | SearchOptions): number;
  /**
   * Finds the last occurrence, whether or not it overlaps an earlier one.
   * @param from The last offset to try, as for the haystack's own `lastIndexOf`; or the options of a search.
   * @returns Its offset, or -1.
   */
  lastIndexOf(haystack: Haystack, from?: number | null | SearchOptions): number;
  /**
   * Says whether there is a match.
   * @param from Where to start, as for the haystack's own `indexOf`; or the options of a search.
   */
  includes(haystack: Haystack, from?: number | null | SearchOptions): boolean;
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
   * Starts a search of text that arrives in chunks.
   * @throws {RangeError} for an empty needle.
   * @example const scanner = compile('cat').scanner(); scanner.push('a c'); scanner.push('at'); // Float64Array [2]
   */
  scanner(options?: ScannerOptions): Scanner;
}

/**
 * Compiled needles, from `compileSet`, which are searched for in one pass. Where matches overlap the leftmost wins, then
 * the longest, then the first listed; the option `overlapping` gives them all.
 */
export interface MatcherSet extends TextJobs<readonly string[], readonly (string | Bytes)[]> {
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
  /** Starts a search of text that arrives in chunks. */
  scanner(options?: ScannerOptions): SetScanner;
}

/** A search of text that arrives in chunks. The matches do not depend on where the chunks are cut. */
interface ScannerOf<Matches> {
  /**
   * Searches the next chunk, which may be reused afterwards.
   * @returns The matches that no later text can change, with offsets from the stream's start. A whole word waits for the
   *   next character, and a set's match waits while a longer one is possible.
   * @throws {TypeError} if strings and bytes are mixed.
   */
  push(chunk: Haystack): Matches;
  /**
   * Ends the stream. The scanner is then ready for a new one.
   * @param chunk A last chunk, as for `push`.
   * @returns Its matches, and those that were still held back.
   */
  end(chunk?: Haystack): Matches;
  /** The length of all that has been pushed. */
  readonly position: number;
  /** No match that is still to be reported starts before this offset, so the text before it can be passed on. */
  readonly settled: number;
  /** Forgets what has been pushed, and begins a new stream. */
  reset(): void;
}

/** A search for a needle in text that arrives in chunks. Its matches are offsets. */
export interface Scanner extends ScannerOf<Float64Array> {}

/** A search for a set in text that arrives in chunks. Its matches are offsets with their needles. */
export interface SetScanner extends ScannerOf<SetHits> {}

/** The options of a replacer. */
export interface ReplacerOptions {
  /**
   * Replaces each run of matches that overlap one another once, so that no piece of any is left. It takes a fixed
   * replacement, or a function, which is given the whole run.
   * @defaultValue `false`
   */
  overlapping?: boolean;
  /**
   * Replaces only this many matches. What follows the last passes unchanged.
   * @defaultValue no limit
   */
  limit?: number;
}

/**
 * Replaces matches in text that arrives in chunks. The results, joined, do not depend on where the chunks are cut. They
 * are strings for strings, and bytes for bytes.
 */
export interface Replacer<Kind extends string | Uint8Array = string | Uint8Array> {
  /**
   * Takes the next chunk, which may be reused afterwards.
   * @returns All that can be passed on now. Only an end that may still belong to a match is held back.
   * @throws {TypeError} if strings and bytes are mixed.
   */
  push(chunk: string): string;
  /** Takes the next chunk of bytes, and returns all that can be passed on now. */
  push(chunk: Bytes): NewBytes;
  /** Takes the next chunk, and returns all that can be passed on now, in the chunk's kind. */
  push(chunk: Haystack): string | NewBytes;
  /**
   * Ends the stream. The replacer is then ready for a new one.
   * @param chunk A last chunk, as for `push`.
   * @returns All that has not been passed on yet, in the chunks' kind.
   */
  end<Result extends Kind = Kind>(chunk?: Haystack): Result;
}
