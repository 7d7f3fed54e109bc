import { wrongType, wrongValue } from '../common/errors';
import type { SetHits, SetMatch } from '../common/matches';
import { type CompileOptions, checkCompileOptions, type SearchOptions } from '../common/options';
import type { Bytes, Haystack, Text } from '../common/text';
import { encodeNeedles } from '../pattern/encode-needles';
import { CompiledPattern, toNeedleList } from '../pattern/pattern';
import { countEachNeedle, findFirst } from '../scan/find';
import { replaceMatches, toReplacement } from '../scan/replace';
import { type Job, PatternMatcher, runJob } from './pattern-matcher';
import type { MatcherSet } from './types';

class SetMatcher extends PatternMatcher<SetHits, SetMatch> implements MatcherSet {
  includes(haystack: Haystack, options?: SearchOptions): boolean {
    return runJob(findFirst, this.compiledPattern, haystack, options) >= 0;
  }

  countEach(haystack: Haystack, options?: SearchOptions): Float64Array {
    return runJob(countEachNeedle, this.compiledPattern, haystack, options);
  }

  replaceAll(haystack: string, replacements: readonly string[]): string;
  replaceAll(haystack: Bytes, replacements: readonly (string | Bytes)[]): Uint8Array;
  replaceAll(haystack: Haystack, replacements: readonly (string | Bytes)[]): Text {
    const { length } = this.compiledPattern.needles;
    if (!Array.isArray(replacements)) throw wrongType('replacements', 'an array', replacements);
    if (replacements.length !== length) {
      throw wrongValue('replacements.length', `${length}, one for each needle`, replacements.length);
    }
    const job: Job<Text> = (pattern, text, checked) => {
      const inserted = Array.from(replacements, (each) => toReplacement(each, text, pattern.options.encoding));
      return replaceMatches(pattern, text, checked, inserted);
    };
    return this.cut(job, haystack, undefined);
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
  const pattern = new CompiledPattern(toNeedleList(needles), checkCompileOptions(options), true);
  // This only checks the needles. Which automaton to build is not known until the first search.
  if (options?.encoding) encodeNeedles(pattern.needles, false, pattern.options);
  return new SetMatcher(pattern);
}
