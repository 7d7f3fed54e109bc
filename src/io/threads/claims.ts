const NEXT = 0;
const WORKER_LIMIT = 1;
const CLOSED = 0x7fffffff;

/** Hands out the parts of one search, each to the first thread that asks. The counters are in shared memory. */
export class Claims {
  constructor(readonly counters: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {}

  /** The first part that no thread has taken. */
  get next(): number {
    return Atomics.load(this.counters, NEXT);
  }

  get isClosed(): boolean {
    return this.next === CLOSED;
  }

  /** Workers take only parts below this, which keeps them from running far ahead of a slow reader. */
  get workerLimit(): number {
    return Atomics.load(this.counters, WORKER_LIMIT);
  }

  set workerLimit(limit: number) {
    Atomics.store(this.counters, WORKER_LIMIT, limit);
  }

  /** Takes the next part and returns its index, or -1 if that would not be below the limit. */
  take(limit: number): number {
    for (let index = this.next; index < limit; index = this.next) {
      if (Atomics.compareExchange(this.counters, NEXT, index, index + 1) === index) return index;
    }
    return -1;
  }

  close(): void {
    Atomics.store(this.counters, NEXT, CLOSED);
  }
}
