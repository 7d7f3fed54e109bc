import { unitBytesOf } from '../../common/encoding';
import { createHeldText, type HeldText, type TextSink } from '../../common/held-text';
import { type CheckedLineOptions, IS_CONTEXT, IS_CUT, IS_TOO_LONG, type LineSink } from '../../common/lines';
import { NO_BYTES, type Sequence, sliceOf } from '../../common/text';
import { LONGEST_CHARACTER } from '../../common/words';
import { LineFeedFinder, type LineOptions } from '../../engine/line-feeds';
import { CharacterReader } from '../characters';

/** The line with which a text begins: its offset, and its number. */
export interface FirstLine {
  readonly position: number;
  readonly number: number;
}

/** Which lines a tracker offers, and how. */
export interface LineRules
  extends Pick<CheckedLineOptions, 'maxLength' | 'invert' | 'linesBefore' | 'linesAfter'>,
    Partial<Pick<CheckedLineOptions, 'cutLongLines' | 'isFiltered'>> {
  /** For counting lines: each is given without its text, and so may be of any length. */
  readonly omitsText?: boolean | undefined;
  /** Whether the input can turn out to be damaged, as gzip can. */
  readonly mayBreakOff?: boolean | undefined;
  /** Reads a range of a file again. If this is given, the beginning of a long line need not be held in memory. */
  readonly readAgain?: ((from: number, to: number) => Uint8Array) | undefined;
}

const ONLY_COUNTING: LineRules = { maxLength: 0, invert: false, linesBefore: 0, linesAfter: 0 };
const CARRIAGE_RETURN = 0x0d;
/** A line that is longer than this is read again if that is possible. */
const MAX_HELD_OF_FILE = 1 << 20;

/**
 * Follows the lines of the text that it is given. As they end, it hands a sink those that are selected, and those that could be
 * context, which a LineFilter then decides. The rest are only counted.
 */
export class LineTracker implements TextSink {
  /** Of the current line. */
  number: number;
  lineStart: number;
  private isMarked = false;
  /** Whether the current line has been handed over already, as too long. */
  private isOffered = false;
  /** The lines up to this one could be context after a selected line. At first that may lie before the text. */
  private lastAfter: number;
  /** The offset up to which text has been given. */
  private position: number;
  /** The current line is `held`, then source[from, to). If it has grown too long to hold, some or all of that is missing. */
  private held: HeldText | undefined;
  /** The size of the CR with which the line ends before `source`, or 0. It is noted apart, since it may not be held. */
  private heldCarriageReturn = 0;
  private source: Sequence = '';
  private from = 0;
  private to = 0;
  private unitSize = 1;
  private readonly lineFeeds: LineFeedFinder;
  private readonly offersOnlyMarked: boolean;

  /** Without rules and a sink, it only counts lines. */
  constructor(
    private readonly options: LineOptions,
    { position, number }: FirstLine,
    private readonly rules: LineRules = ONLY_COUNTING,
    private readonly sink?: LineSink,
  ) {
    this.number = number;
    this.lastAfter = number + rules.linesAfter - 1;
    this.offersOnlyMarked = !rules.invert && rules.linesBefore + rules.linesAfter === 0;
    this.lineFeeds = new LineFeedFinder(options);
    this.lineStart = position;
    this.position = position;
  }

  /** Says that a match starts at the current position. */
  mark(): void {
    this.isMarked = true;
  }

  append(source: Sequence, from: number, to: number): void {
    if (source !== this.source || from !== this.to) {
      this.holdLine();
      this.source = source;
      this.from = from;
      this.unitSize = typeof source === 'string' ? 1 : unitBytesOf(this.options.encoding);
    }
    const origin = this.position - from;
    const count = this.lineFeeds.find(source, from, to);
    if (count > 0 && this.offersOnlyMarked) {
      // The usual case, for which `endLines` would take a fifth longer.
      if (this.isMarked) this.offer(this.lineFeeds.first, origin + this.lineFeeds.first, true, 0);
      this.beginLine(this.number + count, this.lineFeeds.last, origin);
    } else if (count > 0) {
      this.endLines(count, origin);
    }
    this.to = to;
    this.position = origin + to;
  }

  /** Copies what there is of the current line, and lets go of the text that it was in. */
  holdLine(): void {
    const { source, from, to, rules } = this;
    // The line's last unit may turn out to be the CR of its line break.
    const isTooLong = !rules.cutLongLines && this.position - this.lineStart > rules.maxLength + this.unitSize;
    // Such a line may never end, so it is not waited for.
    if (isTooLong && this.isMarked && !rules.invert && !rules.omitsText) this.offerTooLong(0);
    if (from < to) this.heldCarriageReturn = this.carriageReturnSize(source, from, to);
    if (rules.omitsText || isTooLong || (rules.readAgain && this.position - this.lineStart > MAX_HELD_OF_FILE)) {
      this.held = undefined;
    } else if (from < to) {
      this.held ??= createHeldText(source);
      this.holdUpTo(this.held, to);
    }
    this.from = to;
    this.source = typeof source === 'string' ? '' : NO_BYTES;
    this.lineFeeds.forgetText();
  }

  /** Says that the text has ended, which also ends a line that has no line feed. */
  end(): void {
    if (this.position > this.lineStart) this.endLine(this.to, this.position - this.to, true, false);
  }

