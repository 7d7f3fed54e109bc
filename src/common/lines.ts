// Matching lines as users get them.

import { integerOption, maxLengthOption, optionsOf } from './checks';
import type { Encoding } from './encoding';
import { decode } from './encoding';
import { assertCompiledWith, assertLeftOut, type CheckedCompileOptions, type Options } from './options';
import type { Sequence } from './text';

/** A line in which a match starts. Lines end at LF or CRLF. */
export interface Line {
  /** Counted from 1. */
  number: number;
  /** The offset at which the line starts, in bytes or in a string's UTF-16 code units. */
  start: number;
  /** The offset at which it ends, before its LF or CRLF. */
  end: number;
  /** The line, decoded by the `encoding`, without its line break or a byte-order mark. */
  text: string;
}

export interface CheckedLineOptions {
  readonly limit: number;
  readonly maxLength: number;
}

export function checkLineOptions(
  options: (Options & { maxLength?: number }) | undefined,
  compiled: CheckedCompileOptions,
): CheckedLineOptions {
  const given = optionsOf(options);
  assertCompiledWith(given, compiled);
  assertLeftOut(given, ['start', 'end', 'align'], 'lines');
  return { limit: integerOption(given.limit, 'limit', 0, Infinity), maxLength: maxLengthOption(given.maxLength) };
}

export function lineTooLong(number: number, maxLength: number): RangeError {
  return new RangeError(
    `line ${number} has a match, but is longer than maxLength, which is ${maxLength}; give searchLines or searchFileLines a larger one`,
  );
}

/** The text of the line that starts at this offset, without the byte-order mark that the first may have. */
export function withoutMark(text: string, start: number): string {
  return start === 0 && text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** The part of a job that finds lines which a LineList needs. */
interface Advancing {
  advance(): boolean;
}

/** Makes the lines that a job finds into Line objects, up to a limit. */
export class LineList {
  private linesLeft: number;
  private lines: Line[] = [];

  constructor(
    private readonly encoding: Encoding,
    limit: number,
  ) {
    this.linesLeft = limit;
  }

  get isFull(): boolean {
    return this.linesLeft <= 0;
  }

  addLine(number: number, start: number, source: Sequence, from: number, to: number): void {
    if (this.linesLeft-- <= 0) return;
    const text = typeof source === 'string' ? source.slice(from, to) : decode(source, from, to, this.encoding);
    this.lines.push({ number, start, end: start + to - from, text: withoutMark(text, start) });
  }

  /** Runs a job to the end of the text that it was fed, and yields its lines. An error comes after the lines before it. */
  *batchesOf(job: Advancing): Generator<Line[], void> {
    for (let hasMore = true; hasMore && !this.isFull; ) {
      try {
        hasMore = job.advance();
      } catch (error) {
        yield* this.take();
        if (this.isFull) return;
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
