import { wrongValue } from '../common/errors';
import type { MatchArrays, SetMatch } from '../common/matches';
import {
  type CheckedSearchOptions,
  checkScannerOptions,
  checkSearchOptions,
  type ScannerOptions,
  type SearchOptions,
} from '../common/options';
import { type Haystack, type Text, toText } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import { countMatches, eachMatch, findAllMatches } from '../scan/find';
import { PatternScanner } from './scanner';

export type Job<Result> = (pattern: CompiledPattern, text: Text, options: CheckedSearchOptions) => Result;

/** Checks a public call's haystack and options, and runs a job on them. */
export function runJob<Result>(
  job: Job<Result>,
  pattern: CompiledPattern,
  haystack: unknown,
  options: SearchOptions | undefined,
): Result {
  const text = toText(haystack, 'haystack');
  return job(pattern, text, checkSearchOptions(options, text.length, pattern.options));
}

/** The methods that Matcher and MatcherSet have in common. The type arguments are their forms of many matches and of one. */
export class PatternMatcher<Matches extends MatchArrays, Match extends number | SetMatch> {
  readonly compiledPattern: CompiledPattern;

  constructor(pattern: CompiledPattern) {
    this.compiledPattern = pattern;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    return runJob(countMatches, this.compiledPattern, haystack, options);
  }

  findAll(haystack: Haystack, options?: SearchOptions): Matches {
    return runJob(findAllMatches, this.compiledPattern, haystack, options) as Matches;
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<Match> {
    return runJob(eachMatch, this.compiledPattern, haystack, options) as IterableIterator<Match>;
  }

  scanner(options?: ScannerOptions): PatternScanner<Matches> {
    const pattern = this.compiledPattern.assertNotEmpty();
    return new PatternScanner(pattern, checkScannerOptions(options, pattern.options));
  }

  /** Runs a job that takes the matches out of the haystack. */
  protected cut<Result>(job: Job<Result>, haystack: Haystack, options: SearchOptions | undefined): Result {
    if (options?.overlapping === true) throw wrongValue('overlapping', 'false when matches are cut out', true);
    return runJob(job, this.compiledPattern.assertNotEmpty(), haystack, options);
  }
}
