// Keeps the page responsive: long work runs in short slices, and work that is asked for often rests in between.

import { nextTask } from '../common/next-task';
import type { View } from './flat-tree';

/** Work that can be paused wherever it yields. */
export type Work<Result = void> = Generator<void, Result, void>;

/** Well under the 50 ms of a long task, even on a machine some times slower. */
const SLICE_MS = 12;
/** For work that goes on while the reader scrolls, and so must leave most of each frame free. */
export const SHORT_SLICE_MS = 3;

/** Returns whether the work is done. */
export function runFor(milliseconds: number, work: Work): boolean {
  const deadline = performance.now() + milliseconds;
  while (!work.next().done) if (performance.now() >= deadline) return false;
  return true;
}

/** The first slice runs before this returns, so short work is done at once. */
export async function runInSlices(work: Work, sliceMs: number = SLICE_MS): Promise<void> {
  while (!runFor(sliceMs, work)) await nextTask();
}

/** Does all of some work without a pause. */
export function runAtOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Gives up some work, with no result, at the first pause after which it is not wanted. */
export function* whileWanted<Result>(isWanted: () => boolean, work: Work<Result>): Work<Result | undefined> {
  while (isWanted()) {
    const step = work.next();
    if (step.done) return step.value;
    yield;
  }
  return undefined;
}

/** The longest that a task may hold back a frame. */
export const URGENT_MS = 30;
/** For work that can wait. */
export const LONG_RESTS = 4;
export const SHORT_RESTS = 1;
const MIN_REST_MS = 2;
const MAX_REST_MS = 250;
/** Changes to a page come in bursts, which this gathers. */
const BURST_MS = 40;

/** Runs a task that is asked for again and again: as early as it is wanted, but with rests in between. */
export class Throttle {
  private timer = 0;
  private frame = 0;
  private lastDuration = 0;
  private restsUntil = 0;
  private isRunning = false;
  private isDueAgain = false;

  /** After a run the task rests `restFactor` times as long as it took, so that it never hogs the page. */
  constructor(
    private readonly view: View,
    private readonly restFactor: number,
    private readonly task: () => Promise<void>,
  ) {}

  /** Runs the task at once if it has rested. Otherwise a quick task still runs before the next frame is drawn. */
  runUrgently(): void {
    if (!this.isRunning && performance.now() >= this.restsUntil) {
      void this.run();
      return;
    }
    if (this.lastDuration < URGENT_MS) this.frame ||= this.view.requestAnimationFrame(() => this.run());
    // A background tab draws no frames.
    this.runSoon();
  }

  runSoon(): void {
    const rest = Math.max(0, this.restsUntil - performance.now());
    this.timer ||= this.view.setTimeout(() => this.run(), BURST_MS + rest);
  }

  cancel(): void {
    this.view.clearTimeout(this.timer);
    this.view.cancelAnimationFrame(this.frame);
    this.timer = 0;
    this.frame = 0;
    this.isDueAgain = false;
  }

  private async run(): Promise<void> {
    this.cancel();
    if (this.isRunning) {
      this.isDueAgain = true;
      return;
    }
    this.isRunning = true;
    const started = performance.now();
    try {
      await this.task();
    } finally {
      const now = performance.now();
      this.isRunning = false;
      this.lastDuration = now - started;
      this.restsUntil = now + Math.min(MAX_REST_MS, MIN_REST_MS + this.lastDuration * this.restFactor);
      if (this.isDueAgain) this.runSoon();
    }
  }
}
