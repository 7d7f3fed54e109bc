// Lets an AbortSignal, or the end of a loop, stop a search that is waiting.

/** Settles as `work` does, or rejects as soon as the signal aborts. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/**
 * An async generator that can be stopped at any time. A plain one cleans up only between its steps: not before its
 * first, and not while it waits on a source that has stalled. This one gives `run` a signal that aborts on `return`,
 * on `throw` and with the caller's signal, and calls `release` once, when that happens or `run` ends.
 */
export function stoppable<Value>(
  run: (stop: AbortSignal) => AsyncGenerator<Value, void>,
  signal: AbortSignal | undefined,
  release?: (reason: unknown) => void,
): AsyncIterableIterator<Value> {
  const stopper = new AbortController();
  const generator = run(stopper.signal);
  let wasReturned = false;
  let unwinding: Promise<unknown> | undefined;
  const onAbort = (): void => {
    stop(signal?.reason);
    // Nobody may ask for another step, so the generator's `finally` blocks are run from here.
    unwinding = generator.return().catch(() => {});
  };
  const stop = (reason?: unknown): void => {
    if (stopper.signal.aborted) return;
    signal?.removeEventListener('abort', onAbort);
    stopper.abort(reason);
    release?.(reason);
  };
  if (signal?.aborted) onAbort();
  else signal?.addEventListener('abort', onAbort);

  return {
    async next(): Promise<IteratorResult<Value>> {
      try {
        const result = await generator.next();
        if (unwinding) await unwinding.then(() => signal?.throwIfAborted());
        if (result.done) stop();
        return result;
      } catch (error) {
        stop(error);
        if (wasReturned) return { done: true, value: undefined };
        throw error;
      }
    },
    return(): Promise<IteratorResult<Value>> {
      wasReturned = true;
      stop();
      return generator.return();
    },
    throw(error: unknown): Promise<IteratorResult<Value>> {
      stop(error);
      return generator.throw(error);
    },
    [Symbol.asyncIterator](): AsyncIterableIterator<Value> {
      return this;
    },
  };
}
