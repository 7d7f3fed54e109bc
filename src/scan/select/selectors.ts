// A selector turns a kernel's hits into matches. A hit says where a needle ends; which matches follow from that depends
// on the kind of kernel and on the options.
import type { Batch, MatchArrays } from '../../common/matches';
import type { SetLinks } from '../../engine/types';
import type { Plan } from '../../pattern/plan';
import type { Cursor } from '../cursor';

/** Which of the matches that overlap are wanted: none but the leftmost-longest, all, or the longest at each end. */
export type Overlaps = 'none' | 'all' | 'longest';

/** Where a match may start and end. */
export interface Boundaries {
  canStartAt(offset: number): boolean;
  canEndAt(offset: number): boolean;
  /** Whether text that is still to come can rule out a match that ends here. */
  needsMoreText(end: number): boolean;
  /** As a key: all that the starts inside [start, end) owe to anything but the text there. Undefined if that is too much. */
  surroundingsOf(start: number, end: number): string | undefined;
}

export interface Selector {
  /** Whether each hit is exactly one match, so that the kernel can count them by itself. */
  readonly hitsAreMatches: boolean;
  /** Where the earliest hit starts that cannot be judged until more text has come, if the selector has such hits. */
  readonly undecidedStart?: number;
  /**
   * Takes the hits of the cursor's last step, and returns up to `most` matches that no later text can change. With
   * `isFinal` there will be no more hits, so nothing waits for a longer match.
   */
  select(cursor: Cursor, hitCount: number, isFinal: boolean, most: number): Batch;
}

/** Up to this many, a loop copies hits more quickly than a view of them can be made. */
const FEW_HITS = 32;
const NO_ENDS = new Int32Array(0);

/** A batch of one needle's matches, which are known by their ends. */
export abstract class NeedleBatch implements Batch {
  length = 0;

  constructor(protected readonly needleLength: number) {}

  abstract endAt(index: number): number;

  startAt(index: number): number {
    return this.endAt(index) - this.needleLength;
  }

  needleAt(): number {
    return 0;
  }

  toArrays(isSet: boolean): MatchArrays {
    const starts = new Float64Array(this.length);
    for (let index = 0; index < starts.length; index++) starts[index] = this.startAt(index);
    return isSet ? { starts, needles: new Uint32Array(starts.length) } : starts;
  }
}

/** The selector for one needle. Its kernel has already dealt with overlaps, so the hits themselves are the batch. */
export class EveryHit extends NeedleBatch implements Selector {
  readonly hitsAreMatches = true;
  private readonly shift: number;
  private rawEnds: Int32Array = NO_ENDS;
  private copy: Int32Array = NO_ENDS;
  private base = 0;

  constructor({ shift, longest }: Plan) {
    super(longest);
    this.shift = shift;
  }

  select(cursor: Cursor, hitCount: number): Batch {
    this.length = hitCount;
    this.rawEnds = cursor.rawHits;
    this.base = cursor.hitBase;
    return this;
  }

  keep(): void {
    const { length, rawEnds } = this;
    if (this.copy.length < length) this.copy = new Int32Array(Math.max(length, this.copy.length * 2));
    if (length > FEW_HITS) this.copy.set(rawEnds.subarray(0, length));
    else for (let hit = 0; hit < length; hit++) this.copy[hit] = rawEnds[hit];
    this.rawEnds = this.copy;
  }

  endAt(index: number): number {
    return this.base + (this.rawEnds[index] >> this.shift);
  }
}

/** The most matches that one hit can stand for. */
export function matchesPerHit(links: SetLinks | undefined, overlaps: Overlaps): number {
  return links && overlaps === 'all' ? links.mostEndingTogether : 1;
}
