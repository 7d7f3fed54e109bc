// A set on a short text, such as a chat message, with the default options. Setting up a scan would take longer than the
// search, so the core does it all in one call.

import { MAX_MESSAGE_UNITS } from '../../assembly/set/layout';
import type { SetHits, SetMatch } from '../common/matches';
import type { CompiledPattern } from '../pattern/pattern';
import type { Batch } from './select/selector';

const NO_HITS = new Int32Array(0);

/** Searches messages for one set, and is the batch of the last one's matches. That is valid until anything else searches. */
export class MessageSearch implements Batch {
  length = 0;
  /** Pairs of an end and a needle, where the core left them. */
  private hits: Int32Array = NO_HITS;
  private lengths: ArrayLike<number> = NO_HITS;
  private shift = 0;

  constructor(private readonly pattern: CompiledPattern) {}

  /** Returns false if the haystack has to be searched the usual way. */
  run(haystack: unknown): boolean {
    const isString = typeof haystack === 'string';
    // An empty array may be a detached one, which is an error.
    if (!(isString || (haystack instanceof Uint8Array && haystack.length > 0)) || haystack.length > MAX_MESSAGE_UNITS)
      return false;
    const plan = this.pattern.plan(isString, false, 1);
    const filter = plan.kind === 'set' ? plan.kernel.tables.filter : undefined;
    if (plan.kind !== 'set' || !filter) return false;
    this.length = filter.searchMessage(haystack, plan.kernel.search.encoding);
    this.hits = filter.hits as Int32Array;
    this.lengths = plan.lengths;
    this.shift = plan.shift;
    return this.length >= 0;
  }

  startAt(index: number): number {
    return this.endAt(index) - this.lengths[this.needleAt(index)];
  }

  endAt(index: number): number {
    return this.hits[index * 2] >> this.shift;
  }

  needleAt(index: number): number {
    return this.hits[index * 2 + 1];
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

  toObjects(): SetMatch[] {
    const matches: SetMatch[] = [];
    for (let index = 0; index < this.length; index++) {
      matches.push({ needle: this.needleAt(index), start: this.startAt(index), end: this.endAt(index) });
    }
    return matches;
  }
}
