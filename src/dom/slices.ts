// Runs long work in short slices, so that the page stays responsive.

import { keepingRegExpState } from '../common/regexp-state';

/** Work that can be paused wherever it yields. */
export type Work<Result = void> = Generator<void, Result, void>;

/** Well under the 50 ms of a long task, even on a machine some times slower. */
const SLICE_MS = 12;

function nextTask(): Promise<void> {
  // A timer would be held back to once a second in a background tab.
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Returns whether the work is done. */
export function runFor(milliseconds: number, work: Work): boolean {
  const deadline = performance.now() + milliseconds;
  return keepingRegExpState(() => {
    while (!work.next().done) if (performance.now() >= deadline) return false;
    return true;
  });
}

/** The first slice runs before this returns, so short work is done at once. */
export async function runInSlices(work: Work, sliceMs: number = SLICE_MS): Promise<void> {
  while (!runFor(sliceMs, work)) await nextTask();
}
