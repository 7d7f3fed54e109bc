import type { Text } from '../engine/types';
import { ChunkFeed } from './chunks';
import type { NeedlePlan } from './compiled-needle';
import { countRest, startsOf } from './find';
import type { Rules } from './options';
import { joinOffsets } from './results';
import { Scan } from './scan';

/** The search of one stream for one needle, from some offset on. */
export class NeedleStream {
  /** Of a match. */
  readonly length: number;
  private readonly shift: number;
  private readonly scan: Scan;
  private readonly feed: ChunkFeed;

  constructor(plan: NeedlePlan, rules: Rules, position = 0) {
    this.length = plan.length;
    this.shift = plan.shift;
    this.scan = new Scan(plan, rules);
    this.feed = new ChunkFeed(this.scan, position);
  }

  get position(): number {
    return this.feed.position;
  }

  /** No match that is still to come starts before this offset. */
  get settled(): number {
    return this.scan.reached - (this.scan.state >> this.shift);
  }

  /** Whether the limit has been reached. */
  get isDone(): boolean {
    return this.scan.remaining <= 0;
  }

  /** The starts of the matches that end in this chunk. */
  push(chunk: Text): Float64Array {
    const { scan } = this;
    const batches: Float64Array[] = [];
    this.feed.push(chunk, () => {
      for (let found = 0; found >= 0; found = scan.step()) if (found) batches.push(startsOf(scan, found, this.length));
    });
    return joinOffsets(batches);
  }

  /** As `push`, but only their number. */
  count(chunk: Text): number {
    let count = 0;
    this.feed.push(chunk, () => {
      count += countRest(this.scan);
    });
    return count;
  }
}
