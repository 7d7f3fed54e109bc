// Decides which lines are given. Whoever searches a chunk or a part cannot know what lies beyond its edges, so it offers every
// line that could be context. They come here in order, and those that are not near a selected line are dropped.
// The user's `lineFilter` is asked here too, since this runs on the calling thread and sees the lines in the order of the results.
import type { Encoding } from '../../common/encoding';
import {
  type CheckedLineOptions,
  IS_CONTEXT,
  IS_TOO_LONG,
  LINE_NUMBER,
  type LineSink,
  lineTooLong,
  textOfLine,
} from '../../common/lines';
import type { Sequence } from '../../common/text';
import { LineStore } from './line-store';

export class LineFilter implements LineSink {
  /** Whether the limit has been reached, and the last line's context given. */
  isFull: boolean;
  private selectedLeft: number;
  /** How many lines of context come ahead of a selected one, and behind it. From the end, those ahead are the later ones. */
  private readonly ahead: number;
  private readonly behind: number;
  /** The last `ahead` lines that were not given, since they may yet be context. */
  private waiting: LineStore | undefined;
  /** A line's place is its number without the sign, so it rises in either direction. */
  private lastContextPlace = 0;
  private readonly giver: LineSink = { addLine: this.give.bind(this) };

  /** With `passesLongLines`, a line that is too long is left for a later filter to refuse. */
  constructor(
    private readonly options: CheckedLineOptions,
    private readonly encoding: Encoding,
    private readonly sink: LineSink,
    private readonly passesLongLines = false,
  ) {
    const { limit, fromEnd, linesBefore, linesAfter } = options;
    this.selectedLeft = limit;
    this.isFull = limit === 0;
    this.ahead = fromEnd ? linesAfter : linesBefore;
    this.behind = fromEnd ? linesBefore : linesAfter;
  }

  addLine(
    number: number,
    start: number,
    end: number,
    source: Sequence,
    from: number,
    to: number,
    offered: number,
  ): void {
    if (this.isFull) return;
    const flags =
      this.options.isFiltered && this.selectedLeft > 0 ? this.filtered(start, source, from, to, offered) : offered;
    const place = Math.abs(number);
    if ((flags & IS_CONTEXT) === 0 && this.selectedLeft > 0) {
      if (this.waiting) this.giveWaiting(this.waiting, place);
      this.give(number, start, end, source, from, to, flags);
      this.selectedLeft--;
      this.lastContextPlace = place + this.behind;
    } else if (place <= this.lastContextPlace) {
      this.give(number, start, end, source, from, to, flags | IS_CONTEXT);
    } else if (this.ahead > 0) {
      this.waiting ??= new LineStore();
      this.waiting.addLine(number, start, end, source, from, to, flags);
      this.waiting.keepLast(this.ahead);
    }
    this.isFull = this.selectedLeft === 0 && place >= this.lastContextPlace;
  }

  /** The line's flags, once `lineFilter` has had its say on a line with a match. */
  private filtered(start: number, source: Sequence, from: number, to: number, flags: number): number {
    const { lineFilter, invert } = this.options;
    const hasMatch = ((flags & IS_CONTEXT) === 0) !== invert;
    if (!hasMatch) return flags;
    // A line without its text cannot be judged. Selecting it makes that an error, where dropping it would be a silent guess.
    if (flags & IS_TOO_LONG) return flags & ~IS_CONTEXT;
    const text = this.sink.textOf?.(start, source, from, to) ?? textOfLine(start, source, from, to, this.encoding);
    const verdict = lineFilter?.(text);
    if (verdict instanceof Promise) throw new TypeError('lineFilter must answer at once, and not with a promise');
    return verdict ? flags : flags ^ IS_CONTEXT;
  }

  private giveWaiting(waiting: LineStore, selectedPlace: number): void {
    for (let index = 0; index < waiting.length; index++)
      if (Math.abs(waiting.fieldOf(index, LINE_NUMBER)) >= selectedPlace - this.ahead) waiting.give(index, this.giver);
    waiting.clear();
  }

  private give(
    number: number,
    start: number,
    end: number,
    source: Sequence,
    from: number,
    to: number,
    flags: number,
  ): void {
    if (flags & IS_TOO_LONG && !this.passesLongLines) {
      const { invert, maxLength } = this.options;
      const whySelected = !invert ? 'has a match' : this.options.isFiltered ? 'may be selected' : 'has no match';
      throw lineTooLong(number, maxLength, flags & IS_CONTEXT ? 'is context' : whySelected);
    }
    this.sink.addLine(number, start, end, source, from, to, flags);
  }
}
