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
  /** See claims.ts. */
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
