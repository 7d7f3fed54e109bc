// Lines as users ask for them and get them.

import { integerOption, maxLengthOption, optionsOf, positionOption, wrongValue } from './checks';
import { decode, type Encoding } from './encoding';
import { withCode } from './errors';
import { assertCompiledWith, assertLeftOut, type CheckedCompileOptions, type Options } from './options';
import type { Sequence } from './text';

/** A line that was selected, or one of its context. Lines end at LF or CRLF. */
export interface Line {
  /** Counted from 1, at the first line in range. With `fromEnd` it is counted from -1, at the last. */
  number: number;
  /** The offset at which the line starts, in bytes or in a string's UTF-16 code units. */
  start: number;
  /** The offset at which it ends, before its LF or CRLF. */
  end: number;
  /** The line, decoded by the `encoding`, without its line break or a byte-order mark. */
  text: string;
  /** Whether it is given only as context. It is there only with `linesBefore` or `linesAfter`. */
  isContext?: boolean;
  /** Whether `text` is only the beginning of the line. It is there only with `cutLongLines`. */
  isCut?: boolean;
}

/** The options of `lines`. By default, the lines in which a match starts are selected. */
export interface LinesOptions {
  /**
   * Stops after this many selected lines, and their context.
   * @defaultValue no limit
   */
  limit?: number;
  /**
   * Selects the lines in which no match starts.
   * @defaultValue `false`
   */
  invert?: boolean;
  /** Also gives this many lines before each selected one, up to 100,000. No line comes twice. */
  linesBefore?: number;
  /** The same for the lines after it. */
  linesAfter?: number;
  /** Only the lines that begin at or after this offset. A negative one counts from the end, as in `slice()`. */
  start?: number;
  /** Only the lines that begin before this offset, each whole. */
  end?: number;
  /**
   * Gives the last line first, and reads no more than is needed.
   * @defaultValue `false`
   */
  fromEnd?: boolean;
  /**
   * A line with a match counts as one only if this also says so. It comes before `invert`, `limit` and context.
   * @example lineFilter: (text) => !text.includes('healthcheck')
   */
  lineFilter?(text: string): unknown;
}

export interface CheckedLineOptions extends Readonly<Required<Omit<LinesOptions, 'lineFilter'>>> {
  readonly lineFilter: LinesOptions['lineFilter'] | undefined;
  /** Whether there is a `lineFilter`. A worker is told no more than this, since a function cannot be sent. */
  readonly isFiltered: boolean;
  readonly maxLength: number;
  readonly cutLongLines: boolean;
  /** Whether `linesBefore` or `linesAfter` was given, even as 0. */
  readonly hasContext: boolean;
}

/** Lines wait in memory until it is known whether they are context. */
export const MAX_CONTEXT_LINES = 100_000;

/** Programs may have options of their own by these names, so another type is ignored, with a warning. */
function contextOption(value: unknown, name: string): number | undefined {
  if (typeof value !== 'number') return undefined;
  if (value > MAX_CONTEXT_LINES)
    throw withCode('ERR_KMP_LIMIT', wrongValue(name, `at most ${MAX_CONTEXT_LINES}`, value));
  return integerOption(value, name, 0, 0);
}

function assertFrontToBack({ start, end, fromEnd }: LinesOptions, limit: number, isPacked: boolean): void {
  const input = `${isPacked ? 'gzip' : 'a pipe or stream'}, which can be read only from front to back`;
  const refuse = (error: RangeError): never => {
    throw withCode('ERR_KMP_NOT_SEEKABLE', error);
  };
  if (start !== undefined) refuse(wrongValue('start', `left out for the lines of ${input}`, start));
  if (end !== undefined) refuse(wrongValue('end', `left out for the lines of ${input}`, end));
  if (fromEnd === true && !isPacked) refuse(wrongValue('fromEnd', `left out for ${input}`, true));
  if (fromEnd === true && limit === Infinity) refuse(new RangeError(`fromEnd needs a limit for ${input}`));
}

