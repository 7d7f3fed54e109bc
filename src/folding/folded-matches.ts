import type { Batch, MatchArrays } from '../common/matches';
import type { OffsetMap } from './offset-map';

/** Matches with their offsets in the original text. */
export class FoldedMatches implements Batch {
  length = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly needles: number[] = [];

  add(start: number, end: number, needle: number): void {
    this.starts[this.length] = start;
    this.ends[this.length] = end;
    this.needles[this.length++] = needle;
  }

  /** Becomes these matches in folded text. */
  mapBack(folded: Batch, map: OffsetMap): this {
    this.length = 0;
    for (let index = 0; index < folded.length; index++)
      this.add(map.startOf(folded.startAt(index)), map.endOf(folded.endAt(index)), folded.needleAt(index));
    return this;
  }

  startAt(index: number): number {
    return this.starts[index];
  }

  endAt(index: number): number {
    return this.ends[index];
  }

  needleAt(index: number): number {
    return this.needles[index];
  }

  toArrays(isSet: boolean): MatchArrays {
    const copy = <Kind extends Float64Array | Uint32Array>(target: Kind, values: number[]): Kind => {
      for (let index = 0; index < target.length; index++) target[index] = values[index];
      return target;
    };
    const { length } = this;
    const starts = copy(new Float64Array(length), this.starts);
    if (!isSet) return starts;
    return {
      starts,
      needles: copy(new Uint32Array(length), this.needles),
      ends: copy(new Float64Array(length), this.ends),
    };
  }
}
