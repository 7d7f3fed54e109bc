import { unitBytesOf } from '../../common/encoding';
import { createHeldText, type HeldText, type TextSink } from '../../common/held-text';
import { lineTooLong } from '../../common/lines';
import { NO_BYTES, type Sequence } from '../../common/text';
import { LineFeedFinder, type LineOptions } from '../../engine/line-feeds';

/** Receives each matching line: its number, its offset, and its text as source[from, to), which is valid for the call. */
export interface LineSink {
  addLine(number: number, start: number, source: Sequence, from: number, to: number): void;
}

/** The line with which a text begins: its offset, and its number. */
export interface FirstLine {
  readonly position: number;
  readonly number: number;
}

export interface LineLimits {
  /** The longest matching line that is allowed, without its line break. */
  readonly maxLength: number;
  /** For counting lines: each is given without its text, and so may be of any length. */
  readonly omitsText?: boolean | undefined;
  /** Reads a range of a file again. If this is given, the beginning of a long line need not be held in memory. */
  readonly readAgain?: ((from: number, to: number) => Uint8Array) | undefined;
}

const CARRIAGE_RETURN = 0x0d;
/** A line that is longer than this is read again if that is possible. */
const MAX_HELD_OF_FILE = 1 << 20;

/** Follows the lines of the text that it is given, and hands the marked ones to a sink as they end. */
export class LineTracker implements TextSink {
  /** Of the current line. */
  number: number;
  lineStart: number;
  private isMarked = false;
  /** The offset up to which text has been given. */
  private position: number;
  /** The current line is `held`, then source[from, to). If it has grown too long to hold, its beginning is missing. */
  private held: HeldText | undefined;
  private source: Sequence = '';
  private from = 0;
  private to = 0;
  private readonly lineFeeds: LineFeedFinder;

  /** Without limits and a sink, it only counts lines. */
  constructor(
    private readonly options: LineOptions,
    { position, number }: FirstLine,
    private readonly limits: LineLimits = { maxLength: 0 },
    private readonly sink?: LineSink,
  ) {
    this.number = number;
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
    }
    const origin = this.position - from;
    const count = this.lineFeeds.find(source, from, to);
    if (count > 0) {
      const { first, last } = this.lineFeeds;
      if (this.isMarked) this.emit(first, origin + first, true);
      this.isMarked = false;
      this.held = undefined;
      this.number += count;
      this.from = last + this.unitSize();
      this.lineStart = origin + this.from;
    }
    this.to = to;
    this.position = origin + to;
  }

  /** Copies what there is of the current line, and lets go of the text that it was in. */
  holdLine(): void {
    const { source, from, to, limits } = this;
    // The line's last unit may turn out to be the CR of its line break.
    const longest = limits.maxLength + this.unitSize();
    const length = this.position - this.lineStart;
    if (this.isMarked && length > longest && !limits.omitsText) throw this.tooLong();
    if (limits.omitsText || length > (limits.readAgain ? MAX_HELD_OF_FILE : longest)) {
      this.held = undefined;
    } else if (from < to) {
      this.held ??= createHeldText(source);
      this.held.append(source, from, to);
    }
    this.from = to;
    this.source = typeof source === 'string' ? '' : NO_BYTES;
    this.lineFeeds.forgetText();
  }

  /** Says that the text has ended, which also ends a line that has no line feed. */
  end(): void {
    if (this.isMarked) this.emit(this.to, this.position, false);
    this.isMarked = false;
  }

  private unitSize(): number {
    return typeof this.source === 'string' ? 1 : unitBytesOf(this.options.encoding);
  }

  /** `to` is where the line ends in `source`, and `end` the same place in the stream. */
  private emit(to: number, end: number, hasLineFeed: boolean): void {
    const { lineStart, held, limits } = this;
    if (limits.omitsText) {
      this.sink?.addLine(this.number, lineStart, NO_BYTES, 0, 0);
      return;
    }
    const length = end - lineStart;
    if (length > limits.maxLength + this.unitSize()) throw this.tooLong();
    let { source, from } = this;
    if (length > to - from) {
      if (to > from) held?.append(source, from, to);
      source = held?.length === length ? held.take(length) : (limits.readAgain?.(lineStart, end) as Uint8Array);
      from = 0;
    }
    const textLength = hasLineFeed ? length - this.carriageReturnSize(source, from, from + length) : length;
    if (textLength > limits.maxLength) throw this.tooLong();
    this.sink?.addLine(this.number, lineStart, source, from, from + textLength);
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

  private tooLong(): RangeError {
    return lineTooLong(this.number, this.limits.maxLength);
  }
}
