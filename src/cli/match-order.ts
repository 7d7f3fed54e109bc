import { type MatchArrays, needleAt, startsOf } from '../common/matches';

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
  private readonly lengths: ArrayLike<number>;
  private readonly labelIndexes: readonly number[];
  private waiting: Match[] = [];

  /** Both lists have an entry for each needle that is searched for. */
  constructor(lengths: ArrayLike<number>, labelIndexes: readonly number[]) {
    this.lengths = lengths;
    this.labelIndexes = labelIndexes;
  }

  add(matches: MatchArrays): void {
    startsOf(matches).forEach((start, index) => {
      const needle = needleAt(matches, index);
      this.waiting.push({ start, length: this.lengths[needle], offset: start, needle: this.labelIndexes[needle] });
    });
  }

  /** Hands out the matches that start before `settled`. */
  take(settled: number): Match[] {
    const sorted = this.waiting.sort((left, right) => left.start - right.start || right.length - left.length);
    this.waiting = sorted.splice(sorted.findLastIndex(({ start }) => start < settled) + 1);
    return sorted;
  }
}
