import { isLowSurrogate } from '../../common/text';

/** Where a match starts, counted from 1 in lines and characters, and its line as it is shown. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly text: string;
  /** The part of `text` that is the match. */
  readonly matchStart: number;
  readonly matchEnd: number;
}

/** In UTF-16 code units, so that every encoding clips alike. */
const MAX_SHOWN = 200;
const MAX_BEFORE_WHEN_CLIPPED = 60;
const ELLIPSIS = '…';

/** The place of the match of this length at `start` in a line's `text`, which is clipped if it is long. */
export function placeIn(line: number, column: number, text: string, start: number, length: number): Place {
  if (text.length <= MAX_SHOWN) return { line, column, text, matchStart: start, matchEnd: start + length };
  let from = Math.max(0, Math.min(start - MAX_BEFORE_WHEN_CLIPPED, text.length - MAX_SHOWN));
  let to = from + MAX_SHOWN;
  if (from > 0 && isLowSurrogate(text.charCodeAt(from))) from++;
  if (isLowSurrogate(text.charCodeAt(to))) to--;
  const opening = from > 0 ? ELLIPSIS : '';
  const shift = opening.length - from;
  return {
    line,
    column,
    text: opening + text.slice(from, to) + (to < text.length ? ELLIPSIS : ''),
    matchStart: start + shift,
    matchEnd: Math.min(start + length, to) + shift,
  };
}
