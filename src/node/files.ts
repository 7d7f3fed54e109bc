import {
  type CompiledNeedle,
  integerOption,
  type Needle,
  type Options,
  optionsOf,
  queryOf,
  signalOption,
  stoppable,
  streamQueryOf,
  toCompiledNeedle,
  wrongType,
} from '../search';
import { openInput } from './input';
import { type Progress, scanInput } from './scan-input';

/** As Node's own, spelled out so that these types need none of Node's. */
export type PathLike = string | Uint8Array | URL;

export interface FileOptions extends Options {
  signal?: AbortSignal;
  /** The most worker threads to spread a large file over. By default they are used only where they pay. */
  threads?: number;
  /** Bytes searched so far, out of those between `start` and `end`. The total is undefined where it is not known. */
  onProgress?(done: number, total: number | undefined): void;
}

/** Checks the arguments at once, and returns the search to be run. */
function prepare(
  path: PathLike,
  needle: Needle,
  options: FileOptions | undefined,
  countOnly: boolean,
): (stop: AbortSignal) => AsyncGenerator<Progress, void> {
  if (typeof path !== 'string' && !(path instanceof Uint8Array) && !(path instanceof URL)) {
    throw wrongType('path', 'a string, a Buffer or a URL', path);
  }
  const given: FileOptions = { ...optionsOf(options) };
  const compiled = toCompiledNeedle(needle, given);
  queryOf(given, 0, compiled.settings);
  const threads = given.threads === undefined ? undefined : integerOption(given.threads, 'threads', 1, 1);
  const { onProgress } = given;
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw wrongType('onProgress', 'a function', onProgress);

  return async function* (stop: AbortSignal): AsyncGenerator<Progress, void> {
    const input = await openInput(path as string | Buffer | URL, stop);
    try {
      const marked = typeof needle === 'string' && !given.encoding ? await input.markedEncoding() : undefined;
      const target: CompiledNeedle = marked ? toCompiledNeedle(needle, { ...given, encoding: marked }) : compiled;
      const size = input.seekable?.size;
      const query = size === undefined ? streamQueryOf(given, target.settings) : queryOf(given, size, target.settings);
      const total = size === undefined ? undefined : Math.max(0, query.end - query.start);
      for await (const progress of scanInput(input, { needle: target, query, countOnly, threads, stop })) {
        onProgress?.(progress.reached - query.start, total);
        yield progress;
      }
      stop.throwIfAborted();
    } finally {
      await input.close();
    }
  };
}

/**
 * The number of matches in a file or pipe. With a string needle and no `encoding`, a UTF-16 byte-order mark sets it.
 * @example await countFile('app.log', 'ERROR');
 * @throws {RangeError} for an empty needle; the system's own error for a file that cannot be read.
 */
export async function countFile(path: PathLike, needle: Needle, options?: FileOptions): Promise<number> {
  let total = 0;
  const search = prepare(path, needle, options, true);
  for await (const { count } of stoppable(search, signalOption(options?.signal))) total += count;
  return total;
}

/**
 * The byte offsets of the matches in a file or pipe, ascending, in batches that are never empty.
 * @example for await (const offsets of searchFile('app.log', 'ERROR')) console.log(offsets[0]);
 * @throws as `countFile` does.
 */
export function searchFile(path: PathLike, needle: Needle, options?: FileOptions): AsyncIterableIterator<Float64Array> {
  const search = prepare(path, needle, options, false);
  async function* batches(stop: AbortSignal): AsyncGenerator<Float64Array, void> {
    for await (const { starts } of search(stop)) if (starts?.length) yield starts;
  }
  return stoppable(batches, signalOption(options?.signal));
}
