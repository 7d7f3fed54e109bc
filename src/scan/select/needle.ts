import type { MatchArrays } from '../../common/matches';
import type { Plan } from '../../pattern/plan';
import { type Cursor, MAX_HITS } from '../cursor';
import type { Batch, Selector } from './selector';

const NO_ENDS = /* @__PURE__ */ new Int32Array(0);

/** The selector for one needle. Its kernel has already dealt with overlaps, so the hits themselves are the batch. */
export class EveryHit implements Selector, Batch {
  readonly hitsAreMatches = true;
  readonly maxHits: number = MAX_HITS;
  length = 0;
  private readonly shift: number;
  private readonly needleLength: number;
  private rawEnds: Int32Array = NO_ENDS;
  private base = 0;

  constructor({ shift, longest }: Plan) {
    this.shift = shift;
    this.needleLength = longest;
  }

  select(cursor: Cursor, hitCount: number): Batch {
    this.length = hitCount;
    if (hitCount === 0) return this;
    if (this.rawEnds.length < hitCount) this.rawEnds = new Int32Array(Math.max(hitCount, this.rawEnds.length * 2));
    this.base = cursor.copyRawHits(hitCount, this.rawEnds);
    return this;
  }

  startAt(index: number): number {
    return this.endAt(index) - this.needleLength;
  }

  endAt(index: number): number {
    return this.base + (this.rawEnds[index] >> this.shift);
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
