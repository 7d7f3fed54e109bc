import type { Text } from '../engine/types';
import { ChunkFeed } from './chunks';
import type { SetPlan } from './compiled-set';
import type { Rules } from './options';
import { joinOffsets } from './results';
import { SetScan } from './set-scan';
import { concat } from './text';
import type { SetHits } from './types';

export function joinHits(batches: readonly SetHits[]): SetHits {
  if (batches.length === 1) return batches[0];
  return {
    starts: joinOffsets(batches.map((batch) => batch.starts)),
    needles: concat(
      batches.map((batch) => batch.needles),
      Uint32Array,
    ),
  };
}

/** The search of one stream for a set of needles, from some offset on. */
export class SetStream {
  /** Of each needle's matches. */
  readonly lengths: Uint32Array;
  private readonly matches: SetScan;
  private readonly feed: ChunkFeed;

  constructor(plan: SetPlan, rules: Rules, position = 0) {
    this.lengths = plan.lengths;
    this.matches = new SetScan(plan, rules);
    this.feed = new ChunkFeed(this.matches.scan, position);
  }

  /** No match that is still to come starts before this offset. */
  get settled(): number {
    return this.matches.settled;
  }

  push(chunk: Text): SetHits {
    const batches: SetHits[] = [];
    this.feed.push(chunk, () => this.drain(false, batches));
    return joinHits(batches);
  }

  end(): SetHits {
    const batches: SetHits[] = [];
    this.drain(true, batches);
    return joinHits(batches);
  }

  private drain(isLast: boolean, batches: SetHits[]): void {
    const { matches } = this;
    for (let found = 0; found >= 0; found = matches.next(isLast)) if (found) batches.push(matches.batch(found));
  }
}
