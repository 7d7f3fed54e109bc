// Lets an AbortSignal, or the end of a loop, stop a search that is waiting.

/** All that listen to one of the user's signals share one listener, since Node takes more than ten for a leak and prints a warning. */
const listenersBySignal = new WeakMap<AbortSignal, { readonly listeners: Set<() => void>; callAll(): void }>();

/** Returns a function that stops listening. */
function listenForAbort(signal: AbortSignal, listener: () => void): () => void {
  const known = listenersBySignal.get(signal);
  const listeners = known?.listeners ?? new Set();
  const callAll = known?.callAll ?? callEachOf(listeners);
  listenersBySignal.set(signal, { listeners, callAll });
  if (listeners.add(listener).size === 1) signal.addEventListener('abort', callAll);
  return (): void => {
    if (listeners.delete(listener) && listeners.size === 0) signal.removeEventListener('abort', callAll);
  };
}

function callEachOf(listeners: Set<() => void>): () => void {
  return (): void => {
    for (const listener of listeners) listener();
  };
}

/** React Native's signals have no `reason`. */
function reasonOf(signal: AbortSignal): unknown {
  return signal.reason === undefined
    ? Object.assign(new Error('the search was aborted'), { name: 'AbortError' })
    : signal.reason;
}

/** Nor do they have the method of this name. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw reasonOf(signal);
}

/** Settles as `work` does, or rejects as soon as the signal aborts. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(reasonOf(signal));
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
  let stopListening: (() => void) | undefined;
  let wasReturned = false;
  let unwinding: Promise<unknown> | undefined;
  const onAbort = (): void => {
    stop(signal?.reason);
    // Nobody may ask for another step, so the generator's `finally` blocks are run from here.
    unwinding = generator.return().catch(() => {});
  };
  const stop = (reason?: unknown): void => {
    if (stopper.signal.aborted) return;
    stopListening?.();
    // Given no reason, `abort` makes a DOMException that nobody will see, which takes as long as a short search.
    stopper.abort(reason === undefined ? 'stopped' : reason);
    release?.(reason);
  };
  if (signal?.aborted) onAbort();
  else if (signal) stopListening = listenForAbort(signal, onAbort);

  return {
    async next(): Promise<IteratorResult<Value>> {
      try {
        const result = await generator.next();
        if (unwinding) await unwinding.then(() => throwIfAborted(signal));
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

let dropped: FinalizationRegistry<AsyncIterableIterator<unknown>> | undefined;

/**
 * Stops an iterator that its user lets go of before its end, once the garbage collector has noticed. That needs an object
 * which only the user keeps alive: a holder, through which each method reaches the iterator.
 */
export function stoppedWhenDropped<Value>(iterator: AsyncIterableIterator<Value>): AsyncIterableIterator<Value> {
  const holder = { iterator: iterator as Required<AsyncIterableIterator<Value>> };
  dropped ??= new FinalizationRegistry(stopQuietly);
  dropped.register(holder, iterator, holder);
  return {
    async next(): Promise<IteratorResult<Value>> {
      const result = await holder.iterator.next();
      // Using the holder here also keeps it alive while a step is under way.
      if (result.done) dropped?.unregister(holder);
      return result;
    },
    return: () => holder.iterator.return(),
    throw: (error) => holder.iterator.throw(error),
    [Symbol.asyncIterator](): AsyncIterableIterator<Value> {
      return this;
    },
  };
}

function stopQuietly(iterator: AsyncIterableIterator<unknown>): void {
  iterator.return?.().catch(() => {});
}
