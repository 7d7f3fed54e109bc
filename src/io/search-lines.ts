// Finds the lines of a file or pipe.

import type { CheckedLineOptions, LineSink, PackedLines } from '../common/lines';
import {
  type CompiledPattern,
  LineFilter,
  LineJob,
  type LineRules,
  type LineStore,
  type LineTask,
  lineTasks,
} from '../library';
import { type PartLines, readerOf } from './parts/line-part';
import { createPacker, eachLine, isPlain, lineCountOf, renumber } from './parts/packed-lines';
import type { ChunkSource } from './sources/input';
import { QueuedSearch, type Running } from './threads/queue';
import { type Spread, spreadOver } from './threads/spread';

/** Some more lines, and how many bytes of the range have been searched. */
export interface LineProgress {
  readonly lines: PackedLines;
  readonly searched: number;
}

/** This much of lines is passed on at once, while it is still in the cache. */
const MAX_WAITING_BYTES = 16 * 1024;

class FileLineSearch {
  readonly packer: LineStore;
  searched = 0;

  constructor(
    private readonly source: ChunkSource,
    private readonly pattern: CompiledPattern,
    private readonly options: CheckedLineOptions & LineRules,
    private readonly queued: QueuedSearch,
  ) {
    this.packer = createPacker(pattern.options.encoding);
  }

  progress(): LineProgress {
    return { lines: this.packer.take(), searched: this.searched };
  }

  async *onThisThread(): AsyncGenerator<LineProgress, void> {
    for (const task of lineTasks(this.pattern, this.options, this.packer)) yield* this.run(task, 0);
  }

  async *inParts(spread: Spread): AsyncGenerator<LineProgress, void> {
    const { options, pattern } = this;
    const filter = new LineFilter(options, pattern.options.encoding, this.packer);
    let linesBefore = 0;
    const inFile: LineSink & { isFull: boolean } = {
      addLine: (number, start, end, source, from, to, flags) =>
        filter.addLine(linesBefore + number, start, end, source, from, to, flags),
      get isFull(): boolean {
        return filter.isFull;
      },
    };
    const passesAll = !options.hasContext && !options.isFiltered && options.limit === Infinity;
    for await (const { part, result } of spread.parts<PartLines>()) {
      const job = result ? undefined : new LineJob(pattern, options, inFile, part);
      if (job) yield* this.run(job, part.from - options.start);
      this.searched = part.to - options.start;
      // Where the filter would change nothing, the lines need not be copied through it.
      if (result && passesAll && isPlain(result.lines)) {
        yield this.progress();
        yield { lines: renumber(result.lines, linesBefore), searched: this.searched };
      } else if (result) {
        eachLine(result.lines, inFile);
        yield this.progress();
      }
      if (filter.isFull) return;
      linesBefore += (result ?? (job as LineJob)).lineCount;
    }
  }

  private async *run(task: LineTask, searchedBefore: number): AsyncGenerator<LineProgress, void> {
    const { queued, packer } = this;
    if (task.isDone) return;
    for await (const chunk of queued.chunksOf(this.source, task.position, task.readTo)) {
      for (task.feed(chunk); task.advance(); );
      queued.noteSearched(chunk);
      this.searched = searchedBefore + task.searched;
      if (queued.takeReport() || packer.size >= MAX_WAITING_BYTES) yield this.progress();
      if (task.isDone) return;
    }
    for (this.source.hasBrokenOff?.() ? task.breakOff() : task.end(); task.advance(); );
  }
}

/** Each batch of lines is valid until the next is asked for, and may be empty. An error comes after the lines before it. */
export async function* searchInputLines(
  source: ChunkSource,
  pattern: CompiledPattern,
  options: CheckedLineOptions & Pick<LineRules, 'omitsText'>,
  { threads, stop }: Running,
): AsyncGenerator<LineProgress, void> {
  const { start, end, limit, fromEnd } = options;
  if (limit === 0) return;
  const fd = source.seekable && 'fd' in source.seekable ? source.seekable.fd : undefined;
  // Parts meet at line ends, so they are independent only if no match can cross one.
  const canSpread = fd !== undefined && !fromEnd && !pattern.holdsLineFeed() && !pattern.isSerial;
  // Building the tables now keeps that out of the pace that is measured.
  if (canSpread) pattern.plan(false, false, 1);
  const queued = new QueuedSearch(stop, source.seekable && end - start);
  const task = { kind: 'lines', ...options, lineFilter: undefined, fd } as const;
  const spread =
    canSpread && spreadOver(source, { pattern, task, range: { from: start, to: end }, reach: 0, threads }, queued);
  const search = new FileLineSearch(
    source,
    pattern,
    { ...options, readAgain: readerOf(fd), mayBreakOff: source.hasBrokenOff !== undefined },
    queued,
  );
  try {
    yield* spread ? search.inParts(spread) : search.onThisThread();
  } catch (error) {
    const beforeError = search.progress();
    if (lineCountOf(beforeError.lines) > 0) yield beforeError;
    throw error;
  }
  yield search.progress();
}
