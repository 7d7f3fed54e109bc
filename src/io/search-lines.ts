// Finds the matching lines of a file or pipe.

import { type CheckedLineOptions, type Line, LineList } from '../common/lines';
import type { Text } from '../common/text';
import type { CompiledPattern } from '../library';
import { LinePartSearch, type PartLines, unpackLines } from './parts/line-part';
import type { ChunkSource } from './sources/input';
import { type Running, Schedule } from './threads/schedule';

/** Hears how many bytes have been searched. */
type OnProgress = (done: number) => void;

const WHOLE = { from: 0, to: Infinity };

function holdsLineFeed(needle: Text): boolean {
  return typeof needle === 'string' ? needle.includes('\n') : needle.includes(0x0a);
}

async function* searchPart(
  source: ChunkSource,
  part: LinePartSearch,
  lines: LineList,
  onProgress: OnProgress,
): AsyncGenerator<Line[], void> {
  for await (const chunk of source.chunks(part.range.from, part.range.to)) {
    yield* part.feed(chunk);
    onProgress(part.position);
    if (part.isDone || lines.isFull) return;
  }
  yield* part.end();
}

export async function* searchInputLines(
  source: ChunkSource,
  pattern: CompiledPattern,
  { limit, maxLength }: CheckedLineOptions,
  running: Running,
  onProgress: OnProgress,
): AsyncGenerator<Line[], void> {
  const fd = source.seekable && 'fd' in source.seekable ? source.seekable.fd : undefined;
  const search = { pattern, maxLength, fd };
  const lines = new LineList(pattern.options.encoding, limit);
  if (lines.isFull) return;
  // Parts meet at line ends, so they are independent only if no match can cross one.
  const canSpread = fd !== undefined && !pattern.needles.some(holdsLineFeed);
  const schedule =
    canSpread &&
    Schedule.create(source, { ...running, pattern, task: { kind: 'lines', maxLength, fd }, range: WHOLE, reach: 0 });
  if (!schedule) return yield* searchPart(source, new LinePartSearch(search, WHOLE, lines, 1), lines, onProgress);

  let linesBefore = 0;
  for await (const { part, result } of schedule.parts<PartLines>()) {
    if (result) {
      yield* lines.withinLimit(unpackLines(result.lines, linesBefore));
      linesBefore += result.lineFeedCount;
      onProgress(part.to);
    } else {
      const inTurn = new LinePartSearch(search, part, lines, linesBefore + 1);
      yield* searchPart(source, inTurn, lines, (done) => onProgress(Math.min(done, part.to)));
      linesBefore += inTurn.lineFeedCount;
    }
    if (lines.isFull) return;
  }
}
