// The options that users pass, and their checked forms, in which every default is filled in.

import { booleanOption, choiceOption, integerOption, optionsOf, positionOption } from './checks';
import { ENCODINGS, type Encoding } from './encoding';
import { wrongValue } from './errors';

/** What a search runs on: the WebAssembly core, or plain JavaScript. */
export type Backend = 'wasm' | 'js';

/** Options that belong to a needle or a set, and are fixed when it is compiled. */
export interface CompileOptions {
  /**
   * Treats upper and lower case as equal, in every script: `ПРИВЕТ` matches `привет`. A match is always as long as its
   * needle, so `ß` does not match `ss`.
   * @defaultValue `false`
   */
  ignoreCase?: boolean;
  /**
   * How text is encoded in a haystack of bytes. In UTF-16, matches start only at even offsets.
   * @defaultValue `'utf8'`
   */
  encoding?: Encoding;
  /**
   * What to run on. `'auto'` takes the fastest way that works here. `'wasm'` throws where WebAssembly SIMD cannot run.
   * @defaultValue `'auto'`
   */
  backend?: 'auto' | Backend;
}

/** Options of one search. Offsets count bytes in bytes, and UTF-16 code units in a string. */
export interface SearchOptions {
  /**
   * Only matches that start at or after this offset. A negative one counts from the end, as in `slice()`.
   * @defaultValue `0`
   */
  start?: number;
  /**
   * Only matches that end at or before this offset. A negative one counts from the end, as in `slice()`.
   * @defaultValue the haystack's length
   */
  end?: number;
  /**
   * Also reports matches that overlap one another. Otherwise the search goes on after the end of each match.
   * @defaultValue `false`
   */
  overlapping?: boolean;
  /**
   * Only matches whose offset is a multiple of this.
   * @defaultValue `1`
   */
  align?: number;
  /**
   * Stops after this many matches.
   * @defaultValue no limit
   */
  limit?: number;
}

/** The options of a call that both compiles a needle and searches for it. */
export type Options = CompileOptions & SearchOptions;

/** The options of a scanner, which always searches all that it is given. */
export type ScannerOptions = Pick<SearchOptions, 'overlapping' | 'align'>;

export type CheckedCompileOptions = Readonly<Required<CompileOptions>>;
/** Here `start` and `end` are never negative. */
export type CheckedSearchOptions = Readonly<Required<SearchOptions>>;
export type BackendChoice = CheckedCompileOptions['backend'];

const DEFAULT_COMPILE_OPTIONS: CheckedCompileOptions = { ignoreCase: false, encoding: 'utf8', backend: 'auto' };

export function checkCompileOptions(options: CompileOptions | undefined): CheckedCompileOptions {
  const { ignoreCase, encoding, backend } = optionsOf(options);
  if (ignoreCase === undefined && encoding === undefined && backend === undefined) return DEFAULT_COMPILE_OPTIONS;
  return {
    ignoreCase: booleanOption(ignoreCase, 'ignoreCase'),
    encoding: choiceOption(encoding, 'encoding', ENCODINGS),
    backend: choiceOption(backend, 'backend', ['auto', 'wasm', 'js']),
  };
}

export function isSameCompileOptions(left: CheckedCompileOptions, right: CheckedCompileOptions): boolean {
  return left.ignoreCase === right.ignoreCase && left.encoding === right.encoding && left.backend === right.backend;
}

function assertUnchanged(name: keyof CompileOptions, given: unknown, compiled: unknown): void {
  if (given !== undefined && given !== compiled) {
    throw wrongValue(name, `set when compiling, where it was ${compiled}`, given);
  }
}

/** A compile option cannot be changed afterwards. Refusing it is better than dropping it in silence. */
function assertCompiledWith(given: CompileOptions, compiled: CheckedCompileOptions): void {
  assertUnchanged('ignoreCase', given.ignoreCase, compiled.ignoreCase);
  assertUnchanged('encoding', given.encoding, compiled.encoding);
  assertUnchanged('backend', given.backend, compiled.backend);
}

export function checkSearchOptions(
  options: SearchOptions | undefined,
  haystackLength: number,
  compiled: CheckedCompileOptions,
): CheckedSearchOptions {
  const given = optionsOf<Options>(options);
  assertCompiledWith(given, compiled);
  return {
    start: positionOption(given.start, 'start', haystackLength, 0),
    end: positionOption(given.end, 'end', haystackLength, haystackLength),
    overlapping: booleanOption(given.overlapping, 'overlapping'),
    align: integerOption(given.align, 'align', 1, 1),
    limit: integerOption(given.limit, 'limit', 0, Infinity),
  };
}

/** As `checkSearchOptions`, for text whose length is not known, so that nothing can be counted from its end. */
export function checkStreamOptions(
  options: SearchOptions | undefined,
  compiled: CheckedCompileOptions,
): CheckedSearchOptions {
  for (const name of ['start', 'end'] as const) {
    const position = optionsOf(options)[name];
    if (typeof position === 'number' && position <= -1) {
      throw wrongValue(name, '0 or more where the length is not known', position);
    }
  }
  return checkSearchOptions(options, Infinity, compiled);
}

/** A scanner searches all that it is given, so the options that would cut that short are refused, not ignored. */
export function checkScannerOptions(
  options: SearchOptions | undefined,
  compiled: CheckedCompileOptions,
): CheckedSearchOptions {
  for (const name of ['start', 'end', 'limit'] as const) {
    const value = optionsOf(options)[name];
    if (value !== undefined) throw wrongValue(name, 'left out for a scanner', value);
  }
  return checkSearchOptions(options, Infinity, compiled);
}

/** The default options, for a search of [start, end). */
export function between(start: number, end: number): CheckedSearchOptions {
  return { start, end, overlapping: false, align: 1, limit: Infinity };
}
