// The tasks of a search for lines, for any kind of input. From front to back there is one. From the end, the input is taken in
// parts, the last part first. Each is searched from front to back as any other text, and its lines are then given in reverse.

import { type CheckedLineOptions, IS_CONTEXT, type LineSink } from '../../common/lines';
import type { Sequence } from '../../common/text';
import type { Searchable } from '../../pattern/pattern';
import { type KeptLine, LineCopier } from './kept-lines';
import { LineFilter } from './line-filter';
import { LineJob, type LineTask } from './line-job';
import type { LineRules } from './line-tracker';

/**
 * The first part is short, since the lines that are wanted may be near. Sizes stay a little below a power of two, so that a part
 * and the rest of its last line come in one chunk.
 */
const FIRST_PART_UNITS = 15 * 1024;
const MAX_PART_UNITS = FIRST_PART_UNITS * 32;
const LINES_PER_STEP = 2048;

class LineStore implements LineSink {
  lines: KeptLine[] = [];
  private readonly copier = new LineCopier();
  /** How many it has been given. */
  count = 0;
  private keptCount = 0;
  private selectedCount = 0;

  addLine(number: number, start: number, source: Sequence, from: number, to: number, flags: number): void {
    this.count++;
    this.lines.push({ number, start, source, from, to, flags });
    if ((flags & IS_CONTEXT) === 0) this.selectedCount++;
  }

  /** Copies the new lines, so that the chunk can be given back. A part that is one chunk never needs this. */
  keep(): void {
    const { lines } = this;
    for (; this.keptCount < lines.length; this.keptCount++) {
      const { number, start, source, from, to, flags } = lines[this.keptCount];
      lines[this.keptCount] = this.copier.copy(number, start, source, from, to, flags);
    }
  }

  /** Once there are twice as many as are wanted, drops all but the last `limit` selected lines and their context. */
  trim({ limit, linesBefore }: CheckedLineOptions): void {
    if (this.selectedCount < limit * 2) return;
    const isSelected = ({ flags }: KeptLine): boolean => (flags & IS_CONTEXT) === 0;
    const oldest = this.lines.filter(isSelected)[this.selectedCount - limit];
    this.lines = this.lines.filter(({ number }) => number >= oldest.number - linesBefore);
    this.selectedCount = this.lines.filter(isSelected).length;
    this.keptCount = this.lines.length;
  }
}

/** The parts that have been searched: where their first line starts, how many lines they have, and their size. */
interface Later {
  readonly start: number;
  readonly lineCount: number;
  readonly size: number;
}

class ReversedPart implements LineTask {
  isDone = false;
  readonly job: LineJob;
  readonly store = new LineStore();

  constructor(
    createJob: (sink: LineSink) => LineJob,
    private readonly filter: LineFilter,
    private readonly later: Later,
    /** Only if the part is all of an input of unknown size, whose lines cannot all be stored. */
    private readonly bounds?: CheckedLineOptions,
  ) {
    const forwards = bounds && new LineFilter({ ...bounds, fromEnd: false, limit: Infinity }, this.store, true);
    this.job = createJob(forwards ?? this.store);
  }

  get readTo(): number {
    return this.later.start;
  }

  get searched(): number {
    return this.later.size + this.job.searched;
  }

  get position(): number {
    return this.job.position;
  }

  feed(chunk: Sequence, isLast = false): this {
    if (!this.job.isDone) this.job.feed(chunk, isLast);
    return this;
  }

  end(): this {
    if (!this.job.isDone) this.job.end();
    return this;
  }

  advance(): boolean {
    const { job, store, filter } = this;
    if (job.advance()) return true;
    if (!job.isDone) {
      store.keep();
      if (this.bounds) store.trim(this.bounds);
      return false;
    }
    const shift = job.lineCount + this.later.lineCount + 1;
    for (const { number, start, source, from, to, flags } of store.lines.splice(-LINES_PER_STEP).reverse())
      filter.addLine(number - shift, start, source, from, to, flags);
    this.isDone = store.lines.length === 0 || filter.isFull;
    return !this.isDone;
  }
}

/** What it takes to find the lines that the options ask for, and give them to a sink. Each task must be done before the next. */
export function* lineTasks(
  pattern: Searchable,
  options: CheckedLineOptions & LineRules,
  sink: LineSink,
  isString = false,
): Generator<LineTask, void> {
  const { start, end } = options;
  const filter = new LineFilter(options, sink);
  const jobFor = (from: number, to: number) => (target: LineSink) =>
    new LineJob(pattern, options, target, { from, to, isString });
  if (!options.fromEnd) {
    yield jobFor(start, end)(filter);
    return;
  }
  let later: Later = { start: Infinity, lineCount: 0, size: 0 };
  for (let to = end, size = FIRST_PART_UNITS; to > start && !filter.isFull; ) {
    const from = end === Infinity ? start : Math.max(start, to - size);
    const part = new ReversedPart(jobFor(from, to), filter, later, end === Infinity ? options : undefined);
    yield part;
    later = {
      start: part.job.linesStart ?? later.start,
      lineCount: later.lineCount + part.job.lineCount,
      size: end - from,
    };
    to = from;
    // A part's lines all wait in memory, so parts grow only while they have few.
    size =
      part.store.count > LINES_PER_STEP ? Math.max(size / 2, FIRST_PART_UNITS) : Math.min(size * 2, MAX_PART_UNITS);
  }
}
