// Searches a stream for matches, or for the lines that hold them.

import { stoppable, throwIfAborted } from '../common/abort';
import { positionOption, signalOption } from '../common/checks';
import { checkLineOptions, type Line, LineList } from '../common/lines';
import { BATCH_SIZE, type MatchArrays, type SetHits, startsOf } from '../common/matches';
import { TAKES, warnOfIgnoredOptions } from '../common/option-warnings';
import { checkStreamOptions, type Options } from '../common/options';
import type { LineStreamOptions } from '../common/stream-options';
import type { Needle } from '../common/text';
import {
  type LineTask,
  lineTasks,
  type Matcher,
  type MatcherSet,
  type Pattern,
  type Scan,
  toCompiledPattern,
} from '../library';
import { ChunkReader, type Source } from './source';

/** The options of `searchStream`. `start` and `end` must not be negative, since a stream's length is not known. */
export interface StreamOptions extends Options, Pick<LineStreamOptions, 'onProgress'> {
  /** Stops the search, cancels the source, and makes the iterator throw the signal's reason. */
  signal?: AbortSignal;
}

function* batchesOf(scan: Scan): Generator<MatchArrays, void> {
  for (let count = BATCH_SIZE; count >= BATCH_SIZE; ) {
    const matches = scan.collect(BATCH_SIZE);
    count = startsOf(matches).length;
    if (count > 0) yield matches;
  }
}

/** A program's own option by this name has always been ignored here, so it must not become an error. */
function progressOf(options: Pick<LineStreamOptions, 'onProgress'> | undefined): LineStreamOptions['onProgress'] {
  return typeof options?.onProgress === 'function' ? options.onProgress : undefined;
}

/** A Blob that has proved longer than its `size` has no known total. */
function totalOf(expected: number | undefined, done: number): number | undefined {
  return done > (expected as number) ? undefined : expected;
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
  const checked = checkStreamOptions(options, compiled.options);
  const signal = signalOption(options?.signal);
  const onProgress = progressOf(options);
  const reader = new ChunkReader(source, signal !== undefined).open();
  async function* search(stop: AbortSignal): AsyncGenerator<MatchArrays, void> {
    const scan = compiled.createScan(checked);
    const covered = (offset: number): number => Math.max(0, Math.min(offset, checked.end) - checked.start);
    throwIfAborted(stop);
    if (scan.isDone) return;
    for await (const chunk of reader.chunks(0, Infinity, stop)) {
      for (const matches of batchesOf(scan.feed(chunk))) yield matches;
      onProgress?.(covered(scan.position), totalOf(reader.size && covered(reader.size), covered(scan.position)));
      if (scan.isDone) return;
    }
    yield* batchesOf(scan.end());
  }
  return stoppable(search, signal, (reason) => reader.release(reason));
}

/**
 * Finds the lines of a stream in which a match starts, or those in which none does, with any context. The source is read only
 * as results are asked for, and is cancelled when the search ends early.
 * @param source A ReadableStream, a Blob, or any iterable or async iterable of strings or of bytes.
 * @param pattern A needle, a matcher or a set.
 * @returns Each matching line once, in order, in batches that are never empty.
 * @throws {RangeError} for an empty needle, or for `start`, `end` or `fromEnd` with a source that is no Blob; and from the
 * iterator, at a line longer than `maxLength`.
 * @example for await (const lines of searchLines(process.stdin, 'ERROR')) for (const { text } of lines) console.log(text);
 */
export function searchLines(
  source: Source,
  pattern: Pattern,
  options?: LineStreamOptions,
): AsyncIterableIterator<Line[]> {
  warnOfIgnoredOptions(options, TAKES.searchLines, 'searchLines');
  const compiled = toCompiledPattern(pattern, options);
  const signal = signalOption(options?.signal);
  const onProgress = progressOf(options);
  const reader = new ChunkReader(source, signal !== undefined);
  const given = checkLineOptions(options, compiled, reader.size);
  const { start, end } = options ?? {};
  reader.open();
  async function* search(stop: AbortSignal): AsyncGenerator<Line[], void> {
    throwIfAborted(stop);
    const countsFromEnd = given.fromEnd || Math.min(start ?? 0, end ?? 0) <= -1;
    // Forwards, a Blob is read until it ends, whatever size it reports.
    const size = reader.blob ? (countsFromEnd ? await reader.blob.measure() : Infinity) : (reader.size ?? Infinity);
    const checked = {
      ...given,
      start: positionOption(start, 'start', size, 0),
      end: positionOption(end, 'end', size, size),
    };
    const lines = new LineList(compiled.options.encoding, checked.hasContext);
    const expected = reader.size && Math.max(0, Math.min(checked.end, reader.size) - checked.start);
    async function* paced(task: LineTask): AsyncGenerator<Line[], void> {
      for (const batch of lines.batchesOf(task)) {
        yield batch;
        if (reader.needsPause) await reader.pause(stop);
      }
    }
    for (const task of lineTasks(compiled, checked, lines, reader.isString)) {
      for await (const chunk of task.isDone ? [] : reader.chunks(task.position, Math.min(task.readTo, size), stop)) {
        yield* paced(task.feed(chunk));
        if (task.isDone) break;
        onProgress?.(task.searched, totalOf(expected, task.searched));
      }
      if (!task.isDone) yield* paced(task.end());
      onProgress?.(task.searched, totalOf(expected, task.searched));
    }
  }
  return stoppable(search, signal, (reason) => reader.release(reason));
}
