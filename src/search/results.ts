import { concat } from './text';

export const MAX_RESULTS = 2 ** 28;
/** A `findAll` that has come this far counts the rest first, so that it can refuse before filling gigabytes. */
export const MANY_RESULTS = 2 ** 22;

export function assertFewEnough(count: number): void {
  if (count > MAX_RESULTS) {
    throw new RangeError('findAll gives 2^28 results at most; use matches() to go through more, or set limit');
  }
}

export function joinOffsets(batches: readonly Float64Array[]): Float64Array {
  return batches.length === 1 ? batches[0] : concat(batches, Float64Array);
}
