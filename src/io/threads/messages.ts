// What passes between a search and the workers that help with it.
import type { CheckedCompileOptions } from '../../common/options';
import type { Sequence } from '../../common/text';
import type { SharedMemory, SharedPlan } from '../../library';
import type { Cutting } from '../parts/part';
import type { PartResult, Task } from '../parts/task';

export interface PatternSource {
  readonly needles: readonly Sequence[];
  readonly isSet: boolean;
  readonly options: CheckedCompileOptions;
}

/** Shared memory that holds the input, or a copy of some of it. */
interface SharedBytes {
  readonly bytes: Uint8Array;
  /** The offset of `bytes` in the input. */
  readonly origin: number;
  /** Of the whole input. */
  readonly size: number;
  /** Present if `bytes` lie in a Wasm memory, in which a worker can search them in place. */
  readonly allocation: SharedMemory | undefined;
}

/** Parts of a search, which a worker takes until it may take no more. */
export interface Work {
  readonly task: Task;
  readonly cutting: Cutting;
  readonly input: { readonly fd: number; readonly size: number } | SharedBytes;
  /** The counters of its Claims. */
  readonly claims: Int32Array;
  /** The filter of a large set, which all threads read. A worker compiles any other pattern for itself. */
  readonly sharedSet: { readonly plan: SharedPlan; readonly options: CheckedCompileOptions } | undefined;
}

export interface Request extends Work {
  readonly patternId: number;
  /** Left out if the worker has compiled this pattern before, or has no need to. */
  readonly pattern: PatternSource | undefined;
}

export interface Answer {
  /** Pairs of a part's index and its result. A part that was taken but never gets a result is left to the calling thread. */
  readonly results: readonly [number, PartResult | undefined][];
  /** With `'idle'` the worker has stopped for now. With `'failed'` it cannot do this search.  */
  readonly state: 'working' | 'idle' | 'failed';
  readonly cause?: string;
}

/** A worker keeps this many compiled patterns, and drops the one that came first. The pool keeps the same account. */
export const PATTERNS_KEPT = 4;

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
