import type { Batch } from '../../common/matches';

// The numbers that are kept for each run. Its leader is its leftmost, and then longest, match.
const START = 0;
const END = 1;
const LEADER_NEEDLE = 2;
const FIELDS = 3;

/**
 * Merges matches that overlap one another into runs. They must come in the order of their ends, so a later match may still
 * reach further left than a run does, and join it to the runs before it.
 */
export class OverlapRuns {
  /** The runs that have not been taken, from index `head` on. */
  private runs: number[] = [];
  private head = 0;
  private lastStart = -1;
  private lastEnd = -1;

  get firstStart(): number {
    return this.head < this.runs.length ? this.runs[this.head + START] : Infinity;
  }

  addAll(batch: Batch): void {
    for (let index = 0; index < batch.length; index++)
      this.add(batch.needleAt(index), batch.startAt(index), batch.endAt(index));
  }

  /**
   * Hands over the runs whose start is final, given that no match to come starts before `settled`. Unless `needsWhole` is
   * set, their end need not be: a later run that begins before that end carries on the same one.
   */
  take(settled: number, needsWhole: boolean, onRun: (needle: number, start: number, end: number) => void): void {
    const { runs } = this;
    for (; this.head < runs.length && runs[this.head + (needsWhole ? END : START)] <= settled; this.head += FIELDS)
      onRun(runs[this.head + LEADER_NEEDLE], runs[this.head + START], runs[this.head + END]);
    if (this.head * 2 <= runs.length) return;
    this.runs = runs.slice(this.head);
    this.head = 0;
  }

  private add(needle: number, start: number, end: number): void {
    // Of needles that are alike, the first listed comes first.
    if (start === this.lastStart && end === this.lastEnd) return;
    this.lastStart = start;
    this.lastEnd = end;
    const { runs } = this;
    let top = runs.length;
    while (top > this.head && runs[top - FIELDS + END] > start) top -= FIELDS;
    // A later match with the same start is longer.
    if (top === runs.length || start <= runs[top + START]) {
      // All three, in order: an array that is written past its end gets holes, which slow it down.
      runs[top + START] = start;
      runs[top + END] = end;
      runs[top + LEADER_NEEDLE] = needle;
    }
    runs[top + END] = end;
    if (runs.length > top + FIELDS) runs.length = top + FIELDS;
  }
}
