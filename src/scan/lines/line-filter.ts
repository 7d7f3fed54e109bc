// Decides which lines are given. Whoever searches a chunk or a part cannot know what lies beyond its edges, so it offers every
// line that could be context. They come here in order, and those that are not near a selected line are dropped.
import { type CheckedLineOptions, IS_CONTEXT, IS_TOO_LONG, type LineSink, lineTooLong } from '../../common/lines';
import type { Sequence } from '../../common/text';
import { type KeptLine, LineCopier } from './kept-lines';

export class LineFilter implements LineSink {
  /** Whether the limit has been reached, and the last line's context given. */
  isFull: boolean;
  private selectedLeft: number;
  /** How many lines of context come ahead of a selected one, and behind it. From the end, those ahead are the later ones. */
  private readonly ahead: number;
  private readonly behind: number;
  /** The lines that may yet be context, each at its place modulo `ahead`. A place is a number without its sign. */
  private readonly waiting: KeptLine[] = [];
  private readonly copier = new LineCopier();
  private lastContextPlace = 0;

  /** With `passesLongLines`, a line that is too long is left for a later filter to refuse. */
  constructor(
    private readonly options: CheckedLineOptions,
    private readonly sink: LineSink,
    private readonly passesLongLines = false,
  ) {
    const { limit, fromEnd, linesBefore, linesAfter } = options;
    this.selectedLeft = limit;
    this.isFull = limit === 0;
    this.ahead = fromEnd ? linesAfter : linesBefore;
    this.behind = fromEnd ? linesBefore : linesAfter;
  }

  addLine(number: number, start: number, source: Sequence, from: number, to: number, flags: number): void {
    if (this.isFull) return;
    const place = Math.abs(number);
    if ((flags & IS_CONTEXT) === 0 && this.selectedLeft > 0) {
      this.giveWaiting(place);
      this.give(number, start, source, from, to, flags);
      this.selectedLeft--;
      this.lastContextPlace = place + this.behind;
    } else if (place <= this.lastContextPlace) {
      this.give(number, start, source, from, to, flags | IS_CONTEXT);
    } else if (this.ahead > 0) {
      this.waiting[place % this.ahead] = this.copier.copy(number, start, source, from, to, flags);
    }
    this.isFull = this.selectedLeft === 0 && place >= this.lastContextPlace;
  }

  private giveWaiting(selectedPlace: number): void {
    const { ahead, waiting } = this;
    for (let place = Math.max(selectedPlace - ahead, this.lastContextPlace + 1); place < selectedPlace; place++) {
      const { number, start, source, from, to, flags } = waiting[place % ahead];
      this.give(number, start, source, from, to, flags);
    }
  }

  private give(number: number, start: number, source: Sequence, from: number, to: number, flags: number): void {
    if (flags & IS_TOO_LONG && !this.passesLongLines) {
      const why = flags & IS_CONTEXT ? 'is context' : this.options.invert ? 'has no match' : 'has a match';
      throw lineTooLong(number, this.options.maxLength, why);
    }
    this.sink.addLine(number, start, source, from, to, flags);
  }
}
