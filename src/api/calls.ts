// Checks the haystack and options of a public call, and runs a job on them. The last argument of `indexOf` and
// `lastIndexOf` is either options, or a position as the host's own methods read it.

import { positionOption, wrongType } from '../common/checks';
import { between, type CheckedSearchOptions, checkSearchOptions, type SearchOptions } from '../common/options';
import { type Sequence, toText } from '../common/text';
import { findFirst, findFirstFrom, findLast } from '../scan/find';
import type { CompiledPattern } from '../scan/pattern';

type Job<Result> = (pattern: CompiledPattern, text: Sequence, options: CheckedSearchOptions) => Result;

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

export function isOptions(from: unknown): from is SearchOptions {
  if (from === undefined || from === null || typeof from === 'number') return false;
  if (typeof from !== 'object') throw wrongType('from', 'a number or an options object', from);
  return true;
}

/** Buffer's methods count a negative position from the end. String's treat it as 0. */
function clampFrom(text: Sequence, from: number | null | undefined): number {
  if (!from || (from < 0 && typeof text === 'string')) return 0;
  return positionOption(from, 'from', text.length, 0);
}

export function firstIndex(pattern: CompiledPattern, haystack: unknown, from?: number | null | SearchOptions): number {
  const text = toText(haystack, 'haystack');
  if (isOptions(from)) return findFirst(pattern, text, checkSearchOptions(from, text.length, pattern.options));
  return findFirstFrom(pattern, text, clampFrom(text, from));
}

export function lastIndex(pattern: CompiledPattern, haystack: unknown, from?: number | null | SearchOptions): number {
  const text = toText(haystack, 'haystack');
  if (isOptions(from)) return findLast(pattern, text, checkSearchOptions(from, text.length, pattern.options));
  if (from === undefined || Number.isNaN(from)) return findLast(pattern, text, between(0, text.length));
  const length = pattern.needlePlan(typeof text === 'string')?.longest ?? Infinity;
  if (typeof text !== 'string' && length > 0 && Math.trunc(from ?? 0) < -text.length) return -1;
  const lastStart = clampFrom(text, from);
  return findLast(pattern, text, between(0, Math.min(text.length, lastStart + length)), lastStart);
}
