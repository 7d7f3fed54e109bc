// A selector turns a kernel's hits into matches. A hit says where a needle ends; which matches follow from that depends
// on the kind of kernel and on the options.

import type { MatchArrays } from '../../common/matches';
import type { Cursor } from '../cursor';

/** Some matches, in order. A batch is valid until its scan is asked for the next one. */
export interface Batch {
  readonly length: number;
  startAt(index: number): number;
  endAt(index: number): number;
  needleAt(index: number): number;
  /** A copy that users may keep. */
  toArrays(isSet: boolean): MatchArrays;
}

/** Which of the matches that overlap are wanted: none but the leftmost-longest, all, or the longest at each end. */
export type Overlaps = 'none' | 'all' | 'longest';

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
  /** If the last batch lies in memory that all searches share, copies it out of there. */
  keepBatch?(): void;
}
