// `compile` and `compileSet`, and the objects that they return. types.ts documents their methods.

import { isList, optionsOf, wrongValue } from '../common/checks';
import { type CheckedLineOptions, checkLineOptions, type Line, LineList, type LinesOptions } from '../common/lines';
import type { MatchArrays, SetHits, SetMatch } from '../common/matches';
import { isNeedle, TAKES, type Takes, warnOfIgnoredOptions, warnOnceOf } from '../common/option-warnings';
import {
  assertLeftOut,
  type CompileOptions,
  checkCompileOptions,
  checkScannerOptions,
  checkSearchOptions,
  type ScannerOptions,
  type SearchOptions,
  type SetOptions,
} from '../common/options';
import { type Bytes, type Haystack, type Needle, type Sequence, sliceOf, toText } from '../common/text';
import { NeedleList } from '../pattern/needle-list';
import { ReplaceJob, replaceInMessage } from '../scan/edit/replace';
import { checkReplacement } from '../scan/edit/replacement';
import { splitWhole } from '../scan/edit/split';
import { countEachNeedle, countMatches, eachMatch, findAllMatches, findFirst } from '../scan/find';
import { lineTasks } from '../scan/lines/line-tasks';
import { needlePattern } from '../scan/needle-pattern';
import { type CompiledPattern, toNeedle } from '../scan/pattern';
import { setPattern } from '../scan/set-pattern';
import { firstIndex, lastIndex, runJob } from './calls';
import { PatternReplacer, PatternScanner } from './chunks';
import type { Matcher, MatcherSet, Replacer, ReplacerOptions } from './types';

/** The methods that Matcher and MatcherSet have in common. The type arguments are their forms of many matches and of one. */
class PatternMatcher<Matches extends MatchArrays, Match extends number | SetMatch> {
  readonly compiledPattern: CompiledPattern;

  constructor(pattern: CompiledPattern) {
    this.compiledPattern = pattern;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    this.warnOfIgnored(options, 'count');
    return runJob(countMatches, this.compiledPattern, haystack, options);
  }

  findAll(haystack: Haystack, options?: SearchOptions): Matches {
    this.warnOfIgnored(options, 'findAll');
    return runJob(findAllMatches, this.compiledPattern, haystack, options) as Matches;
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<Match> {
    this.warnOfIgnored(options, 'matches');
    return runJob(eachMatch, this.compiledPattern, haystack, options) as IterableIterator<Match>;
  }

  scanner(options?: ScannerOptions): PatternScanner<Matches> {
    this.warnOfIgnored(options, 'scanner', TAKES.scanner);
    const pattern = this.compiledPattern.assertNotEmpty();
    return new PatternScanner(pattern, checkScannerOptions(options, pattern.options));
  }

  replaceAll(haystack: string, replacement: unknown, options?: SearchOptions): string;
  replaceAll(haystack: Haystack, replacement: unknown, options?: SearchOptions): Uint8Array<ArrayBuffer>;
  replaceAll(haystack: Haystack, replacement: unknown, options?: SearchOptions): Sequence {
    this.warnOfIgnored(options, 'replaceAll');
    const pattern = this.compiledPattern.assertNotEmpty();
    const text = toText(haystack, 'haystack');
    const checked = checkSearchOptions(options, text.length, pattern.options);
    const inserted = checkReplacement(replacement, pattern, checked.overlapping);
    const found = pattern.searchMessage(text, checked);
    if (found) return replaceInMessage(text, found, inserted, pattern, checked.overlapping);
    return new ReplaceJob(pattern, checked, inserted, typeof text === 'string').feed(text, true).replace();
  }

  replacer<Kind extends Sequence>(replacement: unknown, options?: ReplacerOptions): Replacer<Kind> {
    this.warnOfIgnored(options, 'replacer', TAKES.replacer);
    assertLeftOut(optionsOf(options), ['start', 'end', 'align'], 'a replacer');
    return new PatternReplacer(this.compiledPattern.assertNotEmpty(), replacement, options) as Replacer<Kind>;
  }

  split(haystack: string, options?: SearchOptions): string[];
  split(haystack: Haystack, options?: SearchOptions): Uint8Array[];
  split(haystack: Haystack, options?: SearchOptions): Sequence[] {
    this.warnOfIgnored(options, 'split');
    if (options?.overlapping === true) throw wrongValue('overlapping', 'false when matches are cut out', true);
    return runJob(splitWhole, this.compiledPattern.assertNotEmpty(), haystack, options);
  }

  lines(haystack: Haystack, options?: LinesOptions): IterableIterator<Line> {
    this.warnOfIgnored(options, 'lines', TAKES.lines);
    const pattern = this.compiledPattern.assertNotEmpty();
    const text = toText(haystack, 'haystack');
    const checked = checkLineOptions(options, pattern, text.length);
    return linesOf(pattern, text, { ...checked, maxLength: Infinity, cutLongLines: false });
  }

  protected warnOfIgnored(options: unknown, method: string, taken: Takes = TAKES.method): void {
    if (typeof options !== 'object') return;
    warnOfIgnoredOptions(options, taken, this.compiledPattern.isSet ? `set.${method}` : `matcher.${method}`);
  }
}

function* linesOf(pattern: CompiledPattern, text: Sequence, options: CheckedLineOptions): IterableIterator<Line> {
  const lines = new LineList(pattern.options.encoding, options);
  for (const task of lineTasks(pattern, options, lines, typeof text === 'string')) {
    if (task.isDone) continue;
    for (const batch of lines.batchesOf(task.feed(sliceOf(text, task.position, task.readTo), true))) yield* batch;
  }
}

class NeedleMatcher extends PatternMatcher<Float64Array, number> implements Matcher {
  indexOf(haystack: Haystack, from?: number | null | SearchOptions): number {
    this.warnOfIgnored(from, 'indexOf');
    return firstIndex(this.compiledPattern, haystack, from);
  }

