// Reads a list's rows into segments, and after a change reads again from the first row that changed.

import type { FoldMode } from '../../common/fold-character';
import type { Work } from '../scheduling';
import { endOfRun } from '../text/run';
import { TextFolding } from '../text/text-folding';
import type { List } from './list';
import { SEGMENT_UNITS, type Segment, SegmentBuilder } from './segment';

/** In UTF-16 units, with one more for each cell. At most that takes some 400 MB, which a tab can still afford. */
const MAX_LIST_SIZE = 2 ** 27;
/** Few, since a callback may format dates and numbers. */
const ROWS_PER_PAUSE = 32;

function tooLarge(row: number): RangeError {
  return new RangeError(
    `a searchable list may hold ${MAX_LIST_SIZE} characters, counting one more for each cell; row ${row} is past that`,
  );
}

export class RowReader {
  /** In the order of their rows. There are none while the list cannot be read. */
  segments: readonly Segment[] = [];
  private builder: SegmentBuilder | undefined;
  /** The first row that must be read again, or Infinity. */
  private changedFrom = 0;
  /** Whether the rows have changed since they were last counted. */
  private mayHaveShrunk = false;

  constructor(private readonly list: List) {}

  get isStale(): boolean {
    return this.changedFrom !== Infinity;
  }

  noteChange(from: number): void {
    this.changedFrom = Math.min(this.changedFrom, from);
    this.mayHaveShrunk = true;
  }

  /** An error is reported and not thrown, so that the rest of the page is still searched. */
  *update(mode: FoldMode): Work {
    if (!this.builder?.folding.hasMode(mode)) {
      this.builder = new SegmentBuilder(new TextFolding(mode, true));
      this.changedFrom = 0;
    }
    if (!this.isStale) return;
    const from = Math.min(this.changedFrom, this.segments.at(-1)?.endRow ?? 0);
    this.changedFrom = Infinity;
    try {
      this.segments = yield* this.read(this.builder, from);
    } catch (error) {
      this.segments = [];
      this.builder = new SegmentBuilder(this.builder.folding);
      reportError(error);
    }
  }

  private countRows(): number {
    this.mayHaveShrunk = false;
    return this.list.count();
  }

  private *read(builder: SegmentBuilder, changedFrom: number): Work<Segment[]> {
    const { list } = this;
    let count = this.countRows();
    if (count > MAX_LIST_SIZE) throw tooLarge(MAX_LIST_SIZE);
    let row = Math.min(changedFrom, count);
    const segments = this.segments.filter(({ endRow, size }) => endRow <= row && size >= SEGMENT_UNITS);
    let room = segments.reduce((left, { size }) => left - size, MAX_LIST_SIZE);
    copyRowsBefore(row, this.segments[segments.length], builder);
    for (; row < count; row++) {
      const cells = list.cellsOf(row);
      for (let cell = 0; cell < cells.length; cell++) {
        const text = cells[cell];
        if (builder.size + text.length >= room) throw tooLarge(row);
        for (let start = 0, end = 0; start < text.length; start = end) {
          if (start > 0) yield;
          if (builder.size >= room) throw tooLarge(row);
          end = endOfRun(text, start);
          builder.add(row, cell, text.slice(start, end), end < text.length);
        }
      }
      if (builder.isFull) {
        room -= builder.size;
        segments.push(builder.finish(row + 1));
      }
      if (row % ROWS_PER_PAUSE === 0) yield;
      // Rows may have gone during a pause. Whatever else has changed is left to the next reading.
      if (this.mayHaveShrunk) count = Math.min(count, this.countRows());
    }
    return [...segments, builder.finish(row)];
  }
}

/** Begins a segment with the rows that an old one has kept, so that the list is not asked for them again. */
function copyRowsBefore(row: number, old: Segment | undefined, builder: SegmentBuilder): void {
  for (let run = 0; old && old.runs.rows[run] < row; run++) {
    const { rows, cells, texts } = old.runs;
    builder.add(rows[run], cells[run], texts[run], old.continues(run));
  }
}
