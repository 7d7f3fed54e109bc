// Finds a match of a row's text in the text that the row shows, which may be cut short, formatted, or have more around it.
// It gives no answer rather than a doubtful one: the same word may stand elsewhere in the row, in a badge, say.

import { firstIndexWhere } from '../../common/collections';
import { stringOfUnits } from '../../common/encoding';
import type { Span } from '../match/match-list';

/** How much of the text beside a match must be shown with it, if not all is. The longer ones are tried first. */
const CONTEXTS = [64, 16, 4];
/** The separator and all white space fold to no more than this. */
const LAST_BLANK = 0x20;

/** Where a piece stands in a text, if it stands there just once. Otherwise -1. */
function onlyIndexOf(text: string, piece: string): number {
  const index = text.indexOf(piece);
  return index >= 0 && !text.includes(piece, index + 1) ? index : -1;
}

/** A text without its white space, which a row may collapse, or draw as the gap between two boxes. */
class Dense {
  readonly text: string;
  /** Where each of its units stands in the whole text. */
  readonly positions: Int32Array;

  constructor(units: Uint16Array) {
    const positions = new Int32Array(units.length);
    let length = 0;
    for (let index = 0; index < units.length; index++) if (units[index] > LAST_BLANK) positions[length++] = index;
    this.positions = positions.subarray(0, length);
    this.text = stringOfUnits(units.filter((unit) => unit > LAST_BLANK));
  }

  spanOf({ start, end }: Span): Span {
    const { positions } = this;
    const firstFrom = (position: number): number =>
      firstIndexWhere(positions.length, (index) => positions[index] >= position);
    return { start: firstFrom(start), end: firstFrom(end) };
  }
}

export class Alignment {
  /** Where the source stands in the shown text, if all of it does, as it mostly will. Otherwise -1. */
  private readonly shift: number;
  private dense: [source: Dense, shown: Dense] | undefined;

  constructor(
    private readonly source: Uint16Array,
    private readonly shown: Uint16Array,
  ) {
    this.shift = source.length <= shown.length ? onlyIndexOf(stringOfUnits(shown), stringOfUnits(source)) : -1;
  }

  /** Where a span of the source is shown, if it is. `cell` is the span of its cell. */
  find(span: Span, cell: Span): Span | undefined {
    if (this.shift >= 0) return { start: span.start + this.shift, end: span.end + this.shift };
    this.dense ??= [new Dense(this.source), new Dense(this.shown)];
    const [source, shown] = this.dense;
    const wanted = source.spanOf(span);
    const shift = wanted.end > wanted.start ? shiftOf(source.text, shown.text, wanted, source.spanOf(cell)) : undefined;
    if (shift === undefined) return undefined;
    return { start: shown.positions[wanted.start + shift], end: shown.positions[wanted.end - 1 + shift] + 1 };
  }
}

/** How much further on a span stands in the shown text than in the source. */
function shiftOf(source: string, shown: string, { start, end }: Span, cell: Span): number | undefined {
  // Each of these holds the span, and tells where it is if it stands just once in each text.
  const windows = [[0, source.length]];
  for (const context of CONTEXTS) {
    const [from, to] = [Math.max(0, start - context), Math.min(source.length, end + context)];
    windows.push([from, to]);
    if (from < start) windows.push([from, end]);
    if (to > end) windows.push([start, to]);
  }
  windows.push([cell.start, cell.end]);
  for (const [from, to] of windows) {
    const piece = source.slice(from, to);
    const index = onlyIndexOf(shown, piece);
    if (index >= 0 && onlyIndexOf(source, piece) === from) return index - from;
  }
  // A row that is cut short still begins as its text does, also if that repeats itself.
  return shown.startsWith(source.slice(0, end)) && !shown.includes(source) ? 0 : undefined;
}
