// The options that users pass, and their checked forms, in which every default is filled in.

import { booleanOption, choiceOption, integerOption, optionsOf, positionOption, wrongValue } from './checks';
import { type Encoding, type EncodingName, encodingOption } from './encoding';
import { withCode } from './errors';
import { type Folding, type PatternStage, stageOf } from './folding-options';
import { warnOnce } from './option-warnings';
import type { Needle } from './text';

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
   * Only matches that neither begin nor end inside a word: `cat` is then not in `cats`. A word is a run of letters,
   * digits and `_`, with their marks, in any script that puts spaces between its words.
   * @defaultValue `false`
   */
  wholeWord?: boolean;
  /**
   * Only matches that do not begin inside a word: `cat` is then in `cats`, but not in `scat`. A search box wants this.
   * @defaultValue `false`
   */
  atWordStart?: boolean;
  /**
   * Only matches that do not end inside a word. With `atWordStart`, that is `wholeWord`.
   * @defaultValue `false`
   */
  atWordEnd?: boolean;
  /** Where words matter, these count as word characters too, such as `"-'"`. */
  wordCharacters?: string;
  /** Where words matter, these do not count as word characters, such as `'_'`. */
  nonWordCharacters?: string;
  /**
   * Compares text as people read it, so that `jose` finds `José`. Offsets stay those of the original text.
   * @example includes('José', 'jose', { folding: createFolding() }); // true
   */
  folding?: Folding;
  /**
   * How text is encoded in a haystack of bytes: `'utf8'`, `'utf16le'`, `'utf16be'` or `'latin1'`, or another of Node's
   * names for one. In UTF-16, matches start only at even offsets.
   * @defaultValue `'utf8'`
   */
  encoding?: EncodingName;
  /**
   * What to run on. `'auto'` takes the fastest way that works here. `'wasm'` throws where WebAssembly SIMD cannot run.
   * @defaultValue `'auto'`
   */
  backend?: 'auto' | Backend;
}

