// A Wasm memory that several threads read at once. It holds a large set's filter, or the bytes of `allocate` with `shared`.
//
// A search writes to its working space, so each thread needs one of its own. Those come first in the memory. Which are in
// use is noted in the memory itself, because its users may know nothing of one another: the ESM and the CommonJS build each
// have their own workers.
import { ARENA, IS_IN_USE, PADDING } from '../../../assembly/layout';
import { arenaBytesFor, registerOwner } from './allocations';
import { Core } from './core';
import { createMemory, instantiate, type MemoryUse, NEEDLE_PART } from './module';

/** What another thread needs in order to search in the memory. */
export interface SharedMemory {
  readonly memory: WebAssembly.Memory;
  /** Of each working space. */
  readonly arenaBytes: number;
  /** Where what is shared begins. */
  readonly start: number;
}

const WORKING_SPACES = 8;

const allocations = new WeakMap<ArrayBufferLike, SharedMemory>();
/** In a worker: the instances of the request in progress. */
const joined: Core[] = [];

/** An instance in the first free working space, if there is one. */
function claimWorkingSpace({ memory, arenaBytes, start }: SharedMemory): Core | undefined {
  const words = new Int32Array(memory.buffer);
  for (let base = 0; base < start; base += ARENA + arenaBytes) {
    if (Atomics.compareExchange(words, (base + IS_IN_USE) >> 2, 0, 1) !== 0) continue;
    const exports = instantiate(NEEDLE_PART, 'shared', memory, base);
    return exports && new Core(memory, exports, arenaBytes, base, 'shared');
  }
  return undefined;
}

/** Makes a memory with room for `size` bytes. This thread keeps its working space for good. */
export function createSharedMemory(
  use: MemoryUse,
  size: number,
  arenaBytes: number,
): { shared: SharedMemory; core: Core } | undefined {
  const start = WORKING_SPACES * (ARENA + arenaBytes);
  const memory = createMemory('shared', use, start + size + PADDING);
  const shared = memory && { memory, arenaBytes, start };
  const core = shared && claimWorkingSpace(shared);
  return core && { shared, core };
}

/** In a worker: an instance that is its own until `leaveSharedMemories`. */
export function joinSharedMemory(shared: SharedMemory): Core | undefined {
  const core = claimWorkingSpace(shared);
  if (core) joined.push(core);
  return core;
}

export function leaveSharedMemories(): void {
  for (const { words, base } of joined.splice(0)) Atomics.store(words, (base + IS_IN_USE) >> 2, 0);
}

/** Zeroed bytes inside a shared Wasm memory, or undefined if there can be none. */
export function allocateShared(byteLength: number): Uint8Array | undefined {
  const created = createSharedMemory('allocation', byteLength, arenaBytesFor(byteLength));
  if (!created) return undefined;
  const { shared, core } = created;
  registerOwner(core, shared.start);
  allocations.set(core.bytes.buffer, shared);
  return core.bytes.subarray(shared.start, shared.start + byteLength);
}

export function sharedMemoryOf(bytes: Uint8Array): SharedMemory | undefined {
  return allocations.get(bytes.buffer);
}

/** In a worker: the same bytes, which it searches in place if it can get a working space beside them. */
export function joinAllocation(shared: SharedMemory, bytes: Uint8Array): Uint8Array {
  const core = joinSharedMemory(shared);
  if (!core) return bytes;
  registerOwner(core, shared.start);
  return core.bytes.subarray(bytes.byteOffset, bytes.byteOffset + bytes.length);
}
