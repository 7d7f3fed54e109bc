// What the kernels of needles and sets have in common: choosing the instance to run in, and loading themselves there.

import type { Sequence } from '../../common/text';
import type { Kernel, KernelCall } from '../types';
import { ownerOf } from './allocations';
import { ARENA_BYTES, type Core, createCore, growIfCrowded, padded, sharedCore } from './core';

/** Anything larger would keep pushing the others out of a shared arena. */
const MAX_SHARED_BYTES = ARENA_BYTES / 8;
/** A smaller kernel is quicker to load again than to keep track of. */
const MIN_TRACKED_BYTES = 4096;

/** The instance for a needle or set of this size. A large one has its own, which is collected along with it. */
export function coreForSize(size: number): Core | undefined {
  const shared = sharedCore();
  return shared && size > MAX_SHARED_BYTES ? createCore(padded(size)) : shared;
}

/** A needle or set that loads itself into an instance when it is needed there. */
export abstract class WasmKernel implements Kernel {
  protected ownCore: Core | undefined;
  /** How much text has been copied for it since it was last loaded anywhere. */
  private copiedBytes = 0;
  /** Where it was last used. An epoch stands for the instance, since a reference would keep an allocation alive. */
  private epoch = 0;
  private address = 0;

  /** `core` is from `coreForSize`. */
  constructor(
    core: Core,
    protected readonly size: number,
    protected readonly shift: number,
  ) {
    this.ownCore = size > MAX_SHARED_BYTES ? core : undefined;
  }

  protected abstract write(core: Core, address: number): void;
  /** Calls the core's scan for this kind of kernel, which lies at `address`, on the bytes from `start`. */
  protected abstract scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number;

  searchesInPlace(text: Uint8Array): boolean {
    return this.coreAround(text) !== undefined;
  }

  scan(text: Sequence, from: number, to: number, call: KernelCall): number {
    const around = typeof text === 'string' ? undefined : this.coreAround(text);
    const core = around ?? this.homeCore();
    const start = around ? (text as Uint8Array).byteOffset + from : core.load(text, from, to, this.shift, call);
    const size = (to - from) << this.shift;
    const found = this.scanIn(core, this.addressIn(core), start, size, call);
    core.readResults(call);
    if (!around) this.copiedBytes += size;
    return found;
  }

  /** Where it runs on text that has to be copied. */
  protected homeCore(): Core {
    return this.ownCore ?? (sharedCore() as Core);
  }

  /** The instance in whose memory the text lies, if there is one and the kernel is to run there. */
  protected coreAround(text: Uint8Array): Core | undefined {
    const owner = ownerOf(text);
    if (!owner || this.size < MIN_TRACKED_BYTES || owner.addressOf(this) !== undefined) return owner;
    // Large tables are copied to the text once as much text has been, or is about to be, copied to them.
    return this.size <= owner.arenaBytes && this.copiedBytes + text.length >= this.size ? owner : undefined;
  }

  protected addressIn(core: Core): number {
    if (this.epoch !== core.epoch) {
      this.address = core.addressOf(this) ?? this.loadInto(core);
      this.epoch = core.epoch;
    }
    return this.address;
  }

  /** Says that the kernel lies at this address of an instance, and runs there from now on. */
  protected settleIn(core: Core, address: number): void {
    this.ownCore = core;
    core.track(this, address);
  }

  private loadInto(core: Core): number {
    growIfCrowded(core, this.size);
    const address = core.reserve(this.size);
    this.write(core, address);
    this.copiedBytes = 0;
    if (this.size < MIN_TRACKED_BYTES) return address;
    core.track(this, address);
    if (this.epoch !== 0) core.reloadedBytes += this.size;
    return address;
  }
}
