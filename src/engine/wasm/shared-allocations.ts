// The memory behind `allocate` with `shared`: one Wasm memory in which several threads search at once. Each thread has
// its own instance of the core, with a working space and an arena of its own; the user's bytes come after all of those.

import { ARENA, PADDING } from '../../../assembly/layout';
import { arenaBytesFor, registerOwner } from './allocations';
import { Core } from './core';
import { createMemory, instantiate } from './module';

/** What another thread needs to search a shared allocation in place. */
export interface SharedAllocation {
  readonly id: number;
  readonly memory: WebAssembly.Memory;
  readonly byteLength: number;
}

/** The threads that have a working space. Any others copy the bytes, as they would those of a SharedArrayBuffer. */
export const THREADS = 8;

const allocations = new WeakMap<ArrayBufferLike, SharedAllocation>();
/** In a worker. Two instances in one working space would overwrite each other's needles, so each is made only once. */
const adopted = new Map<number, Core | undefined>();
let lastId = 0;

function spaceBytesFor(byteLength: number): number {
  return ARENA + arenaBytesFor(byteLength);
}

function createThreadCore({ memory, byteLength }: SharedAllocation, threadNumber: number): Core | undefined {
  const spaceBytes = spaceBytesFor(byteLength);
  const base = threadNumber * spaceBytes;
  const exports = instantiate('shared', memory, base);
  if (!exports) return undefined;
  const core = new Core(memory, exports, arenaBytesFor(byteLength), base);
  registerOwner(core, THREADS * spaceBytes, true);
  return core;
}

/** Zeroed bytes inside a shared Wasm memory, or undefined if there can be none. */
export function allocateShared(byteLength: number): Uint8Array | undefined {
  const start = THREADS * spaceBytesFor(byteLength);
  const memory = createMemory('shared', start + byteLength + PADDING);
  if (!memory) return undefined;
  const allocation = { id: ++lastId, memory, byteLength };
  const core = createThreadCore(allocation, 0);
  if (!core) return undefined;
  allocations.set(core.bytes.buffer, allocation);
  return core.bytes.subarray(start, start + byteLength);
}

export function sharedAllocationOf(bytes: Uint8Array): SharedAllocation | undefined {
  return allocations.get(bytes.buffer);
}

/** In a worker: the same bytes, as a view that this thread searches in place; or undefined if it cannot. */
export function adoptAllocation(
  allocation: SharedAllocation,
  threadNumber: number,
  bytes: Uint8Array,
): Uint8Array | undefined {
  if (threadNumber >= THREADS) return undefined;
  if (!adopted.has(allocation.id)) adopted.set(allocation.id, createThreadCore(allocation, threadNumber));
  return adopted.get(allocation.id)?.bytes.subarray(bytes.byteOffset, bytes.byteOffset + bytes.length);
}
