import { stoppable } from '../common/abort';
import { signalOption } from '../common/checks';
import { checkLineOptions, type Line, LineList } from '../common/lines';
import type { LineStreamOptions } from '../common/stream-options';
import { LineJob, type Pattern, toCompiledPattern } from '../library';
import { ChunkReader, openSource, type Source } from './source';

/**
 * Finds the lines of a stream in which a match starts. The source is read only as results are asked for, and is
 * cancelled when the search ends early.
 * @param source A ReadableStream, a Blob, or any iterable or async iterable of strings or of bytes.
 * @param pattern A needle, a matcher or a set.
 * @returns Each matching line once, in order, in batches that are never empty.
 * @throws {RangeError} for an empty needle; and from the iterator, at a matching line longer than `maxLength`.
 * @example for await (const lines of searchLines(process.stdin, 'ERROR')) for (const { text } of lines) console.log(text);
 */
export function searchLines(
  source: Source,
  pattern: Pattern,
  options?: LineStreamOptions,
): AsyncIterableIterator<Line[]> {
  const compiled = toCompiledPattern(pattern, options);
  const { limit, maxLength } = checkLineOptions(options, compiled.options);
  const signal = signalOption(options?.signal);
  const reader = openSource(source);
  async function* search(stop: AbortSignal): AsyncGenerator<Line[], void> {
    const lines = new LineList(compiled.options.encoding, limit);
    const job = new LineJob(compiled, { maxLength }, lines);
    const chunks = new ChunkReader(reader, stop, signal !== undefined);
    stop.throwIfAborted();
    while (!lines.isFull) {
      const chunk = await chunks.next();
      yield* lines.batchesOf(chunk === undefined ? job.end() : job.feed(chunk));
      if (chunk === undefined) return;
    }
  }
  return stoppable(search, signal, reader.release);
}
