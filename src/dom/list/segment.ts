// A list's text is kept in segments of some thousand rows. A segment never changes, so a change to the list leaves the
// segments before it, and their matches, as they are.

import { firstIndexWhere } from '../../common/collections';
import { allocate } from '../../library';
import type { Span } from '../match/match-list';
import { Speller } from '../text/alphabet';
import { allocateUnits, createStore, FoldedText, SEPARATOR, withCapacity } from '../text/folded-text';
import {
  CARRIED_SIGN,
  CONTINUES_CHARACTER,
  type Folded,
  keepWhiteSpace,
  MAX_GROWTH,
  type TextFolding,
} from '../text/text-folding';

/** Folding this many again, as a growing log must for its last segment, takes well under a millisecond. */
export const SEGMENT_UNITS = 128 * 1024;

/** Where a cell that has text lies in its segment. */
export interface Cell extends Span {
  readonly cell: number;
}

/** A run is a cell, or a piece of a long one. For each run, this has its text and the numbers of its row and cell. */
interface Runs {
  readonly texts: readonly string[];
  readonly rows: Int32Array;
  readonly cells: Int32Array;
}

export class Segment extends FoldedText {
  /** The units of the characters that fold to several, such as ß and emoji. Only at these can a match cut a character. */
  readonly jointUnits: ReadonlySet<number>;

  constructor(
    folded: Pick<Segment, 'folding' | 'runStarts' | 'units' | 'flags' | 'alphabet' | 'jointUnits'>,
    readonly runs: Runs,
    /** The row after its last. */
    readonly endRow: number,
    /** What it adds to the list's size. */
    readonly size: number,
  ) {
    super(folded.folding, folded.runStarts, folded.units, folded.flags, folded.alphabet);
    this.jointUnits = folded.jointUnits;
  }

  textOf(run: number): string {
    return keepWhiteSpace(this.runs.texts[run]);
  }

  continues(run: number): boolean {
    const { rows, cells } = this.runs;
    return run >= 0 && run + 1 < rows.length && rows[run] === rows[run + 1] && cells[run] === cells[run + 1];
  }

  /** Where a cell starts. For one that has no text, that is where the next does. */
  startOf(row: number, cell: number): number {
    return this.runStarts[this.firstRunFrom(row, cell)];
  }

  cellsOf(row: number): Cell[] {
    const { runs, runStarts } = this;
    const cells: Cell[] = [];
    for (let run = this.firstRunFrom(row, 0); runs.rows[run] === row; run++) {
      const start = runStarts[run];
      while (this.continues(run)) run++;
      cells.push({ cell: runs.cells[run], start, end: runStarts[run + 1] - 1 });
    }
    return cells;
  }

  /** Whether the runs that both have are the same. */
  startsAs({ runs: other }: Segment): boolean {
    const { texts, rows, cells } = this.runs;
    return texts.every(
      (text, run) =>
        run >= other.texts.length ||
        (text === other.texts[run] && rows[run] === other.rows[run] && cells[run] === other.cells[run]),
    );
  }

  private firstRunFrom(row: number, cell: number): number {
    const { rows, cells } = this.runs;
    return firstIndexWhere(rows.length, (run) => rows[run] > row || (rows[run] === row && cells[run] >= cell));
  }
}

/**
 * Only a full segment goes into the core's memory. That is freed a slab at a time, and the last segment of a growing log is
 * replaced all the time.
 */
function keptCopyOf(units: Uint16Array | Uint8Array, isFull: boolean): Uint16Array | Uint8Array {
  if (!isFull) return units.slice();
  const copy = units.BYTES_PER_ELEMENT === 1 ? allocate(units.length) : allocateUnits(units.length);
  copy.set(units);
  return copy;
}

/** Undefined if no flag at all is set. Few are, so they are read four at a time. None is set past the end. */
function jointUnitsOf({ units, flags }: Folded, length: number): Set<number> | undefined {
  const count = Math.ceil(length / 4);
  const fours = new Int32Array(flags.buffer, 0, count);
  let joint: Set<number> | undefined;
  for (let four = 0; four < count; four++) {
    if (fours[four] === 0) continue;
    joint ??= new Set();
    for (let at = four * 4; at < four * 4 + 4; at++)
      if (flags[at] & (CONTINUES_CHARACTER | CARRIED_SIGN)) joint.add(units[at - 1]).add(units[at]);
  }
  return joint;
}

/** Folds runs into one segment after another. */
export class SegmentBuilder {
  private readonly speller = new Speller();
  private store = createStore(0);
  private texts: string[] = [];
  private rows: number[] = [];
  private cells: number[] = [];
  private runStarts = [0];
  private length = 0;
  private sourceLength = 0;

  constructor(readonly folding: TextFolding) {}

  /** Folding can make a text longer or shorter, and both forms are kept. */
  get size(): number {
    return Math.max(this.length, this.sourceLength);
  }

  get isFull(): boolean {
    return this.size >= SEGMENT_UNITS;
  }

  add(row: number, cell: number, text: string, continues: boolean): void {
    // The spare room is for the separator, and for `jointUnitsOf`.
    this.store = withCapacity(this.store, this.length, text.length * MAX_GROWTH + 8);
    this.length = this.folding.fold(text, this.store, this.length);
    this.sourceLength += text.length;
    if (!continues) this.store.units[this.length++] = SEPARATOR;
    this.texts.push(text);
    this.rows.push(row);
    this.cells.push(cell);
    this.runStarts.push(this.length);
  }

  finish(endRow: number): Segment {
    const { folding, store, length, texts, size } = this;
    const utf16 = store.units.subarray(0, length);
    const spelled = this.speller.spell(utf16);
    const units = keptCopyOf(spelled?.bytes ?? utf16, this.isFull);
    const joint = jointUnitsOf(store, length);
    const flags = joint && store.flags.slice(0, length);
    if (flags) store.flags.fill(0, 0, length);
    const runStarts = new Int32Array(this.runStarts);
    const runs = { texts, rows: new Int32Array(this.rows), cells: new Int32Array(this.cells) };
    this.texts = [];
    this.rows = [];
    this.cells = [];
    this.runStarts = [0];
    this.length = 0;
    this.sourceLength = 0;
    const folded = {
      folding,
      runStarts,
      units,
      flags,
      alphabet: spelled?.alphabet,
      jointUnits: joint ?? new Set<number>(),
    };
    return new Segment(folded, runs, endRow, size);
  }
}
