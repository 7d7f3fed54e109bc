import type { SetHits, SetMatch } from '../common/matches';
import { type CompileOptions, checkCompileOptions, type SearchOptions } from '../common/options';
import type { Bytes, Haystack } from '../common/text';
import { NeedleList } from '../pattern/needle-list';
import { encodeSet } from '../pattern/set-pattern';
import { countEachNeedle, findFirst } from '../scan/find';
import { ScannableSet } from '../scan/scannable-set';
import { PatternMatcher } from './pattern-matcher';
import { runJob } from './run-job';
import type { MatcherSet } from './types';

class SetMatcher extends PatternMatcher<SetHits, SetMatch> implements MatcherSet {
  includes(haystack: Haystack, options?: SearchOptions): boolean {
    return runJob(findFirst, this.compiledPattern, haystack, options) >= 0;
  }

  countEach(haystack: Haystack, options?: SearchOptions): Float64Array {
    return runJob(countEachNeedle, this.compiledPattern, haystack, options);
  }
}

/**
 * Prepares many needles for searching in one pass.
 * @param needles Strings or bytes, in any iterable. They are copied.
 * @returns A set, whose results name each needle by its index in `needles`.
 * @throws {RangeError} for an empty needle, more than 16 MiB in all, or a needle that the given `encoding` cannot hold.
 * @throws {Error} for `backend: 'wasm'` where that cannot run.
 * @example compileSet(['he', 'she', 'hers']).count('ushers', { overlapping: true }); // 3
 */
export function compileSet(needles: Iterable<string | Bytes>, options?: CompileOptions): MatcherSet {
  const pattern = new ScannableSet(new NeedleList(needles), checkCompileOptions(options));
  // This only checks the needles. Which automaton to build is not known until the first search.
  if (options?.encoding) encodeSet(pattern.needles, false, pattern.options);
  return new SetMatcher(pattern);
}
