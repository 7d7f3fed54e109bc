import { type MatchArrays, needleAt, startsOf } from '../../common/matches';
import type { NeedlePattern } from '../input/needles';

export interface Match {
  /** In the text that is searched, which is not the file's own bytes if they were decoded. */
  readonly start: number;
  readonly length: number;
  /** In the file. */
  offset: number;
  /** The index of its label. */
  readonly needle: number;
}

/** Puts matches in the order of their starts, as they are printed. A set reports overlapping ones by their ends. */
export class MatchOrder {
  private readonly isByEnds: boolean;
  private waiting: Match[] = [];

  constructor(
    private readonly pattern: NeedlePattern,
    overlapping: boolean,
  ) {
    this.isByEnds = overlapping && pattern.lengths.length > 1;
  }

  add(hits: MatchArrays): void {
    const { lengths, labelIndexes } = this.pattern;
    const ends = 'starts' in hits ? hits.ends : undefined;
    const starts = startsOf(hits);
    for (let index = 0; index < starts.length; index++) {
      const start = starts[index];
      const spelling = needleAt(hits, index);
      this.waiting.push({
        start,
        length: ends ? ends[index] - start : lengths[spelling],
        offset: start,
        needle: labelIndexes[spelling],
      });
    }
  }

  /** Hands out the matches whose turn has come, given that no later one starts before `settled`. */
  take(settled: number): Match[] {
    const ready = this.waiting;
    if (this.isByEnds) ready.sort((left, right) => left.start - right.start || right.length - left.length);
    this.waiting = this.isByEnds ? ready.splice(ready.findLastIndex(({ start }) => start < settled) + 1) : [];
    return ready;
  }
}
