// The matching lines of one part. A line belongs to the part in which it starts, so the search skips the rest of the line
// that the part begins in, and reads on to the end of its own last line.

import { unitBytesOf } from '../../common/encoding';
import { compile, LineJob, type LineLimits, type Matcher, type Searchable } from '../../library';
import { readRangeSync } from '../sources/input';
import { LinePacker, type PackedLines } from './packed-lines';
import type { Part, PartJob } from './part';

export interface LineSearch extends Pick<LineLimits, 'maxLength' | 'omitsText'> {
  readonly pattern: Searchable;
  /** Of a regular file, from which the beginning of a long line can be read again. */
  readonly fd: number | undefined;
}

/** The lines of a part, numbered as if it were the whole file. */
export interface PartLines {
  readonly lineFeedCount: number;
  readonly lines: PackedLines;
}

function runToEnd(job: LineJob): void {
  while (job.advance());
}

export class LinePartSearch {
  readonly range: Part;
  isDone = false;
  private readonly lines: LinePacker;
  private readonly unitBytes: number;
  private readonly lineFeed: Matcher;
  /** The first line feed from this offset on ends the part's last line. */
  private readonly lastUnit: number;
  private offset: number;
  private job: LineJob | undefined;

  constructor(
    private readonly search: LineSearch,
    { from, to }: Part,
    private readonly firstNumber: number,
  ) {
    const { encoding, backend } = search.pattern.options;
    this.lines = new LinePacker(encoding);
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

  /** The size of the lines that have not been taken yet. */
  get waitingBytes(): number {
    return this.lines.size;
  }

  /** The lines found since the last call. They are valid until the next `feed`. */
  takeLines(): PackedLines {
    return this.lines.take();
  }

  feed(chunk: Uint8Array): void {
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
    runToEnd(this.job.feed(chunk.subarray(from, to), this.isDone));
  }

  /** Says that the input has ended. */
  end(): void {
    if (this.job && !this.isDone) runToEnd(this.job.end());
    this.isDone = true;
  }

  private createJob(position: number): LineJob {
    const { pattern, maxLength, omitsText, fd } = this.search;
    const readAgain =
      fd === undefined ? undefined : (from: number, to: number): Uint8Array => readRangeSync(fd, from, to);
    return new LineJob(pattern, { maxLength, omitsText, readAgain }, this.lines, {
      position,
      number: this.firstNumber,
    });
  }
}

export function createLinePartJob(search: LineSearch, part: Part): PartJob<PartLines> {
  const partSearch = new LinePartSearch(search, part, 1);
  return {
    range: partSearch.range,
    get isDone(): boolean {
      return partSearch.isDone;
    },
    feed: (chunk) => partSearch.feed(chunk),
    finish(): PartLines {
      partSearch.end();
      return { lineFeedCount: partSearch.lineFeedCount, lines: partSearch.takeLines() };
    },
  };
}
