import { stoppable } from '../common/abort';
import { optionsOf, signalOption } from '../common/checks';
import { checkLineOptions, type Line } from '../common/lines';
import type { MatchArrays, SetHits } from '../common/matches';
import { type CompileOptions, checkSearchOptions, checkStreamOptions } from '../common/options';
import type { Needle } from '../common/text';
import { type Input, openInput, type Progress, searchInput, searchInputLines } from '../io';
import { type CompiledPattern, type Matcher, type MatcherSet, type Pattern, toCompiledPattern } from '../library';
import {
  checkPath,
  type FileLineOptions,
  type FileOptions,
  type PathLike,
  progressOption,
  threadsOption,
} from './options';

type Run<Result> = (stop: AbortSignal) => AsyncGenerator<Result, void>;

/** Opens the file, lets its byte-order mark set the pattern's encoding, runs a search on it, and closes it. */
function withFile<Result>(
  path: PathLike,
  compiled: CompiledPattern,
  options: CompileOptions,
  search: (input: Input, pattern: CompiledPattern, stop: AbortSignal) => AsyncGenerator<Result, void>,
): Run<Result> {
  return async function* (stop: AbortSignal): AsyncGenerator<Result, void> {
    const input = await openInput(path as string | Buffer | URL, stop);
    try {
      const marked = !options.encoding && compiled.followsMark() ? await input.markedEncoding() : undefined;
      yield* search(input, marked ? compiled.forMarkedEncoding(marked) : compiled, stop);
      stop.throwIfAborted();
    } finally {
      await input.close();
    }
  };
}

/** Checks the arguments at once, and returns the search to be run. */
function prepareSearch(
  path: PathLike,
  given: Pattern,
  fileOptions: FileOptions | undefined,
  countOnly: boolean,
): Run<Progress> {
  checkPath(path);
  const copy: FileOptions = { ...optionsOf(fileOptions) };
  const compiled = toCompiledPattern(given, copy);
  checkSearchOptions(copy, 0, compiled.options);
  const threads = threadsOption(copy.threads);
  const onProgress = progressOption(copy.onProgress);
  return withFile(path, compiled, copy, async function* (input, pattern, stop) {
    const size = input.seekable?.size;
    const options =
      size === undefined ? checkStreamOptions(copy, pattern.options) : checkSearchOptions(copy, size, pattern.options);
    const total = size === undefined ? undefined : Math.max(0, options.end - options.start);
    for await (const progress of searchInput(input, { pattern, options, countOnly, threads, stop })) {
      if (progress.reached > options.start)
        onProgress?.(Math.min(progress.reached, options.end) - options.start, total);
      yield progress;
    }
  });
}

/**
 * Counts the matches in a file or pipe. With string needles and no `encoding`, a UTF-16 byte-order mark sets it.
 * @param pattern A needle, a matcher or a set.
 * @throws {RangeError} for an empty needle; the system's own error for a file that cannot be read.
 * @example await countFile('app.log', 'ERROR');
 */
export async function countFile(path: PathLike, pattern: Pattern, options?: FileOptions): Promise<number> {
  let total = 0;
  const search = prepareSearch(path, pattern, options, true);
  for await (const { count } of stoppable(search, signalOption(options?.signal))) total += count;
  return total;
}

/**
 * Searches a file or pipe. It is read as results are asked for, and closed when the loop ends for any reason.
 * @returns The byte offsets of the matches, ascending, in batches that are never empty.
 * @throws as {@link countFile} does.
 * @example for await (const offsets of searchFile('app.log', 'ERROR')) console.log(offsets[0]);
 */
export function searchFile(
  path: PathLike,
  pattern: Needle | Matcher,
  options?: FileOptions,
): AsyncIterableIterator<Float64Array>;
/** Searches a file or pipe for a set. Each batch has the byte offsets of its matches, and their needles. */
export function searchFile(path: PathLike, pattern: MatcherSet, options?: FileOptions): AsyncIterableIterator<SetHits>;
/** Searches a file or pipe. A needle gives batches of offsets, and a set gives SetHits. */
export function searchFile(
  path: PathLike,
  pattern: Pattern,
  options?: FileOptions,
): AsyncIterableIterator<Float64Array | SetHits>;
// `ReturnType` and higher-order functions see only the last signature, so the one for a needle is repeated.
/** Searches a file or pipe for a needle. */
export function searchFile(
  path: PathLike,
  pattern: Needle | Matcher,
  options?: FileOptions,
): AsyncIterableIterator<Float64Array>;
export function searchFile(
  path: PathLike,
  pattern: Pattern,
  options?: FileOptions,
): AsyncIterableIterator<MatchArrays> {
  const search = prepareSearch(path, pattern, options, false);
  async function* batches(stop: AbortSignal): AsyncGenerator<MatchArrays, void> {
    for await (const { count, matches } of search(stop)) if (count > 0) yield matches as MatchArrays;
  }
  return stoppable(batches, signalOption(options?.signal));
}

/**
 * Finds the lines of a file or pipe in which a match starts, as `grep -Fn` does. Only those lines are decoded.
 * @param pattern A needle, a matcher or a set.
 * @returns Each matching line once, in order, in batches that are never empty.
 * @throws as {@link countFile} does; and a RangeError at a matching line longer than `maxLength`.
 * @example for await (const lines of searchFileLines('app.log', 'ERROR')) for (const { text } of lines) console.log(text);
 */
export function searchFileLines(
  path: PathLike,
  pattern: Pattern,
  options?: FileLineOptions,
): AsyncIterableIterator<Line[]> {
  checkPath(path);
  const copy: FileLineOptions = { ...optionsOf(options) };
  const compiled = toCompiledPattern(pattern, copy);
  const lineOptions = checkLineOptions(copy, compiled.options);
  threadsOption(copy.threads);
  const onProgress = progressOption(copy.onProgress);
  const search = withFile(path, compiled, copy, (input, marked) =>
    searchInputLines(input, marked, lineOptions, (done) => onProgress?.(done, input.seekable?.size)),
  );
  return stoppable(search, signalOption(copy.signal));
}