  /** Says that the rest of the text is lost. The unfinished line counts, but is given only if that could not have changed. */
  breakOff(): void {
    if (this.isMarked && !this.rules.invert && !this.rules.isFiltered) this.end();
    else if (this.position > this.lineStart) this.number++;
  }

  /** The source has `count` more line feeds. `origin` is its offset in the stream. */
  private endLines(count: number, origin: number): void {
    const { source, lineFeeds } = this;
    const { invert, linesBefore } = this.rules;
    const { first, last } = lineFeeds;
    const nextNumber = this.number + count;
    this.endLine(first, origin, invert || count <= linesBefore);
    while (this.number < nextNumber) {
      // A selected line may come next, so the last few could be its context.
      const firstOffered = invert || this.number <= this.lastAfter ? this.number : nextNumber - linesBefore;
      if (firstOffered > this.number) {
        let lineFeed = last;
        for (let left = linesBefore; left > 0; left--) lineFeed = lineFeeds.before(source, lineFeed);
        this.beginLine(firstOffered, lineFeed, origin);
      } else {
        this.endLine(lineFeeds.next(source, this.from), origin, true);
      }
    }
  }

  /** `to` is where the line ends in the source. */
  private endLine(to: number, origin: number, isNearEnd: boolean, hasLineFeed = true): void {
    const { number, rules } = this;
    const isSelected = this.isMarked !== rules.invert;
    if (isSelected) this.lastAfter = number + rules.linesAfter;
    // With `invert`, a line with a match is selected after all if the user's filter turns it down.
    if (number <= this.lastAfter || (isNearEnd && rules.linesBefore > 0) || (rules.invert && rules.isFiltered))
      this.offer(to, origin + to, hasLineFeed, isSelected ? 0 : IS_CONTEXT);
    this.beginLine(number + 1, to, origin);
  }

  private beginLine(number: number, lineFeed: number, origin: number): void {
    this.number = number;
    this.isMarked = false;
    this.isOffered = false;
    this.held = undefined;
    this.heldCarriageReturn = 0;
    this.from = lineFeed + this.unitSize;
    this.lineStart = origin + this.from;
  }

  /** `to` is where the line ends in `source`, and `end` the same place in the stream. */
  private offer(to: number, end: number, hasLineFeed: boolean, flags: number): void {
    const { number, lineStart, held, rules, sink } = this;
    let { source, from } = this;
    const carriageReturn = to > from ? this.carriageReturnSize(source, from, to) : this.heldCarriageReturn;
    const textEnd = hasLineFeed ? end - carriageReturn : end;
    const length = textEnd - lineStart;
    if (rules.omitsText) {
      sink?.addLine(number, lineStart, textEnd, NO_BYTES, 0, 0, flags);
      return;
    }
    if (length > rules.maxLength && !rules.cutLongLines) {
      this.offerTooLong(flags);
      return;
    }
    if (end - lineStart > to - from) {
      const needed = Math.min(end - lineStart, rules.maxLength + LONGEST_CHARACTER);
      if (held) this.holdUpTo(held, to);
      source = held ? held.take(needed) : (rules.readAgain?.(lineStart, lineStart + needed) as Uint8Array);
      from = 0;
    }
    if (length <= rules.maxLength) sink?.addLine(number, lineStart, textEnd, source, from, from + length, flags);
    else
      sink?.addLine(number, lineStart, textEnd, source, from, from + this.cutOf(sliceOf(source, from)), flags | IS_CUT);
  }

  /** No more is held than can be given, and the character that a cut could fall in. */
  private holdUpTo(held: HeldText, to: number): void {
    const end = Math.min(to, this.from + this.rules.maxLength + LONGEST_CHARACTER - held.length);
    if (end > this.from) held.append(this.source, this.from, end);
  }

  /** Where to cut a line that is too long: at `maxLength`, or before the character that lies across that. */
  private cutOf(line: Sequence): number {
    const { unitSize } = this;
    const reader = new CharacterReader(typeof line === 'string' ? 'string' : this.options.encoding).add(line, 0, true);
    const cut = this.rules.maxLength - (this.rules.maxLength % unitSize);
    for (let at = cut - unitSize; at >= 0 && at > cut - LONGEST_CHARACTER; at -= unitSize)
      if (at + reader.sizeOf(reader.characterAt(at)) > cut) return at;
    return cut;
  }

  private offerTooLong(flags: number): void {
    if (this.isOffered) return;
    this.isOffered = true;
    this.sink?.addLine(this.number, this.lineStart, this.lineStart, NO_BYTES, 0, 0, flags | IS_TOO_LONG);
  }

  /** The size of the CR that ends source[from, to), or 0 if there is none. */
  private carriageReturnSize(source: Sequence, from: number, to: number): number {
    if (to === from) return 0;
    if (typeof source === 'string') return source.charCodeAt(to - 1) === CARRIAGE_RETURN ? 1 : 0;
    const { encoding } = this.options;
    if (encoding === 'utf16le') return source[to - 2] === CARRIAGE_RETURN && source[to - 1] === 0 ? 2 : 0;
    if (encoding === 'utf16be') return source[to - 2] === 0 && source[to - 1] === CARRIAGE_RETURN ? 2 : 0;
    return source[to - 1] === CARRIAGE_RETURN ? 1 : 0;
  }
}
