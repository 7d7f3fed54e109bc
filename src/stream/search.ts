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
  type LineTask,
  lineTasks,
  type Matcher,
  type MatcherSet,
  type Pattern,
  type Scan,
  toCompiledPattern,
} from '../library';
import { withText } from './searched-text';
import { ChunkReader, type Source } from './source';

/** The options of `searchStream`. `start` and `end` must not be negative, since a stream's length is not known. */
export interface StreamOptions extends Options, Pick<LineStreamOptions, 'onProgress' | 'gunzip'> {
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

/**
 * Searches a stream. The source is read only as results are asked for, and is cancelled when the search ends early. With
 * string needles and no `encoding`, a UTF-16 byte-order mark sets it.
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
  const given = new ChunkReader(source, signal !== undefined).open();
  const search = withText(given, compiled, options, async function* (text, stop) {
    const { reader } = text;
    const scan = text.pattern.createScan(checked);
    const covered = (offset: number): number => Math.max(0, Math.min(offset, checked.end) - checked.start);
    if (scan.isDone) return;
    for await (const chunk of reader.chunks(0, Infinity, stop)) {
      for (const matches of batchesOf(scan.feed(chunk))) yield matches;
      text.report(covered(scan.position), reader.size && covered(reader.size));
      if (scan.isDone) return;
    }
    // A match that was waiting for more text stays undecided: `cat` may have gone on to be `category`.
    if (!text.hasBrokenOff()) yield* batchesOf(scan.end());
  });
  return stoppable(search, signal, (reason) => given.release(reason));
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
  const given = new ChunkReader(source, signal !== undefined);
  const checked = checkLineOptions(options, compiled, given.size, options?.gunzip === true);
  const { start, end, fromEnd, limit } = options ?? {};
  const search = withText(given.open(), compiled, options, async function* (text, stop) {
    const { reader, pattern, isUnpacked } = text;
    const countsFromEnd = checked.fromEnd || Math.min(start ?? 0, end ?? 0) <= -1;
    // Forwards, a Blob is read until it ends, whatever size it reports.
    const size = reader.blob ? (countsFromEnd ? await reader.blob.measure() : Infinity) : reader.size;
    // Only now is it known whether the text can be read at any place, and so what the range is.
    const range = checkLineOptions({ start, end, fromEnd, limit } as LineStreamOptions, pattern, size, isUnpacked);
    const rules = { ...checked, start: range.start, end: range.end, mayBreakOff: isUnpacked };
    const lines = new LineList(pattern.options.encoding, checked);
    const expected = reader.size && Math.max(0, Math.min(range.end, reader.size) - range.start);
    async function* paced(task: LineTask): AsyncGenerator<Line[], void> {
      for (const batch of lines.batchesOf(task)) {
        yield batch;
        if (reader.needsPause) await reader.pause(stop);
      }
    }
    for (const task of lineTasks(pattern, rules, lines, reader.isString)) {
      const readTo = Math.min(task.readTo, size ?? Infinity);
      for await (const chunk of task.isDone ? [] : reader.chunks(task.position, readTo, stop)) {
        yield* paced(task.feed(chunk));
        if (task.isDone) break;
        text.report(task.searched, expected);
      }
      if (!task.isDone) yield* paced(text.hasBrokenOff() ? task.breakOff() : task.end());
      text.report(task.searched, expected);
    }
  });
  return stoppable(search, signal, (reason) => given.release(reason));
}
