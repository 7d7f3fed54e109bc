// A set on a short text, such as a chat message. Setting up a scan would take longer than the search, so
// the core does it all in one call.

import { MAX_MESSAGE_UNITS } from '../../assembly/set/layout';
import type { Batch, SetHits } from '../common/matches';
import { type CheckedSearchOptions, hasOwnWords } from '../common/options';
import type { Sequence } from '../common/text';
import { NO_HITS } from '../engine/types';
import type { CompiledPattern } from '../pattern/pattern';

/** An empty array may be a detached one, which is an error. */
export function isMessage(haystack: unknown): haystack is Sequence {
  const isText = typeof haystack === 'string' || (haystack instanceof Uint8Array && haystack.length > 0);
  return isText && haystack.length <= MAX_MESSAGE_UNITS;
}

/** Searches messages for one set, and is the batch of the last one's matches. That is valid until anything else searches. */
export class MessageSearch implements Batch {
  length = 0;
  /** Its hits are pairs of an end and a needle. Keeping the array itself would keep alive a memory that the core has left. */
  private core: { readonly hits: Int32Array } = { hits: NO_HITS };
  private lengths: ArrayLike<number> = NO_HITS;
  private shift = 0;

  constructor(private readonly pattern: CompiledPattern) {}

  /** Returns false if the haystack has to be searched the usual way. */
  run(text: Sequence, { start, end, overlapping, align, limit }: CheckedSearchOptions): boolean {
    const { pattern } = this;
    const plan = pattern.setPlans?.plan(typeof text === 'string', overlapping, align);
    const filter = plan?.kernel.tables.filter;
    if (!filter) return false;
    this.length = Math.min(limit, filter.searchMessage(text, plan.kernel.search, start, end));
    this.core = filter.home;
    this.lengths = plan.lengths;
    this.shift = plan.shift;
    // The core knows nothing of these. It finds more than they leave, so only its finding nothing settles the matter.
    const isJudgedLater = pattern.exceptions !== undefined || hasOwnWords(pattern.options);
    return isJudgedLater ? this.length === 0 : this.length >= 0;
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
