import type { Batch, MatchArrays } from '../common/matches';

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

  /** For matches that come in the order of their ends: keeps only the leftmost, and then longest, of those that overlap. */
  addWithoutOverlap(start: number, end: number, needle: number): void {
    let place = this.length;
    while (place > 0 && this.starts[place - 1] >= start) place--;
    const isDuplicate = place < this.length && this.starts[place] === start && this.ends[place] === end;
    if (isDuplicate || (place > 0 && this.ends[place - 1] > start)) return;
    this.length = place;
    this.add(start, end, needle);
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
