import { firstIndexWhere } from '../../common/collections';
import type { Batch, MatchArrays } from '../../common/matches';

/** V8 keeps typed arrays of up to 64 bytes on its own heap, where they are far quicker to make. */
const FIRST_CAPACITY = 8;
const NO_STARTS = new Float64Array(0);
const NO_NEEDLES = new Uint32Array(0);

/**
 * The matches of one scan. At the front are those that were last released, which make up the current batch. Behind them
 * wait the pending ones, which a longer match may still replace.
 */
export class MatchQueue implements Batch {
  length = 0;
  private starts: Float64Array = NO_STARTS;
  private needles: Uint32Array = NO_NEEDLES;
  private batchStart = 0;
  private pendingStart = 0;
  private pendingEnd = 0;
  /** Where the last match that was released ends. */
  private releasedEnd = 0;
  /** Where the last match ends that `addLeftmostLongest` has taken. */
  lastEnd = -1;

  /** `lengths` has the length of each needle's matches. */
  constructor(private readonly lengths: ArrayLike<number>) {}

  startAt(index: number): number {
    return this.starts[this.batchStart + index];
  }

  endAt(index: number): number {
    return this.startAt(index) + this.lengths[this.needleAt(index)];
  }

  needleAt(index: number): number {
    return this.needles[this.batchStart + index];
  }

  toArrays(isSet: boolean): MatchArrays {
    const { batchStart, length } = this;
    const starts = this.starts.slice(batchStart, batchStart + length);
    return isSet ? { starts, needles: this.needles.slice(batchStart, batchStart + length) } : starts;
  }

  /** Forgets all matches, so that the queue and its room can serve another text. */
  clear(): void {
    this.length = this.pendingStart = this.pendingEnd = this.releasedEnd = 0;
    this.lastEnd = -1;
  }

  /** Ends the current batch, and makes sure that `count` more matches can be added. */
  reserve(count: number): void {
    const { starts, needles, pendingStart, pendingEnd } = this;
    if (pendingEnd + count <= starts.length) return;
    const pending = pendingEnd - pendingStart;
    // Leaving as much space again means that a long wait does not move the pending matches over and over.
    const needed = pending * 2 + count;
    if (needed > starts.length) {
      this.starts = new Float64Array(Math.max(FIRST_CAPACITY, needed, starts.length * 2));
      this.needles = new Uint32Array(this.starts.length);
    }
    for (let index = 0; index < pending; index++) {
      this.starts[index] = starts[pendingStart + index];
      this.needles[index] = needles[pendingStart + index];
    }
    this.pendingStart = 0;
    this.pendingEnd = pending;
  }

  add(start: number, needle: number): void {
    this.starts[this.pendingEnd] = start;
    this.needles[this.pendingEnd++] = needle;
  }

  /**
   * The rule of leftmost-longest, for occurrences that come in the order of their ends, and the longest first at each end. One
   * that starts inside a match is dropped. Any other is longer or further left than the pending matches that it covers, and so
   * takes their place. Of two that are alike, the first stays.
   */
  addLeftmostLongest(start: number, needle: number): void {
    const end = start + this.lengths[needle];
    if (end === this.lastEnd || this.endOfMatchAround(start) !== start) return;
    this.lastEnd = end;
    while (this.pendingEnd > this.pendingStart && this.starts[this.pendingEnd - 1] >= start) this.pendingEnd--;
    this.add(start, needle);
  }

  /** Where matches do not overlap: the end of the one that `offset` lies inside, past its start; or else `offset`. */
  endOfMatchAround(offset: number): number {
    if (offset < this.releasedEnd) return this.releasedEnd;
    const last = this.pendingStart + this.countBefore(offset) - 1;
    return last < this.pendingStart ? offset : Math.max(offset, this.starts[last] + this.lengths[this.needles[last]]);
  }

  /** How many of the pending matches start before `offset`. Usually that is all of them. */
  private countBefore(offset: number): number {
    const count = this.pendingEnd - this.pendingStart;
    return count === 0 || this.starts[this.pendingEnd - 1] < offset ? count : this.searchFor(offset, count);
  }

  private searchFor(offset: number, count: number): number {
    return firstIndexWhere(count, (index) => this.starts[this.pendingStart + index] >= offset);
  }

  /** Makes the pending matches that start before `offset` the current batch, but no more than `most` of them. */
  release(offset: number, most: number): Batch {
    this.batchStart = this.pendingStart;
    this.length = Math.min(this.countBefore(offset), most);
    this.pendingStart += this.length;
    if (this.length > 0) this.releasedEnd = this.endAt(this.length - 1);
    return this;
  }

  /**
   * The same rule for a set's raw hits, none of which starts inside a match. With dense matches this loop sets the pace, so it
   * keeps to local variables.
   */
  addHitsReplacing(hits: Int32Array, hitCount: number, base: number, shift: number): void {
    const { starts, needles, lengths, pendingStart } = this;
    let end = this.pendingEnd;
    for (let slot = 0; slot < hitCount * 2; slot += 2) {
      const needle = hits[slot + 1];
      const start = base + ((hits[slot] >> shift) - lengths[needle]);
      while (end > pendingStart && starts[end - 1] >= start) end--;
      starts[end] = start;
      needles[end++] = needle;
    }
    this.pendingEnd = end;
  }
}
