// The forms in which matches reach users.

import { concat } from './text';

/** Matches of a set, as two arrays of the same length. */
export interface SetHits {
  /** The offset at which each match starts. */
  starts: Float64Array;
  /** For each match, the index of its needle in the list that was compiled. */
  needles: Uint32Array;
  /** The offset just past each match. It is there only with `folding`, since a match's length then varies. */
  ends?: Float64Array;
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
  /** If it lies in memory that all searches share, copies it out of there. */
  keep?(): void;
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
  const { starts, needles, ends } = matches;
  return {
    starts: starts.subarray(from, to),
    needles: needles.subarray(from, to),
    ...(ends && { ends: ends.subarray(from, to) }),
  };
}

/** Makes each form, empty. */
export const NO_MATCHES = {
  needle: (): MatchArrays => new Float64Array(0),
  set: (): MatchArrays => ({ starts: new Float64Array(0), needles: new Uint32Array(0) }),
  foldedSet: (): MatchArrays => ({
    starts: new Float64Array(0),
    needles: new Uint32Array(0),
    ends: new Float64Array(0),
  }),
} as const;

/** There must be at least one. */
export function joinMatches(batches: readonly MatchArrays[]): MatchArrays {
  const [first] = batches;
  if (batches.length === 1) return first;
  const starts = concat(batches.map(startsOf), Float64Array);
  if (!('starts' in first)) return starts;
  const all = batches as readonly Required<SetHits>[];
  const needles = concat(
    all.map((batch) => batch.needles),
    Uint32Array,
  );
  return {
    starts,
    needles,
    ...(first.ends && {
      ends: concat(
        all.map((batch) => batch.ends),
        Float64Array,
      ),
    }),
  };
}

export function toObjects(batch: Batch): SetMatch[] {
  const matches: SetMatch[] = [];
  for (let index = 0; index < batch.length; index++)
    matches.push({ needle: batch.needleAt(index), start: batch.startAt(index), end: batch.endAt(index) });
  return matches;
}
