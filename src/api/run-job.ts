import { type CheckedSearchOptions, checkSearchOptions, type SearchOptions } from '../common/options';
import { type Text, toText } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';

type Job<Result> = (pattern: CompiledPattern, text: Text, options: CheckedSearchOptions) => Result;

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
