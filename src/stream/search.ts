// Searches a stream for matches, or for the lines that hold them.

import { stoppable } from '../common/abort';
import { signalOption } from '../common/checks';
import { checkLineOptions, type Line, LineList } from '../common/lines';
import { BATCH_SIZE, type MatchArrays, type SetHits, startsOf } from '../common/matches';
import { TAKES, warnOfIgnoredOptions } from '../common/option-warnings';
import { checkStreamOptions, type Options } from '../common/options';
import type { LineStreamOptions } from '../common/stream-options';
import type { Needle } from '../common/text';
import {
  createScan,
  LineJob,
  type Matcher,
  type MatcherSet,
  type Pattern,
  type Scan,
  toCompiledPattern,
} from '../library';
import { ChunkReader, openSource, type Source } from './source';

/** The options of `searchStream`. `start` and `end` must not be negative, since a stream's length is not known. */
export interface StreamOptions extends Options {
  /** Stops the search, cancels the source, and makes the iterator throw the signal's reason. */
  signal?: AbortSignal;
}

async function* search(chunks: ChunkReader, scan: Scan, stop: AbortSignal): AsyncGenerator<MatchArrays, void> {
  stop.throwIfAborted();
  while (!scan.isDone) {
    const chunk = await chunks.next();
    if (chunk === undefined) scan.end();
    else scan.feed(chunk);
    for (let count = BATCH_SIZE; count >= BATCH_SIZE; ) {
      const matches = scan.collect(BATCH_SIZE);
      count = startsOf(matches).length;
      if (count > 0) yield matches;
    }
  }
}

/**
 * Searches a stream. The source is read only as results are asked for, and is cancelled when the search ends early.
 * @param source A ReadableStream, a Blob, or any iterable or async iterable of strings or of bytes.
 * @returns The offsets of the matches from the stream's start, ascending, in batches that are never empty.
 * @throws {RangeError} for an empty needle, or a negative `start` or `end`.
 * @example for await (const offsets of searchStream(response.body, 'ERROR')) console.log(offsets.length);
 */
export function searchStream(
  source: Source,
  pattern: Needle | Matcher,
  options?: StreamOptions,
): AsyncIterableIterator<Float64Array>;
/** Searches a stream for a set. Each batch has the offsets of its matches, and their needles. */
export function searchStream(
  source: Source,
  pattern: MatcherSet,
  options?: StreamOptions,
): AsyncIterableIterator<SetHits>;
/** Searches a stream. A needle gives batches of offsets, and a set gives SetHits. */
export function searchStream(
  source: Source,
  pattern: Pattern,
  options?: StreamOptions,
): AsyncIterableIterator<Float64Array | SetHits>;
// `ReturnType` and higher-order functions see only the last signature, so the one for a needle is repeated.
/** Searches a stream for a needle. */
export function searchStream(
  source: Source,
  pattern: Needle | Matcher,
  options?: StreamOptions,
): AsyncIterableIterator<Float64Array>;
export function searchStream(
  source: Source,
  pattern: Pattern,
  options?: StreamOptions,
): AsyncIterableIterator<MatchArrays> {
  warnOfIgnoredOptions(options, TAKES.searchStream, 'searchStream');
  const compiled = toCompiledPattern(pattern, options);
  const scan = createScan(compiled, checkStreamOptions(options, compiled.options));
  const signal = signalOption(options?.signal);
  const reader = openSource(source);
  return stoppable(
    (stop) => search(new ChunkReader(reader, stop, signal !== undefined), scan, stop),
    signal,
    reader.release,
  );
}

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
  warnOfIgnoredOptions(options, TAKES.searchLines, 'searchLines');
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
