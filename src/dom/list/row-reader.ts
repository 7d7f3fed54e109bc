// Reads a list's rows into segments, and after a change reads again from the first row that changed.

import { overLimit } from '../../common/errors';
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
  return overLimit(
    `a searchable list may hold ${MAX_LIST_SIZE} characters, counting one more for each cell; row ${row} is past that`,
  );
}

/** A list's rows as they were read once. They may have changed since, even while they were being read. */
export class Reading {
  /** In the order of their rows. There are none if the list could not be read. */
  segments: readonly Segment[] = [];
  /** Of each row, if the list has them. */
  keys: unknown[] = [];
  /** The first row that changed between the beginning of this reading and that of the next. */
  changedFrom: number = Infinity;
  next: Reading | undefined;

  /** The rows before this one are still as they were read. */
  get trueRows(): number {
    let rows = Infinity;
    for (let reading: Reading | undefined = this; reading; reading = reading.next)
      rows = Math.min(rows, reading.changedFrom);
    return rows;
  }
}

export class RowReader {
  /** The latest, which may be under way. */
  reading = new Reading();
  private builder: SegmentBuilder | undefined;
  /** Whether the rows have changed since they were last counted. */
  private mayHaveShrunk = false;

  constructor(private readonly list: List) {}

  get isStale(): boolean {
    return !this.builder || this.reading.changedFrom !== Infinity;
  }

  noteChange(from: number): void {
    this.reading.changedFrom = Math.min(this.reading.changedFrom, from);
    this.mayHaveShrunk = true;
  }

  /** An error is reported and not thrown, so that the rest of the page is still searched. */
  *update(mode: FoldMode): Work {
    if (!this.builder?.folding.hasMode(mode)) {
      this.builder = new SegmentBuilder(new TextFolding(mode, true));
      this.noteChange(0);
    }
    if (!this.isStale) return;
    const old = this.reading;
    const reading = new Reading();
    old.next = reading;
    this.reading = reading;
    try {
      reading.segments = yield* this.read(this.builder, old, reading);
    } catch (error) {
      this.builder = new SegmentBuilder(this.builder.folding);
      reportError(error);
    }
  }

  private countRows(): number {
    this.mayHaveShrunk = false;
    return this.list.count();
  }

  private *read(builder: SegmentBuilder, old: Reading, reading: Reading): Work<Segment[]> {
    const { list } = this;
    let count = this.countRows();
    if (count > MAX_LIST_SIZE) throw tooLarge(MAX_LIST_SIZE);
    let row = Math.min(old.changedFrom, old.segments.at(-1)?.endRow ?? 0, count);
    // A list that has only grown goes on with the same array.
    reading.keys = row >= old.keys.length ? old.keys : old.keys.slice(0, row);
    const segments = old.segments.filter(({ endRow, size }) => endRow <= row && size >= SEGMENT_UNITS);
    let room = segments.reduce((left, { size }) => left - size, MAX_LIST_SIZE);
    copyRowsBefore(row, old.segments[segments.length], builder);
    for (; row < count; row++) {
      const cells = list.cellsOf(row);
      const key = list.keyOf(row);
      if (key !== undefined) reading.keys[row] = key;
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

/** A few rows as they are now, without any cell that is too long to read at once. */
export function readNow(list: List, rows: readonly number[], folding: TextFolding): Reading {
  const builder = new SegmentBuilder(folding);
  const reading = new Reading();
  try {
    for (const row of rows) {
      for (const [cell, text] of list.cellsOf(row).entries())
        if (text !== '' && endOfRun(text, 0) === text.length && !builder.isFull) builder.add(row, cell, text, false);
    }
    reading.segments = [builder.finish((rows.at(-1) ?? -1) + 1)];
  } catch {
    // The next whole reading reports it.
  }
  return reading;
}
