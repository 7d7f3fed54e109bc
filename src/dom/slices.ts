// Runs long work in short slices, so that the page stays responsive.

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

/** The first slice runs before this returns, so short work is done at once. */
export async function runInSlices(work: Work): Promise<void> {
  let deadline = performance.now() + SLICE_MS;
  while (!work.next().done) {
    if (performance.now() < deadline) continue;
    await nextTask();
    deadline = performance.now() + SLICE_MS;
  }
}

export function runAtOnce(work: Work): void {
  while (!work.next().done);
}
