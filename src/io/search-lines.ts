// Finds the matching lines of a file or pipe.

import type { CheckedLineOptions } from '../common/lines';
import type { CompiledPattern } from '../library';
import { LinePartSearch, type LineSearch, type PartLines } from './parts/line-part';
import { isSerial } from './parts/match-part';
import { firstLinesOf, lineCountOf, type PackedLines } from './parts/packed-lines';
import type { ChunkSource } from './sources/input';
import { QueuedSearch, type Running } from './threads/queue';
import { type Spread, spreadOver } from './threads/spread';

/** Some more lines, what to add to their numbers, and how many bytes have been searched. */
export interface LineProgress {
  readonly lines: PackedLines;
  readonly linesBefore: number;
  readonly reached: number;
}

const WHOLE = { from: 0, to: Infinity };
/** This much of lines is passed on at once, while it is still in the cache. */
const MAX_WAITING_BYTES = 16 * 1024;

async function* searchPart(
  source: ChunkSource,
  part: LinePartSearch,
  end: number,
  queued: QueuedSearch,
): AsyncGenerator<LineProgress, void> {
  const progress = (): LineProgress => ({
    lines: part.takeLines(),
    linesBefore: 0,
    reached: Math.min(part.position, end),
  });
  try {
    for await (const chunk of queued.chunksOf(source, part.range.from, part.range.to)) {
      part.feed(chunk);
      queued.noteSearched(chunk);
      if (part.isDone) break;
      if (queued.takeReport() || part.waitingBytes >= MAX_WAITING_BYTES) yield progress();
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
  spread: Spread,
  queued: QueuedSearch,
): AsyncGenerator<LineProgress, void> {
  let linesBefore = 0;
  for await (const { part, result } of spread.parts<PartLines>()) {
    if (result) {
      yield { lines: result.lines, linesBefore, reached: part.to };
      linesBefore += result.lineFeedCount;
    } else {
      const inTurn = new LinePartSearch(search, part, linesBefore + 1);
      yield* searchPart(source, inTurn, part.to, queued);
      linesBefore += inTurn.lineFeedCount;
    }
  }
}

/** Each batch of lines is valid until the next is asked for, and may be empty. */
export async function* searchInputLines(
  source: ChunkSource,
  pattern: CompiledPattern,
  { limit, ...limits }: CheckedLineOptions & Pick<LineSearch, 'omitsText'>,
  { threads, stop }: Running,
): AsyncGenerator<LineProgress, void> {
  if (limit === 0) return;
  const fd = source.seekable && 'fd' in source.seekable ? source.seekable.fd : undefined;
  const search = { ...limits, pattern, fd };
  // Parts meet at line ends, so they are independent only if no match can cross one.
  const canSpread = fd !== undefined && !pattern.holdsLineFeed() && !isSerial(pattern);
  // Building the tables now keeps that out of the pace that is measured.
  pattern.plan(false, false, 1);
  const queued = new QueuedSearch(stop, source.seekable?.size);
  const spread =
    canSpread &&
    spreadOver(source, { pattern, task: { kind: 'lines', ...limits, fd }, range: WHOLE, reach: 0, threads }, queued);
  const progresses = spread
    ? searchInParts(source, search, spread, queued)
    : searchPart(source, new LinePartSearch(search, WHOLE, 1), Infinity, queued);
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