/** `size` is undefined for input that can be read only from front to back, and `isPacked` says that this is unpacked gzip. */
export function checkLineOptions(
  options: (Options & LinesOptions & { maxLength?: number; cutLongLines?: boolean }) | undefined,
  pattern: { readonly options: CheckedCompileOptions; holdsLineFeed(): boolean },
  size: number | undefined,
  isPacked = false,
): CheckedLineOptions {
  const given = optionsOf(options);
  assertCompiledWith(given, pattern.options);
  assertLeftOut(given, ['align'], 'lines');
  const limit = integerOption(given.limit, 'limit', 0, Infinity);
  const fromEnd = given.fromEnd === true;
  if (size === undefined) assertFrontToBack(given, limit, isPacked);
  if (fromEnd && pattern.holdsLineFeed()) throw wrongValue('fromEnd', 'left out if a needle holds a line feed', true);
  const [before, after] = [
    contextOption(given.linesBefore, 'linesBefore'),
    contextOption(given.linesAfter, 'linesAfter'),
  ];
  const lineFilter = typeof given.lineFilter === 'function' ? given.lineFilter : undefined;
  return {
    limit,
    lineFilter,
    isFiltered: lineFilter !== undefined,
    maxLength: maxLengthOption(given.maxLength),
    cutLongLines: given.cutLongLines === true,
    invert: given.invert === true,
    linesBefore: before ?? 0,
    linesAfter: after ?? 0,
    hasContext: before !== undefined || after !== undefined,
    start: positionOption(given.start, 'start', size ?? 0, 0),
    end: positionOption(given.end, 'end', size ?? 0, size ?? Infinity),
    fromEnd,
  };
}

/** The flags of a line that is passed to a sink. One that is too long comes without its text, and one that is cut with its beginning. */
export const IS_CONTEXT = 1;
export const IS_TOO_LONG = 2;
export const IS_CUT = 4;

export interface LineSink {
  /** The line's text is source[from, to), which is valid for the call. `start` and `end` are its offsets in the input. */
  addLine(number: number, start: number, end: number, source: Sequence, from: number, to: number, flags: number): void;
  /** A sink that decodes lines anyway can give one's text ahead of that, which spares decoding it twice. */
  textOf?(start: number, source: Sequence, from: number, to: number): string;
}

/** Lines as bytes and numbers, before they are made into objects. In this form they pass between threads without a copy. */
export interface PackedLines {
  readonly bytes: Uint8Array;
  /** For each line, LINE_FIELDS numbers. */
  readonly fields: Float64Array;
}

export const LINE_NUMBER = 0;
export const LINE_START = 1;
export const LINE_END = 2;
export const LINE_FLAGS = 3;
/** Where in `bytes` the line's text begins, and how long that is. */
export const LINE_TEXT_AT = 4;
export const LINE_LENGTH = 5;
export const LINE_FIELDS = 6;

export function lineTooLong(number: number, maxLength: number, why: string): RangeError {
  const message = `line ${number} ${why}, but is longer than maxLength, which is ${maxLength}; give searchLines or searchFileLines a larger one, or cutLongLines`;
  return withCode('ERR_KMP_MAX_LENGTH', new RangeError(message));
}

/** The first line loses its byte-order mark. */
export function withoutMark(decoded: string, start: number): string {
  return start === 0 && decoded.startsWith('\ufeff') ? decoded.slice(1) : decoded;
}

/** The `text` of a line as a sink is given it. */
export function textOfLine(start: number, source: Sequence, from: number, to: number, encoding: Encoding): string {
  return withoutMark(typeof source === 'string' ? source.slice(from, to) : decode(source, from, to, encoding), start);
}

/** The options that decide which properties a Line has. */
export interface LineShape {
  readonly hasContext: boolean;
  readonly cutLongLines?: boolean;
}

export function toLine(
  number: number,
  start: number,
  end: number,
  text: string,
  flags: number,
  shape: LineShape,
): Line {
  const line: Line = shape.hasContext
    ? { number, start, end, text, isContext: (flags & IS_CONTEXT) !== 0 }
    : { number, start, end, text };
  if (shape.cutLongLines) line.isCut = (flags & IS_CUT) !== 0;
  return line;
}

/** Makes the lines that a job finds into Line objects. */
export class LineList implements LineSink {
  private lines: Line[] = [];
  private lastStart = -1;
  private lastText = '';

  constructor(
    private readonly encoding: Encoding,
    private readonly shape: LineShape,
  ) {}

  addLine(number: number, start: number, end: number, source: Sequence, from: number, to: number, flags: number): void {
    this.lines.push(toLine(number, start, end, this.textOf(start, source, from, to), flags, this.shape));
  }

  textOf(start: number, source: Sequence, from: number, to: number): string {
    if (start !== this.lastStart) this.lastText = textOfLine(start, source, from, to, this.encoding);
    this.lastStart = start;
    return this.lastText;
  }

  /** Runs a job to the end of the text that it was fed, and yields its lines. An error comes after the lines before it. */
  *batchesOf(job: { advance(): boolean }): Generator<Line[], void> {
    for (let hasMore = true; hasMore; ) {
      try {
        hasMore = job.advance();
      } catch (error) {
        yield* this.take();
        throw error;
      }
      yield* this.take();
    }
  }

  /** Yields the lines so far as one batch, unless there are none. */
  private *take(): Generator<Line[], void> {
    const { lines } = this;
    if (lines.length === 0) return;
    this.lines = [];
    yield lines;
  }
}
