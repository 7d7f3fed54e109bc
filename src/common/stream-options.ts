// The options that web streams, Node's streams and files have in common. They stand apart from the others because they name
// AbortSignal, and the main entry point's types must compile with neither the DOM's types nor Node's.

import type { LinesOptions } from './lines';
import type { CompileOptions } from './options';

/** The options of a stream that replaces. */
export interface ReplaceStreamOptions extends CompileOptions {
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

/** The options of a stream that splits. */
export interface SplitStreamOptions extends CompileOptions {
  /**
   * A record that is longer than this, in bytes or code units, fails the stream with a RangeError, after the records
   * before it.
   * @defaultValue 64 MiB
   */
  maxLength?: number;
  /**
   * Cuts at only this many matches. What follows the last is the last record.
   * @defaultValue no limit
   */
  limit?: number;
}

/** The options of a search for lines in a stream or file. */
export interface LineStreamOptions extends CompileOptions, LinesOptions {
  /**
   * A line to be given that is longer than this, in bytes or code units, ends the search with a RangeError, after the lines
   * before it. Any other line may be of any length.
   * @defaultValue 64 MiB
   */
  maxLength?: number;
  /**
   * Gives a line that is longer than `maxLength` with only its beginning as `text`, and goes on. Every line then has `isCut`.
   * @defaultValue `false`
   */
  cutLongLines?: boolean;
  /**
   * Unpacks input that is gzip by its content, and reads any other as it is. Offsets then count the unpacked bytes.
   * @defaultValue `false`
   */
  gunzip?: boolean;
  /** Stops the search, and makes the iterator throw the signal's reason. */
  signal?: AbortSignal;
  /**
   * Called as the search goes on.
   * @param done The bytes or code units searched so far.
   * @param total Those between `start` and `end`, or undefined if the input's size is not known.
   */
  onProgress?(done: number, total: number | undefined): void;
}