  lastIndexOf(haystack: Haystack, from?: number | null | SearchOptions): number {
    this.warnOfIgnored(from, 'lastIndexOf');
    return lastIndex(this.compiledPattern, haystack, from);
  }

  includes(haystack: Haystack, from?: number | null | SearchOptions): boolean {
    this.warnOfIgnored(from, 'includes');
    return firstIndex(this.compiledPattern, haystack, from) >= 0;
  }
}

/**
 * Prepares a needle for many searches.
 * @param needle A string, bytes, or one byte as a number. It is copied.
 * @returns A matcher, which can search, replace, split and scan chunks.
 * @throws {RangeError} for a needle over 16 MiB, or one that the given `encoding` cannot hold.
 * @throws {Error} for `backend: 'wasm'` where that cannot run.
 * @example compile('cat', { ignoreCase: true }).replaceAll('a Cat', 'dog'); // 'a dog'
 */
export function compile(needle: Needle, options?: CompileOptions): Matcher {
  warnOfIgnoredOptions(options, TAKES.compile, 'compile');
  return new NeedleMatcher(compileNeedle(toNeedle(needle), options));
}

export function compileNeedle(needle: Sequence, options: CompileOptions | undefined): CompiledPattern {
  const pattern = needlePattern(needle, checkCompileOptions(options), 'compile');
  // Without an encoding, a needle that UTF-8 cannot hold may still be meant for strings.
  if (options?.encoding) pattern.assertEncodable();
  return pattern;
}

class SetMatcher extends PatternMatcher<SetHits, SetMatch> implements MatcherSet {
  includes(haystack: Haystack, options?: SearchOptions): boolean {
    this.warnOfIgnored(options, 'includes');
    return runJob(findFirst, this.compiledPattern, haystack, options) >= 0;
  }

  countEach(haystack: Haystack, options?: SearchOptions): Float64Array {
    this.warnOfIgnored(options, 'countEach');
    return runJob(countEachNeedle, this.compiledPattern, haystack, options);
  }
}

/** Nothing lies inside an empty exception, so that is left out. */
function* usableExceptions(given: Iterable<unknown>): Generator<Sequence, void> {
  let index = 0;
  for (const each of given) {
    const needle = isNeedle(each) ? toNeedle(each) : undefined;
    if (needle === undefined)
      warnOnceOf(
        'exception',
        `compileSet ignores exceptions[${index}]; it must be a string, bytes or one byte as a number`,
      );
    else if (needle.length > 0) yield needle;
    index++;
  }
}

/**
 * Prepares many needles for searching in one pass.
 * @param needles Strings or bytes, in any iterable. They are copied.
 * @returns A set, whose results name each needle by its index in `needles`.
 * @throws {RangeError} for an empty needle, one over 16 MiB, more than 4 million or 64 MiB in all, or a needle that
 *   the given `encoding` cannot hold.
 * @throws {Error} for `backend: 'wasm'` where that cannot run.
 * @example compileSet(['he', 'she', 'hers']).count('ushers', { overlapping: true }); // 3
 */
export function compileSet(needles: Iterable<string | Bytes>, options?: SetOptions): MatcherSet;
/** Prepares many needles for searching in one pass. Its `exceptions` may be any iterable but a string. */
export function compileSet(
  needles: Iterable<string | Bytes>,
  options?: CompileOptions & { exceptions?: Iterable<Needle> & object },
): MatcherSet;
// `Parameters` and higher-order functions see only the last signature, so the first is repeated.
/** Prepares many needles for searching in one pass. */
export function compileSet(needles: Iterable<string | Bytes>, options?: SetOptions): MatcherSet;
export function compileSet(
  needles: Iterable<string | Bytes>,
  options?: CompileOptions & { exceptions?: unknown },
): MatcherSet {
  warnOfIgnoredOptions(options, TAKES.compileSet, 'compileSet');
  const exceptions = options?.exceptions;
  const pattern = setPattern(
    new NeedleList(needles),
    checkCompileOptions(options),
    isList(exceptions) ? new NeedleList(usableExceptions(exceptions)) : undefined,
  );
  // Without an encoding, a needle that UTF-8 cannot hold may still be meant for strings.
  if (options?.encoding) pattern.assertEncodable();
  return new SetMatcher(pattern);
}
