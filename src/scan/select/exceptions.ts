// Where a set's exceptions occur. They have a scan of their own, which is run only as far as the set's hits ask for.
import type { Batch } from '../../common/matches';
import type { Sequence } from '../../common/text';

/** A scan for the longest exception that ends at each offset. */
interface ExceptionScan {
  readonly frontier: number;
  readonly isDone: boolean;
  feed(chunk: Sequence, isLast: boolean): void;
  end(): void;
  expect(next: readonly number[]): void;
  step(): Batch | undefined;
}

export class Exceptions {
  /** From index `head` on, the start and end of each occurrence that lies inside no other. So both are in order. */
  private spans: number[] = [];
  private head = 0;
  /** All occurrences that start before this offset have been found. */
  knownUpTo = 0;

  /** `longest` is the length of the longest exception. */
  constructor(
    readonly scan: ExceptionScan,
    readonly longest: number,
  ) {}

  /**
   * The least start with which an occurrence that ends at `end` lies inside an exception. It need be exact only from
   * `firstStart` to `lastStart`, and is undefined if that takes more text. No later call may have an earlier `end`.
   */
  coveredFrom(firstStart: number, lastStart: number, end: number): number | undefined {
    for (let hasMore = true; ; hasMore = this.findMore()) {
      this.dropBefore(end);
      const covered = this.head < this.spans.length ? this.spans[this.head] : Infinity;
      if (covered <= firstStart || this.knownUpTo > lastStart) return covered;
      if (!hasMore) return undefined;
    }
  }

  /** Searches the rest of the chunk, whose owner wants it back. No needle that is still to be judged starts before `settled`. */
  finishChunk(settled: number): void {
    while (this.findMore()) this.dropBefore(settled);
  }

  /** Returns false once the text that was fed has been used up. */
  private findMore(): boolean {
    const { scan, spans } = this;
    const batch = scan.step();
    for (let index = 0; batch && index < batch.length; index++) {
      const start = batch.startAt(index);
      const end = batch.endAt(index);
      while (spans.length > this.head && spans[spans.length - 2] >= start) spans.length -= 2;
      if (spans.length === this.head || spans[spans.length - 1] < end) spans.push(start, end);
    }
    this.knownUpTo = !batch && scan.isDone ? Infinity : scan.frontier;
    return batch !== undefined;
  }

  private dropBefore(end: number): void {
    const { spans } = this;
    while (this.head < spans.length && spans[this.head + 1] < end) this.head += 2;
    if (this.head * 2 <= spans.length) return;
    this.spans = spans.slice(this.head);
    this.head = 0;
  }
}
