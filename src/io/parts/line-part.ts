// The matching lines of one part. A line belongs to the part in which it starts, so the search skips the rest of the line
// that the part begins in, and reads on to the end of its own last line.

import { unitBytesOf } from '../../common/encoding';
import { type Line, LineList } from '../../common/lines';
import { type CompiledPattern, compile, LineJob, type Matcher } from '../../library';
import { readRangeSync } from '../sources/read';
import type { Part, PartJob } from './part';

export interface LineSearch {
  readonly pattern: CompiledPattern;
  readonly maxLength: number;
  /** Of a regular file, from which the beginning of a long line can be read again. */
  readonly fd: number | undefined;
}

/** The lines of a part, numbered as if it were the whole file. */
export interface PartLines {
  readonly lineFeedCount: number;
  readonly lines: Line[] | PackedLines;
}

/** Lines in a form that passes between threads many times as fast as objects do. */
interface PackedLines {
  readonly text: string;
  /** For each line: its number, start and end, and the length of its text. */
  readonly fields: Float64Array;
}

export function packLines(lines: readonly Line[]): PackedLines {
  const fields = new Float64Array(lines.length * 4);
  lines.forEach(({ number, start, end, text }, index) => {
    fields[index * 4] = number;
    fields[index * 4 + 1] = start;
    fields[index * 4 + 2] = end;
    fields[index * 4 + 3] = text.length;
  });
  return { text: lines.map((line) => line.text).join(''), fields };
}

/** The lines with their true numbers, given how many come before the part. */
export function unpackLines(packed: Line[] | PackedLines, linesBefore: number): Line[] {
  if (Array.isArray(packed)) {
    for (const line of packed) line.number += linesBefore;
    return packed;
  }
  const { text, fields } = packed;
  const lines: Line[] = [];
  for (let at = 0, from = 0; at < fields.length; from += fields[at + 3], at += 4) {
    lines.push({
      number: fields[at] + linesBefore,
      start: fields[at + 1],
      end: fields[at + 2],
      text: text.slice(from, from + fields[at + 3]),
    });
  }
  return lines;
}

export class LinePartSearch {
  readonly range: Part;
  isDone = false;
  private readonly search: LineSearch;
  private readonly lines: LineList;
  private readonly firstNumber: number;
  private readonly unitBytes: number;
  private readonly lineFeed: Matcher;
  /** The first line feed from this offset on ends the part's last line. */
  private readonly lastUnit: number;
  private offset: number;
  private job: LineJob | undefined;

  constructor(search: LineSearch, { from, to }: Part, lines: LineList, firstNumber: number) {
    const { encoding, backend } = search.pattern.options;
    this.search = search;
    this.lines = lines;
    this.firstNumber = firstNumber;
    this.unitBytes = unitBytesOf(encoding);
    this.lineFeed = compile('\n', { encoding, backend });
    this.lastUnit = to - this.unitBytes;
    this.offset = Math.max(0, from - this.unitBytes);
    this.range = { from: this.offset, to: Infinity };
    if (from === 0) this.job = this.createJob(0);
  }

  get position(): number {
    return this.offset;
  }

  get lineFeedCount(): number {
    return this.job?.lineFeedCount ?? 0;
  }

  *feed(chunk: Uint8Array): Generator<Line[], void> {
    const origin = this.offset;
    this.offset += chunk.length;
    const lastLineFeed =
      this.offset > this.lastUnit ? this.lineFeed.indexOf(chunk, Math.max(0, this.lastUnit - origin)) : -1;
    let from = 0;
    if (!this.job) {
      const firstLineFeed = this.lineFeed.indexOf(chunk);
      // With no line feed before its last unit, no line starts in the part.
      this.isDone = firstLineFeed === lastLineFeed && this.offset > this.lastUnit;
      if (firstLineFeed < 0 || this.isDone) return;
      from = firstLineFeed + this.unitBytes;
      this.job = this.createJob(origin + from);
    }
    this.isDone = lastLineFeed >= 0;
    const to = this.isDone ? lastLineFeed + this.unitBytes : chunk.length;
    yield* this.lines.batchesOf(this.job.feed(chunk.subarray(from, to), this.isDone));
  }

  /** Says that the input has ended. */
  *end(): Generator<Line[], void> {
    if (this.job && !this.isDone) yield* this.lines.batchesOf(this.job.end());
    this.isDone = true;
  }

  private createJob(position: number): LineJob {
    const { pattern, maxLength, fd } = this.search;
    const readAgain =
      fd === undefined ? undefined : (from: number, to: number): Uint8Array => readRangeSync(fd, from, to);
    return new LineJob(pattern, { maxLength, readAgain }, this.lines, { position, number: this.firstNumber });
  }
}

export function createLinePartJob(search: LineSearch, part: Part): PartJob<PartLines> {
  const partSearch = new LinePartSearch(search, part, new LineList(search.pattern.options.encoding, Infinity), 1);
  const batches: Line[][] = [];
  return {
    range: partSearch.range,
    get isDone(): boolean {
      return partSearch.isDone;
    },
    feed(chunk: Uint8Array): void {
      batches.push(...partSearch.feed(chunk));
    },
    finish(): PartLines {
      batches.push(...partSearch.end());
      return { lineFeedCount: partSearch.lineFeedCount, lines: ([] as Line[]).concat(...batches) };
    },
  };
}
