// The memory behind `allocate`: bytes that lie inside a Wasm instance, so that it can search them without a copy.

import { commonCore } from './common-core';
import { ARENA_BYTES, type Core, createCore, type SharedMemory } from './core';
import { createSharedCore, joinSharedMemory } from './shared-memory';

/** Each memory reserves gigabytes of address space, so allocations up to a quarter of this size share one. */
const SLAB_BYTES = 4 * 1024 * 1024;
const MAX_ARENA_BYTES = 48 * 1024 * 1024;

const CACHE_LINE_BYTES = 64;
/** Below this size, copying is quicker than finding out where the bytes are. */
const MIN_IN_PLACE_BYTES = 1024;

let owners: WeakMap<ArrayBufferLike, Core> | undefined;
/** The slab in use. It is held weakly once the program has paused, so that it can be freed along with its arrays. */
let slab: Core | undefined;
let idleSlab: WeakRef<Core> | undefined;
let slabTop = 0;
let lasting: { readonly core: Core; readonly bytes: Uint8Array } | undefined;

/** A large array gets a large arena, so that large sets can be searched in it too. Pages that are never used cost nothing. */
function arenaBytesFor(byteLength: number): number {
  return Math.min(MAX_ARENA_BYTES, Math.max(ARENA_BYTES, Math.floor(byteLength / 2 / ARENA_BYTES) * ARENA_BYTES));
}

/** Notes that arrays in this instance's memory are searched where they lie. */
function registerOwner(core: Core): Core {
  owners ??= new WeakMap();
  owners.set(core.bytes.buffer, core);
  return core;
}

/** The same for an array that is never dropped, and that is searched so often that looking up its owner would be felt. */
export function registerLasting(core: Core, bytes: Uint8Array): void {
  registerOwner(core);
  lasting = { core, bytes };
}

function createOwner(userBytes: number, isShared = false): Core | undefined {
  const create = isShared ? createSharedCore : commonCore() && createCore;
  const core = create?.('allocation', arenaBytesFor(userBytes), userBytes);
  return core && registerOwner(core);
}

/** A WeakRef keeps its target alive until the program pauses. Making one for each slab would keep all of a loop's slabs. */
function loosenSlabLater(): void {
  try {
    const timer: { unref?(): void } = setTimeout(() => {
      idleSlab = slab && new WeakRef(slab);
      slab = undefined;
    });
    timer.unref?.();
  } catch {
    // workerd has no timers outside a request. The one slab then stays.
  }
}

/** Zeroed bytes inside an instance's memory, or undefined if there can be none. */
export function allocateInCore(byteLength: number, isShared: boolean): Uint8Array | undefined {
  if (isShared || byteLength > SLAB_BYTES / 4 || typeof WeakRef === 'undefined') {
    const core = createOwner(byteLength, isShared);
    return core?.bytes.subarray(core.userStart, core.userStart + byteLength);
  }
  let core = slab ?? idleSlab?.deref();
  if (!core || slabTop + byteLength > SLAB_BYTES) {
    core = createOwner(SLAB_BYTES);
    if (!core) return undefined;
    slabTop = 0;
  }
  if (!slab) loosenSlabLater();
  slab = core;
  const start = core.userStart + slabTop;
  slabTop += Math.ceil(byteLength / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  return core.bytes.subarray(start, start + byteLength);
}

/** The instance in which these bytes lie, if `allocate` made them. */
export function ownerOf(text: Uint8Array): Core | undefined {
  if (!owners || text.length < MIN_IN_PLACE_BYTES) return undefined;
  if (text === lasting?.bytes) return lasting.core;
  const core = owners.get(text.buffer);
  // A view of the whole buffer takes in the instance's scratch space, which a scan writes to.
  return core && text.byteOffset >= core.userStart ? core : undefined;
}

export function sharedMemoryOf(bytes: Uint8Array): SharedMemory | undefined {
  return owners?.get(bytes.buffer)?.shared;
}

/** In a worker: the same bytes, which it searches in place if it can get a working space beside them. */
export function joinAllocation(shared: SharedMemory, bytes: Uint8Array): Uint8Array {
  const core = joinSharedMemory(shared);
  return core ? registerOwner(core).bytes.subarray(bytes.byteOffset, bytes.byteOffset + bytes.length) : bytes;
}
