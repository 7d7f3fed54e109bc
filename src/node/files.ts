import { stoppable } from '../common/abort';
import { integerOption, optionsOf, signalOption } from '../common/checks';
import { wrongType } from '../common/errors';
import type { MatchArrays, SetHits } from '../common/matches';
import { checkSearchOptions, checkStreamOptions, type Options } from '../common/options';
import type { Needle } from '../common/text';
import { openInput, type Progress, searchInput } from '../io';
import { type Matcher, type MatcherSet, type Pattern, toCompiledPattern } from '../library';

/** A file's path, in any form that Node takes. It is spelled out here so that these types need none of Node's. */
export type PathLike = string | Uint8Array | URL;

/** The options of a search of a file. Offsets count bytes from the file's start. */
export interface FileOptions extends Options {
  /** Stops the search, closes the file, and makes the call fail with the signal's reason. */
  signal?: AbortSignal;
  /**
   * The most threads to spread a large file over. The results are always those of one thread.
   * @defaultValue workers are used only where they pay
   */
  threads?: number;
  /**
   * Called as the search goes on.
   * @param done The bytes searched so far.
   * @param total The bytes between `start` and `end`, or undefined for a pipe.
   */
  onProgress?(done: number, total: number | undefined): void;
}

/** Checks the arguments at once, and returns the search to be run. */
function prepare(
  path: PathLike,
  given: Pattern,
  givenOptions: FileOptions | undefined,
  countOnly: boolean,
): (stop: AbortSignal) => AsyncGenerator<Progress, void> {
  if (typeof path !== 'string' && !(path instanceof Uint8Array) && !(path instanceof URL)) {
    throw wrongType('path', 'a string, a Buffer or a URL', path);
  }
  const fileOptions: FileOptions = { ...optionsOf(givenOptions) };
  const compiled = toCompiledPattern(given, fileOptions);
  checkSearchOptions(fileOptions, 0, compiled.options);
  const threads = fileOptions.threads === undefined ? undefined : integerOption(fileOptions.threads, 'threads', 1, 1);
  const { onProgress } = fileOptions;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw wrongType('onProgress', 'a function', onProgress);
  }

  return async function* (stop: AbortSignal): AsyncGenerator<Progress, void> {
    const input = await openInput(path as string | Buffer | URL, stop);
    try {
      const marked = typeof given === 'string' && !fileOptions.encoding ? await input.markedEncoding() : undefined;
      const pattern = marked ? toCompiledPattern(given, { ...fileOptions, encoding: marked }) : compiled;
      const size = input.seekable?.size;
      const options =
        size === undefined
          ? checkStreamOptions(fileOptions, pattern.options)
          : checkSearchOptions(fileOptions, size, pattern.options);
      const total = size === undefined ? undefined : Math.max(0, options.end - options.start);
      for await (const progress of searchInput(input, { pattern, options, countOnly, threads, stop })) {
        if (progress.reached > options.start)
          onProgress?.(Math.min(progress.reached, options.end) - options.start, total);
        yield progress;
      }
      stop.throwIfAborted();
    } finally {
      await input.close();
    }
  };
}

/**
 * Counts the matches in a file or pipe. With a string needle and no `encoding`, a UTF-16 byte-order mark sets it.
 * @param pattern A needle, a matcher or a set.
 * @throws {RangeError} for an empty needle; the system's own error for a file that cannot be read.
 * @example await countFile('app.log', 'ERROR');
 */
export async function countFile(path: PathLike, pattern: Pattern, options?: FileOptions): Promise<number> {
  let total = 0;
  const search = prepare(path, pattern, options, true);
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
  const search = prepare(path, pattern, options, false);
  async function* batches(stop: AbortSignal): AsyncGenerator<MatchArrays, void> {
    for await (const { count, matches } of search(stop)) if (count > 0) yield matches as MatchArrays;
  }
  return stoppable(batches, signalOption(options?.signal));
}
