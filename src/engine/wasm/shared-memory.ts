// A Wasm memory that several threads read at once. It holds a large set's filter, or the bytes of `allocate` with `shared`.
//
// A search writes to its working space, so each thread needs one of its own. Those come first in the memory. Which are in
// use is noted in the memory itself, because its users may know nothing of one another: the ESM and the CommonJS build each
// have their own workers.
import { ARENA, IS_IN_USE, PADDING } from '../../../assembly/layout';
import { type Core, type SharedMemory, startCore } from './core';
import { createMemory, type MemoryUse } from './module';

const WORKING_SPACES = 8;

/** In a worker: the instances of the request in progress. */
const joined: Core[] = [];

/** An instance in the first free working space, if there is one. */
function claimWorkingSpace(shared: SharedMemory): Core | undefined {
  const { memory, arenaBytes, start } = shared;
  const words = new Int32Array(memory.buffer);
  for (let base = 0; base < start; base += ARENA + arenaBytes) {
    if (Atomics.compareExchange(words, (base + IS_IN_USE) >> 2, 0, 1) !== 0) continue;
    const core = startCore(memory, 'shared', arenaBytes, base);
    return core && Object.assign(core, { shared });
  }
  return undefined;
}

/** Makes a memory with room for `size` bytes. This thread keeps its working space for good. */
export function createSharedCore(use: MemoryUse, arenaBytes: number, size: number): Core | undefined {
  const start = WORKING_SPACES * (ARENA + arenaBytes);
  const memory = createMemory('shared', use, start + size + PADDING);
  return memory && claimWorkingSpace({ memory, arenaBytes, start });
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
