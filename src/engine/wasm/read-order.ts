// Chooses how the core reads an array that is too large for the cache: front to back, or several places in turn.
//
// That depends on the processor, and nothing says which kind it is. Reading several places keeps more cache misses in
// flight, which gains a third on an Intel Xeon. But on an AMD EPYC it halves the speed. So now and then two neighbouring
// windows are timed, one in each order. The matches are the same in both.

import { IN_STREAMS, OUT_CONSUMED, WINDOW_BYTES } from '../../../assembly/layout';
import type { Core } from './core';
import type { ScanExport } from './module';

/** A window must be this much quicker than its neighbour to count as a win. */
const WINNING_MARGIN = 1.1;
/** With a lead of this many wins an order is trusted, and trials become rare. */
const MAX_LEAD = 4;
const WINDOWS_BETWEEN_TRIALS = 2;
const WINDOWS_BETWEEN_RARE_TRIALS = 128;
/** A shorter window is too quick to time. */
const MIN_TIMED_BYTES = WINDOW_BYTES >> 1;

export class ReadOrder {
  /** The wins of reading in streams, less those of reading front to back. */
  private lead = 0;
  private windowsUntilTrial = 0;
  private started = 0;
  /** Once a trial's first window has been read, in streams: the time that each of its bytes took. */
  private streamedPace: number | undefined;

  constructor(private readonly now: () => number) {}

  /** Call this just before the core scans a window. Returns whether it should do so in streams. */
  begin(): boolean {
    if (this.windowsUntilTrial > 0) return this.lead > 0;
    this.started = this.now();
    return this.streamedPace === undefined;
  }

  /** Call this just after, with the number of bytes that it scanned. */
  end(bytes: number): void {
    if (bytes < MIN_TIMED_BYTES) {
      // A trial waits for a search that scans whole windows.
      this.streamedPace = undefined;
      this.windowsUntilTrial ||= 1;
    } else if (this.windowsUntilTrial > 0) {
      this.windowsUntilTrial--;
    } else {
      const pace = (this.now() - this.started) / bytes;
      if (this.streamedPace === undefined) this.streamedPace = pace;
      else this.judge(this.streamedPace, pace);
    }
  }

  private judge(streamedPace: number, plainPace: number): void {
    if (streamedPace * WINNING_MARGIN < plainPace) this.lead = Math.min(this.lead + 1, MAX_LEAD);
    if (plainPace * WINNING_MARGIN < streamedPace) this.lead = Math.max(this.lead - 1, -MAX_LEAD);
    this.streamedPace = undefined;
    this.windowsUntilTrial = Math.abs(this.lead) === MAX_LEAD ? WINDOWS_BETWEEN_RARE_TRIALS : WINDOWS_BETWEEN_TRIALS;
  }
}

/** All large arrays share one, since they share the processor. */
let order: ReadOrder | undefined;

/** An audio worklet has no clock. Then no order ever wins, and most windows are read front to back. */
function now(): number {
  return globalThis.performance?.now() ?? 0;
}

/**
 * A `scanNeedle` for an instance that holds a large array, which reads in whichever order has proved quicker. It gets the
 * instance as `this`, because V8 can keep a closure alive after its last use, and with it the array.
 */
export function scanInBestOrder(this: Core, ...given: Parameters<ScanExport>): number {
  const [needle, text, size, state, flags, align, anchor, maxHits] = given;
  order ??= new ReadOrder(now);
  const allFlags = order.begin() ? flags | IN_STREAMS : flags;
  const found = this.exports.scanNeedle(needle, text, size, state, allFlags, align, anchor, maxHits);
  order.end(this.output(OUT_CONSUMED));
  return found;
}
