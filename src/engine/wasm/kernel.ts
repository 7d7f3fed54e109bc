import type { Text } from '../../common/text';
import type { Kernel, KernelCall } from '../types';
import { ownerOf } from './allocations';
import { ARENA_BYTES, type Core, createCore, padded, sharedCore } from './core';

/** Anything larger would keep pushing the others out of a shared arena. */
const MAX_SHARED_BYTES = ARENA_BYTES / 8;

const MIN_TRACKED_BYTES = 4096;

/** An instance whose arena is never emptied. When it is full another is made, and it lives as long as its kernels do. */
let lasting: { readonly core: Core; freeBytes: number } | undefined;

function lastingCoreFor(size: number): Core | undefined {
  if (!lasting || lasting.freeBytes < padded(size)) {
    const core = createCore(ARENA_BYTES);
    lasting = core && { core, freeBytes: ARENA_BYTES };
  }
  if (lasting) lasting.freeBytes -= padded(size);
  return lasting?.core;
}

/** The instance for a needle or set of this size. A large one has its own, which is collected along with it. */
export function coreForSize(size: number): Core | undefined {
  const shared = sharedCore();
  return shared && size > MAX_SHARED_BYTES ? createCore(padded(size)) : shared;
}

/** A needle or set that loads itself into an instance when it is needed there. */
export abstract class WasmKernel implements Kernel {
  /** Where it runs, unless the text lies in the memory of another instance. */
  protected defaultCore: Core;
  private readonly size: number;
  private readonly shift: number;
  /** How much text has been copied for it since it was last loaded anywhere. */
  private copiedBytes = 0;
  /** For a kernel that is tracked: the default core's epoch when it was loaded there. */
  private loadedEpoch = 0;
  private epoch = 0;
  private address = 0;

  constructor(defaultCore: Core, size: number, shift: number) {
    this.defaultCore = defaultCore;
    this.size = size;
    this.shift = shift;
  }

  protected abstract write(core: Core, address: number): void;
  /** Calls the core's scan for this kind of kernel, which lies at `address`, on the bytes from `start`. */
  protected abstract scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number;

  searchesInPlace(text: Uint8Array): boolean {
    return this.coreFor(text) !== this.defaultCore;
  }

  scan(text: Text, from: number, to: number, call: KernelCall): number {
    const core = typeof text === 'string' ? this.currentDefaultCore() : this.coreFor(text);
    const start =
      core === this.defaultCore ? core.load(text, from, to, this.shift, call) : (text as Uint8Array).byteOffset + from;
    const size = (to - from) << this.shift;
    const found = this.scanIn(core, this.addressIn(core), start, size, call);
    core.readResults(call);
    if (core === this.defaultCore) this.copiedBytes += size;
    return found;
  }

  protected hasOwnCore(): boolean {
    return this.size > MAX_SHARED_BYTES;
  }

  protected coreFor(text: Uint8Array): Core {
    const owner = ownerOf(text);
    if (!owner) return this.currentDefaultCore();
    if (this.size < MIN_TRACKED_BYTES || owner.addressOf(this) !== undefined) return owner;
    // Large tables are copied to the text once as much text has been, or is about to be, copied to them.
    return this.size <= owner.arenaBytes && this.copiedBytes + text.length >= this.size
      ? owner
      : this.currentDefaultCore();
  }

  protected addressIn(core: Core): number {
    // Remember the instance's epoch, not the instance: a reference would keep an allocation alive after its user drops it.
    if (this.epoch !== core.epoch) {
      this.address = core.addressOf(this) ?? this.loadInto(core);
      this.epoch = core.epoch;
    }
    return this.address;
  }

  /** The default core. A kernel that is slow to load and has been pushed out of it once is moved to one where it can stay. */
  private currentDefaultCore(): Core {
    const core = this.defaultCore;
    if (this.loadedEpoch === 0 || this.loadedEpoch === core.epoch) return core;
    this.defaultCore = lastingCoreFor(this.size) ?? core;
    this.loadedEpoch = 0;
    return this.defaultCore;
  }

  private loadInto(core: Core): number {
    const address = core.reserve(this.size);
    this.write(core, address);
    this.copiedBytes = 0;
    // A small kernel is quicker to load again than to keep track of.
    if (this.size < MIN_TRACKED_BYTES) return address;
    core.track(this, address);
    if (core === this.defaultCore) this.loadedEpoch = core.epoch;
    return address;
  }
}
