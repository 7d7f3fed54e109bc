import { IS_COLD } from '../../../assembly/layout';
import type { Text } from '../../common/text';
import type { Kernel, KernelCall } from '../types';
import { ownerOf } from './allocations';
import { ARENA_BYTES, type Core, createCore, padded, sharedCore } from './core';
import type { ScanExport } from './module';

/** Anything larger would keep pushing the others out of a shared arena. */
const MAX_SHARED_BYTES = ARENA_BYTES / 8;

const MIN_TRACKED_BYTES = 4096;

/** The instance for a needle or set of this size. A large one has its own, which is collected along with it. */
export function coreForSize(size: number): Core | undefined {
  const shared = sharedCore();
  return shared && size > MAX_SHARED_BYTES ? createCore(padded(size)) : shared;
}

/** A needle or set that loads itself into an instance when it is needed there. */
export abstract class WasmKernel implements Kernel {
  /** Where it runs, unless the text lies in the memory of another instance. */
  protected readonly defaultCore: Core;
  private readonly size: number;
  private readonly shift: number;
  /** How much text has been copied for it since it was last loaded anywhere. */
  private copiedBytes = 0;
  private epoch = 0;
  private address = 0;

  constructor(defaultCore: Core, size: number, shift: number) {
    this.defaultCore = defaultCore;
    this.size = size;
    this.shift = shift;
  }

  protected abstract write(core: Core, address: number): void;
  protected abstract scanExport(core: Core): ScanExport;

  searchesInPlace(text: Uint8Array): boolean {
    return this.coreFor(text) !== this.defaultCore;
  }

  scan(text: Text, from: number, to: number, call: KernelCall): number {
    const core = typeof text === 'string' ? this.defaultCore : this.coreFor(text);
    const start =
      core === this.defaultCore ? core.load(text, from, to, this.shift, call) : (text as Uint8Array).byteOffset + from;
    const { state, align, anchor, maxHits } = call;
    const flags = core.holdsLargeArray ? call.flags | IS_COLD : call.flags;
    const size = (to - from) << this.shift;
    const found = this.scanExport(core)(this.addressIn(core), start, size, state, flags, align, anchor, maxHits);
    core.readResults(call);
    if (core === this.defaultCore) this.copiedBytes += size;
    return found;
  }

  protected hasOwnCore(): boolean {
    return this.size > MAX_SHARED_BYTES;
  }

  protected coreFor(text: Uint8Array): Core {
    const owner = ownerOf(text);
    if (!owner) return this.defaultCore;
    if (!this.hasOwnCore() || owner.addressOf(this) !== undefined) return owner;
    // Large tables are copied to the text once as much text has been, or is about to be, copied to them.
    return this.size <= owner.arenaBytes && this.copiedBytes + text.length >= this.size ? owner : this.defaultCore;
  }

  protected addressIn(core: Core): number {
    // Remember the instance's epoch, not the instance: a reference would keep an allocation alive after its user drops it.
    if (this.epoch !== core.epoch) {
      this.address = core.addressOf(this) ?? this.loadInto(core);
      this.epoch = core.epoch;
    }
    return this.address;
  }

  private loadInto(core: Core): number {
    const address = core.reserve(this.size);
    this.write(core, address);
    this.copiedBytes = 0;
    // A small kernel is quicker to load again than to keep track of.
    if (this.size >= MIN_TRACKED_BYTES) core.track(this, address);
    return address;
  }
}
