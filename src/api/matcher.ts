import { type CompileOptions, checkCompileOptions, type SearchOptions } from '../common/options';
import type { Haystack, Needle } from '../common/text';
import { needlePattern, toNeedle } from '../pattern/pattern';
import { firstIndex, lastIndex } from './index-of';
import { PatternMatcher } from './pattern-matcher';
import type { Matcher } from './types';

class NeedleMatcher extends PatternMatcher<Float64Array, number> implements Matcher {
  indexOf(haystack: Haystack, from?: number | null | SearchOptions): number {
    return firstIndex(this.compiledPattern, haystack, from);
  }

  lastIndexOf(haystack: Haystack, from?: number | null | SearchOptions): number {
    return lastIndex(this.compiledPattern, haystack, from);
  }

  includes(haystack: Haystack, from?: number | null | SearchOptions): boolean {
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
  const pattern = needlePattern(toNeedle(needle), checkCompileOptions(options), 'compile');
  // Without an encoding, a needle that UTF-8 cannot hold may still be meant for strings.
  if (options?.encoding) pattern.needlePlan(false);
  return new NeedleMatcher(pattern);
}
