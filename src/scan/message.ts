// A set on a short text, such as a chat message. Setting up a scan would take longer than the search, so
// the core does it all in one call.

import { MAX_MESSAGE_UNITS } from '../../assembly/set/layout';
import type { Batch, SetHits } from '../common/matches';
import type { CheckedSearchOptions } from '../common/options';
import type { Sequence } from '../common/text';
import { NO_HITS } from '../engine/types';
import type { SetPlan } from '../pattern/plan';

export function isMessage(text: Sequence): boolean {
  return text.length <= MAX_MESSAGE_UNITS;
}

/** Searches messages for one set, and is the batch of the last one's matches. That is valid until anything else searches. */
export class MessageSearch implements Batch {
  length = 0;
  /** Its hits are pairs of an end and a needle. Keeping the array itself would keep alive a memory that the core has left. */
  private core: { readonly hits: Int32Array } = { hits: NO_HITS };
  private lengths: ArrayLike<number> = NO_HITS;
  private shift = 0;

  /** Returns false if the haystack has to be searched the usual way. */
  run(plan: SetPlan, text: Sequence, { start, end, limit }: CheckedSearchOptions): boolean {
    const { filter } = plan.kernel.tables;
    if (!filter) return false;
    this.length = Math.min(limit, filter.searchMessage(text, plan.kernel.search, start, end));
    this.core = filter.home;
    this.lengths = plan.lengths;
    this.shift = plan.shift;
    return this.length >= 0;
  }

  startAt(index: number): number {
    return this.endAt(index) - this.lengths[this.needleAt(index)];
  }

  endAt(index: number): number {
    return this.core.hits[index * 2] >> this.shift;
  }

  needleAt(index: number): number {
    return this.core.hits[index * 2 + 1];
  }

  toArrays(): SetHits {
    const starts = new Float64Array(this.length);
    const needles = new Uint32Array(this.length);
    for (let index = 0; index < starts.length; index++) {
      starts[index] = this.startAt(index);
      needles[index] = this.needleAt(index);
    }
    return { starts, needles };
  }
}
