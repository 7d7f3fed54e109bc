// The selectors for a set.

import type { Plan, SetPlan } from '../../pattern/plan';
import { type Cursor, MAX_HITS } from '../cursor';
import { MatchQueue } from './match-queue';
import type { Batch, Overlaps, Selector } from './selector';

/** One position can end thousands of overlapping matches. A step takes few enough hits to stay near this many. */
const MAX_OVERLAPPING_MATCHES = 65536;

/** The most matches that one hit can stand for. */
export function matchesPerHit(plan: Plan, overlaps: Overlaps): number {
  return plan.kind === 'set' && overlaps === 'all' ? plan.links.mostEndingTogether : 1;
}

export function maxHitsFor(plan: Plan, overlaps: Overlaps): number {
  return Math.ceil(MAX_OVERLAPPING_MATCHES / matchesPerHit(plan, overlaps));
}

/**
 * Each hit starts further left or is longer than the pending matches that it covers, so it replaces them. A match is
 * final once no partial match starts at or before it.
 */
export class LeftmostLongest implements Selector {
  readonly hitsAreMatches = false;
  readonly maxHits: number = MAX_HITS;
  private readonly shift: number;
  private readonly queue: MatchQueue;

  constructor({ lengths, shift }: Plan) {
    this.shift = shift;
    this.queue = new MatchQueue(lengths);
  }

  select(cursor: Cursor, hitCount: number, isFinal: boolean, most: number): Batch {
    const { queue } = this;
    queue.reserve(hitCount);
    queue.addHitsReplacing(cursor.rawHits, hitCount, cursor.hitBase, this.shift);
    return queue.release(isFinal ? Infinity : cursor.partialMatchStart, most);
  }
}

/** For `overlapping`. A hit stands for its needle, and unless only the longest is wanted, for each suffix of it too. */
export class Overlapping implements Selector {
  readonly hitsAreMatches = false;
  readonly maxHits: number;
  private readonly queue: MatchQueue;

  constructor(
    private readonly plan: SetPlan,
    private readonly overlaps: Overlaps,
  ) {
    this.queue = new MatchQueue(plan.lengths);
    this.maxHits = maxHitsFor(plan, overlaps);
  }

  select(cursor: Cursor, hitCount: number, _isFinal: boolean, most: number): Batch {
    const { queue, plan, overlaps } = this;
    const nextSuffix = overlaps === 'all' ? plan.links.nextSuffix : undefined;
    queue.reserve(hitCount * matchesPerHit(plan, overlaps));
    for (let hit = 0; hit < hitCount; hit++) {
      const end = cursor.hitEnd(hit);
      for (let needle = cursor.hitNeedle(hit); needle >= 0; needle = nextSuffix ? nextSuffix[needle] : -1) {
        queue.add(end - plan.lengths[needle], needle);
      }
    }
    return queue.release(Infinity, most);
  }
}
