import { stoppable, stoppedWhenDropped } from '../common/abort';
import { signalOption, wrongType } from '../common/checks';
import type { MatchArrays, SetHits } from '../common/matches';
import { TAKES, warnOfIgnoredOptions } from '../common/option-warnings';
import { type Bytes, type Needle, toText } from '../common/text';
import { arraySource, type Progress } from '../io';
import type { Matcher, MatcherSet, Pattern } from '../library';
import { batchesOf, MatchRequest, type Run, totalOf } from './match-request';
import type { FileOptions } from './options';

function prepare(given: Bytes, pattern: Pattern, options: FileOptions | undefined, countOnly: boolean): Run<Progress> {
  const bytes = toText(given, 'bytes', 'binary data');
  if (typeof bytes === 'string') throw wrongType('bytes', 'binary data, since threads cannot share a string', bytes);
  const request = new MatchRequest(pattern, options, countOnly);
  const source = arraySource(bytes);
  return (stop) => request.run(source, request.pattern, stop);
}

/**
 * Counts the matches in a large array on several threads, and leaves the event loop free. The answer is that of `count`.
 * @param bytes Fastest from `allocate(n, { shared: true })`, and next as any view of a SharedArrayBuffer. They must not
 *   change during the search.
 * @param pattern A needle, a matcher or a set.
 * @throws {RangeError} for an empty needle.
 * @example await countParallel(bytes, 'ERROR');
 */
export async function countParallel(bytes: Bytes, pattern: Pattern, options?: FileOptions): Promise<number> {
  warnOfIgnoredOptions(options, TAKES.array, 'countParallel');
  return totalOf(stoppable(prepare(bytes, pattern, options, true), signalOption(options?.signal)));
}

/**
 * Searches a large array on several threads, and leaves the event loop free. The matches are those of `findAll`.
 * @param bytes As for {@link countParallel}.
 * @returns The offsets of the matches, ascending, in batches that are never empty.
 * @throws {RangeError} for an empty needle.
 * @example for await (const offsets of searchParallel(bytes, 'ERROR')) console.log(offsets[0]);
 */
export function searchParallel(
  bytes: Bytes,
  pattern: Needle | Matcher,
  options?: FileOptions,
): AsyncIterableIterator<Float64Array>;
/** Searches a large array for a set. Each batch has the offsets of its matches, and their needles. */
export function searchParallel(
  bytes: Bytes,
  pattern: MatcherSet,
  options?: FileOptions,
): AsyncIterableIterator<SetHits>;
/** Searches a large array. A needle gives batches of offsets, and a set gives SetHits. */
export function searchParallel(
  bytes: Bytes,
  pattern: Pattern,
  options?: FileOptions,
): AsyncIterableIterator<Float64Array | SetHits>;
export function searchParallel(
  bytes: Bytes,
  pattern: Pattern,
  options?: FileOptions,
): AsyncIterableIterator<MatchArrays> {
  warnOfIgnoredOptions(options, TAKES.array, 'searchParallel');
  return stoppedWhenDropped(
    stoppable(batchesOf(prepare(bytes, pattern, options, false)), signalOption(options?.signal)),
  );
}
