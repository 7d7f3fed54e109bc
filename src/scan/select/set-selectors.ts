// Picks a set's selector. The two here are for a set of which every occurrence counts.
import type { Batch } from '../../common/matches';
import type { Plan } from '../../pattern/plan';
import type { Cursor } from '../cursor';
import type { Exceptions } from './exceptions';
import { MatchQueue } from './match-queue';
import { Restricted } from './restricted';
import { type Boundaries, matchesPerHit, type Overlaps, type Selector } from './selectors';

/**
 * Each hit starts further left or is longer than the pending matches that it covers, so it replaces them. A match is
 * final once no partial match starts at or before it.
 */
class LeftmostLongest implements Selector {
  readonly hitsAreMatches = false;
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

/** For `overlapping`. An automaton's hit stands for its needle, and unless only the longest is wanted, for each suffix of it too. */
class Overlapping implements Selector {
  readonly hitsAreMatches = false;
  private readonly queue: MatchQueue;

  constructor(
    private readonly plan: Plan,
    private readonly overlaps: Overlaps,
  ) {
    this.queue = new MatchQueue(plan.lengths);
  }

  select(cursor: Cursor, hitCount: number, _isFinal: boolean, most: number): Batch {
    const { queue, plan, overlaps } = this;
    const nextSuffix = overlaps === 'all' ? cursor.links?.nextSuffix : undefined;
    queue.reserve(hitCount * matchesPerHit(cursor.links, overlaps));
    for (let hit = 0; hit < hitCount; hit++) {
      const end = cursor.hitEnd(hit);
      for (let needle = cursor.hitNeedle(hit); needle >= 0; needle = nextSuffix ? nextSuffix[needle] : -1) {
        queue.add(end - plan.lengths[needle], needle);
      }
    }
    return queue.release(Infinity, most);
  }
}

/** Undefined for a set of one needle without exceptions, which a needle's selectors serve. */
export function selectorForSet(
  plan: Plan,
  overlaps: Overlaps,
  boundaries: Boundaries | undefined,
  exceptions: Exceptions | undefined,
): Selector | undefined {
  if (plan.kind === 'needle' && !exceptions) return undefined;
  if (boundaries || exceptions) return new Restricted(plan, overlaps, boundaries, exceptions);
  return overlaps === 'none' ? new LeftmostLongest(plan) : new Overlapping(plan, overlaps);
}
