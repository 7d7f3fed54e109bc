// The selectors for a set.

import type { SetLinks } from '../../engine/set/build-automaton';
import { type Cursor, MAX_HITS } from '../cursor';
import { MatchQueue } from './match-queue';
import type { Batch, Selector } from './selector';

/** One position can end thousands of overlapping matches. A step takes few enough hits to stay near this many. */
const MAX_OVERLAPPING_MATCHES = 65536;

/**
 * Each hit starts further left or is longer than the pending matches that it covers, so it replaces them. A match is
 * final once no partial match starts at or before it.
 */
export class LeftmostLongest implements Selector {
  readonly hitsAreMatches = false;
  readonly maxHits: number = MAX_HITS;
  private readonly lengths: ArrayLike<number>;
  private readonly queue: MatchQueue;

  constructor(lengths: ArrayLike<number>) {
    this.lengths = lengths;
    this.queue = new MatchQueue(lengths);
  }

  select(cursor: Cursor, hitCount: number, isFinal: boolean, most: number): Batch {
    const { queue, lengths } = this;
    queue.reserve(hitCount);
    for (let hit = 0; hit < hitCount; hit++) {
      const needle = cursor.hitNeedle(hit);
      queue.addReplacing(cursor.hitEnd(hit) - lengths[needle], needle);
    }
    return queue.release(isFinal ? Infinity : cursor.partialMatchStart, most);
  }
}

/** For `overlapping`. A hit stands for its needle, and for every needle that is a suffix of it. */
export class AllOverlapping implements Selector {
  readonly hitsAreMatches = false;
  readonly maxHits: number;
  private readonly lengths: ArrayLike<number>;
  private readonly links: SetLinks;
  private readonly queue: MatchQueue;

  constructor(lengths: ArrayLike<number>, links: SetLinks) {
    this.lengths = lengths;
    this.links = links;
    this.queue = new MatchQueue(lengths);
    this.maxHits = Math.ceil(MAX_OVERLAPPING_MATCHES / links.mostEndingTogether);
  }

  select(cursor: Cursor, hitCount: number, _isFinal: boolean, most: number): Batch {
    const { queue, lengths } = this;
    const { nextSuffix, mostEndingTogether } = this.links;
    queue.reserve(hitCount * mostEndingTogether);
    for (let hit = 0; hit < hitCount; hit++) {
      const end = cursor.hitEnd(hit);
      for (let needle = cursor.hitNeedle(hit); needle >= 0; needle = nextSuffix[needle]) {
        queue.add(end - lengths[needle], needle);
      }
    }
    return queue.release(Infinity, most);
  }
}
