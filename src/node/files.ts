import { stoppable, stoppedWhenDropped } from '../common/abort';
import { optionsOf, signalOption } from '../common/checks';
import { followingMark, isToBeUnpacked } from '../common/first-bytes';
import { checkLineOptions, type Line } from '../common/lines';
import type { MatchArrays, SetHits } from '../common/matches';
import { TAKES, warnOfIgnoredOptions } from '../common/option-warnings';
import type { Needle } from '../common/text';
import { GunzipInput, type Input, openInput, type Progress, searchInputLines, unpackLines } from '../io';
import { type CompiledPattern, type Matcher, type MatcherSet, type Pattern, toCompiledPattern } from '../library';
import { batchesOf, MatchRequest, type Run, totalOf } from './match-request';
import {
  checkPath,
  type FileLineOptions,
  type FileOptions,
  type PathLike,
  progressOption,
  threadsOption,
} from './options';

/** Opens the file, lets its byte-order mark set the pattern's encoding, runs a search on it, and closes it. */
function withFile<Result>(
  path: PathLike,
  compiled: CompiledPattern,
  options: FileOptions,
  search: (input: Input, pattern: CompiledPattern, stop: AbortSignal) => AsyncGenerator<Result, void>,
): Run<Result> {
  return async function* (stop: AbortSignal): AsyncGenerator<Result, void> {
    const file = await openInput(path as string | Buffer | URL, stop);
    let unpacked: GunzipInput | undefined;
    try {
      if (await isToBeUnpacked(file, compiled, options.gunzip)) unpacked = new GunzipInput(file, stop);
      const input = unpacked ?? file;
      yield* search(input, await followingMark(input, compiled, options.encoding), stop);
      stop.throwIfAborted();
      if (unpacked?.damage) throw unpacked.damage;
    } finally {
      await unpacked?.close();
      await file.close();
    }
  };
}

function prepareSearch(
  path: PathLike,
  given: Pattern,
  options: FileOptions | undefined,
  countOnly: boolean,
): Run<Progress> {
  checkPath(path);
  const request = new MatchRequest(given, options, countOnly);
  return withFile(path, request.pattern, request.options, (input, pattern, stop) => request.run(input, pattern, stop));
}

/**
 * Counts the matches in a file or pipe. With string needles and no `encoding`, a UTF-16 byte-order mark sets it.
 * @param pattern A needle, a matcher or a set.
 * @throws {RangeError} for an empty needle; the system's own error for a file that cannot be read.
 * @example await countFile('app.log', 'ERROR');
 */
export async function countFile(path: PathLike, pattern: Pattern, options?: FileOptions): Promise<number> {
  warnOfIgnoredOptions(options, TAKES.file, 'countFile');
  return totalOf(stoppable(prepareSearch(path, pattern, options, true), signalOption(options?.signal)));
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
  warnOfIgnoredOptions(options, TAKES.file, 'searchFile');
  return stoppedWhenDropped(
    stoppable(batchesOf(prepareSearch(path, pattern, options, false)), signalOption(options?.signal)),
  );
}

/**
 * Finds the lines of a file or pipe in which a match starts, as `grep -Fn` does, or those in which none does. Only the lines
 * that are given are decoded.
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
  warnOfIgnoredOptions(options, TAKES.fileLines, 'searchFileLines');
  const copy: FileLineOptions = { ...optionsOf(options) };
  const compiled = toCompiledPattern(pattern, copy);
  // What does not depend on the file is checked at once.
  checkLineOptions(copy, compiled, 0);
  const threads = threadsOption(copy.threads);
  const onProgress = progressOption(copy.onProgress);
  const search = withFile(path, compiled, copy, async function* (input, marked, stop) {
    const checked = checkLineOptions(copy, marked, input.seekable?.size, input instanceof GunzipInput);
    const total = input.seekable && Math.max(0, checked.end - checked.start);
    for await (const { lines, searched } of searchInputLines(input, marked, checked, { threads, stop })) {
      yield* unpackLines(lines, marked.options.encoding, checked);
      onProgress?.(searched, total);
    }
  });
  return stoppedWhenDropped(stoppable(search, signalOption(copy.signal)));
}
