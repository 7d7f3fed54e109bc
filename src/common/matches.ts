// The forms in which matches reach users.

import { concat } from './text';

/** Matches of a set, as two arrays of the same length. */
export interface SetHits {
  /** The offset at which each match starts. */
  starts: Float64Array;
  /** For each match, the index of its needle in the list that was compiled. */
  needles: Uint32Array;
}

/** One match of a set. */
export interface SetMatch {
  /** The index of the needle in the list that was compiled. */
  needle: number;
  /** The offset of the match's first byte or code unit. */
  start: number;
  /** The offset just past the match. */
  end: number;
}

/** Matches as users get them in bulk: plain offsets for a needle, and SetHits for a set. */
export type MatchArrays = Float64Array | SetHits;

/** Some matches, in order. A batch is valid until its scan is asked for the next one. */
export interface Batch {
  readonly length: number;
  startAt(index: number): number;
  endAt(index: number): number;
  needleAt(index: number): number;
  /** A copy that users may keep. */
  toArrays(isSet: boolean): MatchArrays;
}

/** A chunk with more matches than this gives several batches, so that they are never all in memory at once. */
export const BATCH_SIZE = 65536;

export function startsOf(matches: MatchArrays): Float64Array {
  return 'starts' in matches ? matches.starts : matches;
}

export function needleAt(matches: MatchArrays, index: number): number {
  return 'starts' in matches ? matches.needles[index] : 0;
}

/** A view of the matches from index `from` up to `to`. */
export function sliceMatches(matches: MatchArrays, from: number, to: number): MatchArrays {
  if (!('starts' in matches)) return matches.subarray(from, to);
  return { starts: matches.starts.subarray(from, to), needles: matches.needles.subarray(from, to) };
}

export function joinMatches(batches: readonly MatchArrays[], isSet: boolean): MatchArrays {
  if (batches.length === 1) return batches[0];
  if (batches.length === 0 && !isSet) return new Float64Array(0);
  const starts = concat(batches.map(startsOf), Float64Array);
  if (!isSet) return starts;
  const needles = (batches as readonly SetHits[]).map((batch) => batch.needles);
  return { starts, needles: concat(needles, Uint32Array) };
}
