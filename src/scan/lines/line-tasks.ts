// The tasks of a search for lines, for any kind of input. From front to back there is one. From the end, the input is taken in
// parts, the last part first. Each is searched from front to back as any other text, and its lines are then given in reverse.

import { fileTruncated } from '../../common/errors';
import { type CheckedLineOptions, IS_CONTEXT, LINE_FLAGS, type LineSink } from '../../common/lines';
import type { Sequence } from '../../common/text';
import type { Searchable } from '../pattern';
import { LineFilter } from './line-filter';
import { LineJob, type LineTask } from './line-job';
import { LineStore } from './line-store';
import type { LineRules } from './line-tracker';

/**
 * The first part is short, since the lines that are wanted may be near. Sizes stay a little below a power of two, so that a part
 * and the rest of its last line come in one chunk.
 */
const FIRST_PART_UNITS = 15 * 1024;
const MAX_PART_UNITS = FIRST_PART_UNITS * 32;
const LINES_PER_STEP = 2048;

/** The parts that have been searched: where their first line starts, how many lines they have, and their size. */
interface Later {
  readonly start: number;
  readonly lineCount: number;
  readonly size: number;
}

const NOTHING_LATER: Later = { start: Infinity, lineCount: 0, size: 0 };

class ReversedPart implements LineTask {
  isDone = false;
  /** How many of the store's lines have been given, counting from its last. */
  private givenCount = 0;
  private nextTrimAt = 0;

  constructor(
    readonly job: LineJob,
    private readonly store: LineStore,
    private readonly filter: LineFilter,
    private readonly later: Later,
    /** Only if the part is all of an input of unknown size, whose lines cannot all be stored. */
    private readonly bounds?: CheckedLineOptions,
  ) {}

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
    if (this.job.isDone) return this;
    // Lines have been found beyond where the input now ends. Those in between are gone, and with them the right numbers.
    if (this.job.position < this.later.start && this.later.start !== Infinity) throw fileTruncated();
    this.job.end();
    return this;
  }

  breakOff(): this {
    this.job.breakOff();
    return this;
  }

  advance(): boolean {
    const { job, store, filter } = this;
    if (job.advance()) return true;
    if (!job.isDone) {
      if (this.bounds && store.length >= this.nextTrimAt) this.trim(this.bounds);
      return false;
    }
    const shift = -(job.lineCount + this.later.lineCount + 1);
    const stop = Math.min(store.length, this.givenCount + LINES_PER_STEP);
    while (this.givenCount < stop && !filter.isFull) store.give(store.length - ++this.givenCount, filter, shift);
    this.isDone = this.givenCount === store.length || filter.isFull;
    return !this.isDone;
  }

  /** Drops all but the last `limit` selected lines and their context. */
  private trim({ limit, linesBefore }: CheckedLineOptions): void {
    const { store } = this;
    let first = store.length;
    for (let left = limit; left > 0 && first > 0; ) if ((store.fieldOf(--first, LINE_FLAGS) & IS_CONTEXT) === 0) left--;
    store.keepLast(store.length - first + linesBefore);
    this.nextTrimAt = store.length * 2;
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
  const { encoding } = pattern.options;
  const jobFor = (from: number, to: number, target: LineSink): LineJob =>
    new LineJob(pattern, options, target, { from, to, isString });
  if (!options.fromEnd) {
    yield jobFor(start, end, new LineFilter(options, encoding, sink));
    return;
  }
  const store = new LineStore();
  if (end === Infinity) {
    // Input of unknown size is all one part. Its lines are filtered as they come, so that only the last few need be stored.
    const forwards = new LineFilter({ ...options, fromEnd: false, limit: Infinity }, encoding, store, true);
    const backwards = new LineFilter({ ...options, isFiltered: false }, encoding, sink);
    if (!backwards.isFull)
      yield new ReversedPart(jobFor(start, end, forwards), store, backwards, NOTHING_LATER, options);
    return;
  }
  const filter = new LineFilter(options, encoding, sink);
  let later = NOTHING_LATER;
  for (let to = end, size = FIRST_PART_UNITS; to > start && !filter.isFull; ) {
    const from = Math.max(start, to - size);
    store.clear();
    const part = new ReversedPart(jobFor(from, to, store), store, filter, later);
    yield part;
    later = {
      start: part.job.linesStart ?? later.start,
      lineCount: later.lineCount + part.job.lineCount,
      size: end - from,
    };
    to = from;
    // A part's lines all wait in memory, so parts grow only while they have few.
    size = store.length > LINES_PER_STEP ? Math.max(size / 2, FIRST_PART_UNITS) : Math.min(size * 2, MAX_PART_UNITS);
  }
}
