// The selector for one needle whose matches may start and end only at some offsets, as whole words do. An occurrence that is
// rejected must hide no other: the first `a a` in `ba a a` is no whole word, and overlaps one that is. So the kernel reports
// every occurrence, and overlaps are resolved here, after the check.
//
// An occurrence at the end of a chunk may have to wait, since its word may go on in the next. Those after it wait behind it.
import type { Batch } from '../../common/matches';
import type { Cursor } from '../cursor';
import { type Boundaries, NeedleBatch, type Selector } from './selectors';

export class BoundedNeedle extends NeedleBatch implements Selector {
  readonly hitsAreMatches = false;
  /** The ends of the current batch's matches, and from `waitingFrom` up to `waitingTo` those of the occurrences that wait. */
  private readonly ends: number[] = [];
  private waitingFrom = 0;
  private waitingTo = 0;
  /** No match may start before this, since it would overlap the last. */
  private freeFrom = 0;

  constructor(
    needleLength: number,
    private readonly overlapping: boolean,
    private readonly boundaries: Boundaries,
  ) {
    super(needleLength);
  }

  get undecidedStart(): number {
    return this.waitingFrom < this.waitingTo ? this.startAt(this.waitingFrom) : Infinity;
  }

  select(cursor: Cursor, hitCount: number, isFinal: boolean, most: number): Batch {
    const { ends, boundaries, needleLength } = this;
    for (let hit = 0; hit < hitCount; hit++) ends[this.waitingTo++] = cursor.hitEnd(hit);
    for (this.length = 0; this.waitingFrom < this.waitingTo && this.length < most; this.waitingFrom++) {
      const end = ends[this.waitingFrom];
      if (!this.canStartAt(end - needleLength) || !boundaries.canEndAt(end)) continue;
      if (boundaries.needsMoreText(end)) break;
      ends[this.length++] = end;
      if (!this.overlapping) this.freeFrom = end;
    }
    // The judged ones go, or the array would grow for as long as each chunk leaves one waiting.
    ends.copyWithin(this.length, this.waitingFrom, this.waitingTo);
    this.waitingTo -= this.waitingFrom - this.length;
    this.waitingFrom = this.length;
    if (!isFinal && hitCount === 0) cursor.dropPartialMatches((start) => !this.canStartAt(start));
    return this;
  }

  endAt(index: number): number {
    return this.ends[index];
  }

  private canStartAt(start: number): boolean {
    return start >= this.freeFrom && this.boundaries.canStartAt(start);
  }
}
