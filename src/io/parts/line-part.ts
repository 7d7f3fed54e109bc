// The lines of one part of a file. A line belongs to the part in which it starts.

import type { PackedLines } from '../../common/lines';
import { LineJob, type LineRules, type Searchable } from '../../library';
import { readRangeSync } from '../sources/input';
import { createPacker } from './packed-lines';
import type { Part, PartJob } from './part';

export interface LineSearch extends Omit<LineRules, 'readAgain'> {
  readonly pattern: Searchable;
  /** Of a regular file, from which the beginning of a long line can be read again. */
  readonly fd: number | undefined;
}

/** The lines of a part, numbered as if it were the whole file. */
export interface PartLines {
  readonly lineCount: number;
  readonly lines: PackedLines;
}

export function readerOf(fd: number | undefined): LineRules['readAgain'] {
  return fd === undefined ? undefined : (from, to) => readRangeSync(fd, from, to);
}

export function createLinePartJob(search: LineSearch, part: Part): PartJob<PartLines> {
  const lines = createPacker(search.pattern.options.encoding);
  const job = new LineJob(search.pattern, { ...search, readAgain: readerOf(search.fd) }, lines, part);
  return {
    range: { from: job.position, to: Infinity },
    get isDone(): boolean {
      return job.isDone;
    },
    feed(chunk: Uint8Array): void {
      for (job.feed(chunk); job.advance(); );
    },
    finish(): PartLines {
      if (!job.isDone) for (job.end(); job.advance(); );
      return { lineCount: job.lineCount, lines: lines.take() };
    },
  };
}