/** The options of `compileSet`. */
export interface SetOptions extends CompileOptions {
  /** An occurrence of a needle is ignored if it lies wholly inside an occurrence of one of these. They are never reported. */
  exceptions?: readonly Needle[];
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
   * When replacing, each run of matches that overlap is replaced once.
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

/** Here `wholeWord` is true just if `atWordStart` and `atWordEnd` both are. */
export interface CheckedCompileOptions extends Readonly<Required<Omit<CompileOptions, 'folding'>>> {
  /** What the option `folding` puts in front of the scan. */
  readonly stage: PatternStage | undefined;
  readonly encoding: Encoding;
  /** If it was not, a file's byte-order mark may set it. */
  readonly isEncodingGiven: boolean;
}
/** Here `start` and `end` are never negative. */
export type CheckedSearchOptions = Readonly<Required<SearchOptions>>;
export type BackendChoice = CheckedCompileOptions['backend'];

const DEFAULT_COMPILE_OPTIONS: CheckedCompileOptions = {
  ignoreCase: false,
  wholeWord: false,
  atWordStart: false,
  atWordEnd: false,
  wordCharacters: '',
  nonWordCharacters: '',
  stage: undefined,
  encoding: 'utf8',
  isEncodingGiven: false,
  backend: 'auto',
};

/** Programs have passed options of their own by these names, so another type is ignored, with a warning, and no error. */
function charactersOption(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

export type WordEdges = Pick<CheckedCompileOptions, 'wholeWord' | 'atWordStart' | 'atWordEnd'>;

/** The last two are ignored if they are of another type, for the same reason. */
export function checkWordEdges(given: Partial<WordEdges>): WordEdges {
  const isWhole = booleanOption(given.wholeWord, 'wholeWord');
  const [atWordStart, atWordEnd] = [isWhole || given.atWordStart === true, isWhole || given.atWordEnd === true];
  return { wholeWord: atWordStart && atWordEnd, atWordStart, atWordEnd };
}

/** Whether either end of a match has to be at the edge of a word. */
export function judgesWords({ atWordStart, atWordEnd }: WordEdges): boolean {
  return atWordStart || atWordEnd;
}

export function checkCompileOptions(options: CompileOptions | undefined): CheckedCompileOptions {
  const given = optionsOf(options);
  const { ignoreCase, wordCharacters, nonWordCharacters, folding, encoding, backend } = given;
  const isDefault =
    ignoreCase === undefined && given.wholeWord === undefined && encoding === undefined && backend === undefined;
  if (isDefault && !(given.atWordStart || given.atWordEnd || wordCharacters || nonWordCharacters || folding))
    return DEFAULT_COMPILE_OPTIONS;
  const { wholeWord, atWordStart, atWordEnd } = checkWordEdges(given);
  const checked: CheckedCompileOptions = {
    ignoreCase: booleanOption(ignoreCase, 'ignoreCase'),
    wholeWord,
    atWordStart,
    atWordEnd,
    wordCharacters: charactersOption(wordCharacters),
    nonWordCharacters: charactersOption(nonWordCharacters),
    stage: stageOf(folding),
    encoding: encodingOption(encoding),
    isEncodingGiven: encoding !== undefined,
    backend: choiceOption(backend, 'backend', ['auto', 'wasm', 'js']),
  };
  if (checked.ignoreCase && checked.stage?.matchesCase)
    throw wrongValue('ignoreCase', 'left out with a folding that has matchCase', true);
  const inBoth =
    checked.nonWordCharacters &&
    [...checked.wordCharacters].find((each) => [...checked.nonWordCharacters].includes(each));
  if (inBoth) throw wrongValue('a character', 'in only one of wordCharacters and nonWordCharacters', inBoth);
  return checked;
}

/** Whether it judges words by another rule than the one that the core knows, which is that of `wholeWord` alone. */
export function hasOwnWords(options: CheckedCompileOptions): boolean {
  return (
    judgesWords(options) && (!options.wholeWord || options.wordCharacters !== '' || options.nonWordCharacters !== '')
  );
}

export function isSameCompileOptions(left: CheckedCompileOptions, right: CheckedCompileOptions): boolean {
  return (
    left.ignoreCase === right.ignoreCase &&
    left.atWordStart === right.atWordStart &&
    left.atWordEnd === right.atWordEnd &&
    left.wordCharacters === right.wordCharacters &&
    left.nonWordCharacters === right.nonWordCharacters &&
    left.stage === right.stage &&
    left.encoding === right.encoding &&
    left.backend === right.backend
  );
}

function assertUnchanged(name: keyof CompileOptions, given: unknown, compiled: unknown): void {
  if (given !== undefined && given !== compiled) {
    throw wrongValue(name, `set when compiling, where it was ${compiled}`, given);
  }
}

/** A compile option cannot be changed afterwards. Refusing it is better than dropping it in silence. */
export function assertCompiledWith(given: CompileOptions, compiled: CheckedCompileOptions): void {
  assertUnchanged('ignoreCase', given.ignoreCase, compiled.ignoreCase);
  assertUnchanged('wholeWord', given.wholeWord, compiled.wholeWord);
  assertUnchanged(
    'encoding',
    given.encoding === undefined ? undefined : encodingOption(given.encoding),
    compiled.encoding,
  );
  assertUnchanged('backend', given.backend, compiled.backend);
  if (given.folding && (stageOf(given.folding) ?? compiled.stage) !== compiled.stage)
    throw new RangeError('folding must be set when compiling, where it was another or none');
  if ((given.wordCharacters ?? given.nonWordCharacters ?? given.atWordStart ?? given.atWordEnd) === undefined) return;
  for (const name of ['wordCharacters', 'nonWordCharacters', 'atWordStart', 'atWordEnd'] as const) {
    // `wholeWord` sets both edges, whatever else is given.
    if (
      typeof given[name] === typeof compiled[name] &&
      given[name] !== compiled[name] &&
      !(given.wholeWord && !given[name])
    )
      warnOnce('a matcher or set', name, 'give it to compile or compileSet');
  }
}

export function checkSearchOptions(
  options: SearchOptions | undefined,
  haystackLength: number,
  compiled: CheckedCompileOptions,
): CheckedSearchOptions {
  if (options === undefined) return between(0, haystackLength);
  const given = optionsOf<Options>(options);
  assertCompiledWith(given, compiled);
  const align = integerOption(given.align, 'align', 1, 1);
  if (align > 1 && compiled.stage) throw wrongValue('align', '1 with a folding, which compares characters', align);
  return {
    start: positionOption(given.start, 'start', haystackLength, 0),
    end: positionOption(given.end, 'end', haystackLength, haystackLength),
    overlapping: booleanOption(given.overlapping, 'overlapping'),
    align,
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
    if (typeof position === 'number' && position <= -1)
      throw withCode('ERR_KMP_NOT_SEEKABLE', wrongValue(name, '0 or more where the length is not known', position));
  }
  return checkSearchOptions(options, Infinity, compiled);
}

/** Options of a search that `what` cannot honour are refused, not ignored. */
export function assertLeftOut(given: SearchOptions, names: readonly (keyof SearchOptions)[], what: string): void {
  for (const name of names) {
    if (given[name] !== undefined) throw wrongValue(name, `left out for ${what}`, given[name]);
  }
}

export function checkScannerOptions(
  options: SearchOptions | undefined,
  compiled: CheckedCompileOptions,
): CheckedSearchOptions {
  assertLeftOut(optionsOf(options), ['start', 'end', 'limit'], 'a scanner');
  return checkSearchOptions(options, Infinity, compiled);
}

/** The default options, for a search of [start, end). */
export function between(start: number, end: number): CheckedSearchOptions {
  return { start, end, overlapping: false, align: 1, limit: Infinity };
}
