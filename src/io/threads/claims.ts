const NEXT = 0;
const LIMIT = 1;
const CLOSED = 0x7fffffff;

/** Hands out the parts of one search, each to the first thread that asks. The counters are in shared memory. */
export class Claims {
  constructor(readonly counters: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {}

  /** Claims that hand out this one part, or none, to whichever thread they are sent to. */
  static ofOnly(index: number | undefined): Claims {
    return new Claims(index === undefined ? Int32Array.of(0, 0) : Int32Array.of(index, index + 1));
  }

  /** The first part that no thread has taken. */
  get next(): number {
    return Atomics.load(this.counters, NEXT);
  }

  /** Only the parts below this are handed out, which keeps the threads from running far ahead of a slow reader. */
  set limit(limit: number) {
    Atomics.store(this.counters, LIMIT, limit);
  }

  get hasMore(): boolean {
    return this.next < Atomics.load(this.counters, LIMIT);
  }

  get isClosed(): boolean {
    return this.next === CLOSED;
  }

  /** Takes the next part and returns its index, or undefined if there is none for now. */
  take(): number | undefined {
    for (let index = this.next; index < Atomics.load(this.counters, LIMIT); index = this.next) {
      if (Atomics.compareExchange(this.counters, NEXT, index, index + 1) === index) return index;
    }
    return undefined;
  }

  close(): void {
    Atomics.store(this.counters, NEXT, CLOSED);
  }
}
