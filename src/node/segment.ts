import type { Settings, Text } from '../search';

// What passes between a file search and its workers.

export const SEGMENT_BYTES = 8 * 1024 * 1024;

export interface WorkerSetup {
  readonly fd: number;
  readonly source: Text;
  readonly settings: Settings;
  readonly overlapping: boolean;
  readonly align: number;
  readonly countOnly: boolean;
  /** Of the whole search. */
  readonly end: number;
}

/** Where the matches to be found start. */
export interface Segment {
  readonly from: number;
  readonly to: number;
}

export interface Found {
  readonly count: number;
  /** Absent when only counting. */
  readonly starts: Float64Array | undefined;
}

export interface SegmentResult extends Found {
  /** Known only near the segment's edges, where they matter; otherwise Infinity and 0. */
  readonly firstStart: number;
  readonly lastEnd: number;
}
