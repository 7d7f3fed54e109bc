// Finds the matching lines of a file or pipe.

import type { CheckedLineOptions } from '../common/lines';
import type { Sequence } from '../common/text';
import type { CompiledPattern } from '../library';
import { LinePartSearch, type LineSearch, type PartLines } from './parts/line-part';
import { firstLinesOf, lineCountOf, type PackedLines } from './parts/packed-lines';
import type { ChunkSource } from './sources/input';
import { type Running, Schedule } from './threads/schedule';

/** Some more lines, what to add to their numbers, and how many bytes have been searched. */
export interface LineProgress {
  readonly lines: PackedLines;
  readonly linesBefore: number;
  readonly reached: number;
}

const WHOLE = { from: 0, to: Infinity };

function holdsLineFeed(needle: Sequence): boolean {
  return typeof needle === 'string' ? needle.includes('\n') : needle.includes(0x0a);
}

async function* searchPart(source: ChunkSource, part: LinePartSearch, end: number): AsyncGenerator<LineProgress, void> {
  const progress = (): LineProgress => ({
    lines: part.takeLines(),
    linesBefore: 0,
    reached: Math.min(part.position, end),
  });
  try {
    for await (const chunk of source.chunks(part.range.from, part.range.to)) {
      part.feed(chunk);
      if (part.isDone) break;
      yield progress();
    }
    part.end();
  } catch (error) {
    const beforeError = progress();
    if (beforeError.lines.fields.length > 0) yield beforeError;
    throw error;
  }
  yield progress();
}

async function* searchInParts(
  source: ChunkSource,
  search: LineSearch,
  schedule: Schedule,
): AsyncGenerator<LineProgress, void> {
  let linesBefore = 0;
  for await (const { part, result } of schedule.parts<PartLines>()) {
    if (result) {
      yield { lines: result.lines, linesBefore, reached: part.to };
      linesBefore += result.lineFeedCount;
    } else {
      const inTurn = new LinePartSearch(search, part, linesBefore + 1);
      yield* searchPart(source, inTurn, part.to);
      linesBefore += inTurn.lineFeedCount;
    }
  }
}

/** Each batch of lines is valid until the next is asked for, and may be empty. */
export async function* searchInputLines(
  source: ChunkSource,
  pattern: CompiledPattern,
  { limit, maxLength }: CheckedLineOptions,
  running: Running,
): AsyncGenerator<LineProgress, void> {
  if (limit === 0) return;
  const fd = source.seekable && 'fd' in source.seekable ? source.seekable.fd : undefined;
  const search = { pattern, maxLength, fd };
  // Parts meet at line ends, so they are independent only if no match can cross one.
  const canSpread = fd !== undefined && !pattern.hasNeedle(holdsLineFeed);
  const schedule =
    canSpread &&
    Schedule.create(source, { ...running, pattern, task: { kind: 'lines', maxLength, fd }, range: WHOLE, reach: 0 });
  const progresses = schedule
    ? searchInParts(source, search, schedule)
    : searchPart(source, new LinePartSearch(search, WHOLE, 1), Infinity);
  let linesLeft = limit;
  for await (const progress of progresses) {
    const { lines } = progress;
    if (lineCountOf(lines) >= linesLeft) {
      yield { ...progress, lines: firstLinesOf(lines, pattern.options.encoding, linesLeft) };
      return;
    }
    linesLeft -= lineCountOf(lines);
    yield progress;
  }
}
