/** Binary data of any kind. It is always read as bytes. */
export type Bytes = ArrayBufferView | ArrayBuffer | SharedArrayBuffer;
export type Haystack = string | Bytes;
/** A number is one byte, 0-255. */
export type Needle = string | Bytes | number;
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

export interface CompileOptions {
  /** Characters are equal when they have the same Unicode simple case fold and the same UTF-8 length. */
  ignoreCase?: boolean;
  /** The encoding of a byte haystack; `'utf8'` by default. UTF-16 implies even offsets. */
  encoding?: Encoding;
  /** `'wasm'` throws where it cannot run. */
  backend?: 'auto' | 'wasm' | 'js';
}

export interface SearchOptions {
  /** A match lies wholly inside [start, end). Both are clamped as by `slice()`. */
  start?: number;
  end?: number;
  /** By default the leftmost match is taken, and the search goes on after its end. */
  overlapping?: boolean;
  /** Only matches whose offset is a multiple of this. */
  align?: number;
  /** Stop after this many matches. */
  limit?: number;
}

export type Options = CompileOptions & SearchOptions;
export type ScannerOptions = Pick<SearchOptions, 'overlapping' | 'align'>;

/** A compiled needle. It keeps its own copy of the needle and needs no disposing. */
export interface Matcher {
  /** The offset of the first match, or -1. */
  indexOf(haystack: Haystack, from?: number | SearchOptions): number;
  /** The offset of the last match, or -1. */
  lastIndexOf(haystack: Haystack, from?: number | SearchOptions): number;
  includes(haystack: Haystack, from?: number | SearchOptions): boolean;
  count(haystack: Haystack, options?: SearchOptions): number;
  /**
   * The offsets of all matches, ascending.
   * @throws {RangeError} past 2^28 results; use `matches` there.
   */
  findAll(haystack: Haystack, options?: SearchOptions): Float64Array;
  /** The offsets of the matches, found as they are asked for. */
  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<number>;
  /**
   * A copy of the haystack with each match replaced. `$` is plain text.
   * @throws {RangeError} for an empty needle or `overlapping`.
   */
  replaceAll(haystack: string, replacement: string, options?: SearchOptions): string;
  replaceAll(haystack: Bytes, replacement: string | Bytes, options?: SearchOptions): Uint8Array;
  replaceAll(haystack: Haystack, replacement: string | Bytes, options?: SearchOptions): string | Uint8Array;
  /**
   * The pieces between the matches. Byte pieces are views of the haystack.
   * @throws {RangeError} for an empty needle or `overlapping`.
   */
  split(haystack: string, options?: SearchOptions): string[];
  split(haystack: Bytes, options?: SearchOptions): Uint8Array[];
  split(haystack: Haystack, options?: SearchOptions): string[] | Uint8Array[];
  /**
   * A search of text that arrives in chunks.
   * @throws {RangeError} for an empty needle.
   */
  scanner(options?: ScannerOptions): Scanner;
}

export interface Scanner {
  /**
   * The offsets, from the stream's start, of the matches that end in this chunk. The chunk may be reused afterwards.
   * @throws {TypeError} if strings and bytes are mixed.
   */
  push(chunk: Haystack): Float64Array;
  /** The length of all that has been pushed. */
  readonly position: number;
  /** Begins a new stream. */
  reset(): void;
}

export interface SetHits {
  starts: Float64Array;
  /** For each start, the needle's index in the list that was compiled. */
  needles: Uint32Array;
}

export interface SetMatch {
  needle: number;
  start: number;
  end: number;
}

/** Compiled needles. The leftmost match wins, then the longest, then the first listed; `overlapping` gives them all. */
export interface MatcherSet {
  includes(haystack: Haystack, options?: SearchOptions): boolean;
  count(haystack: Haystack, options?: SearchOptions): number;
  /** One count for each needle. */
  countEach(haystack: Haystack, options?: SearchOptions): Float64Array;
  /**
   * Overlapping matches are ordered by end, then start.
   * @throws {RangeError} past 2^28 results; use `matches` there.
   */
  findAll(haystack: Haystack, options?: SearchOptions): SetHits;
  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<SetMatch>;
  /** @throws {RangeError} unless there is one replacement for each needle. */
  replaceAll(haystack: string, replacements: readonly string[]): string;
  replaceAll(haystack: Bytes, replacements: readonly (string | Bytes)[]): Uint8Array;
  replaceAll(haystack: Haystack, replacements: readonly (string | Bytes)[]): string | Uint8Array;
  scanner(options?: ScannerOptions): SetScanner;
}

export interface SetScanner {
  /** The matches that no later text can change. */
  push(chunk: Haystack): SetHits;
  /** The matches still held back. The scanner is then ready for a new stream. */
  end(): SetHits;
}
