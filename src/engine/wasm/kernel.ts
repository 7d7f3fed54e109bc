// What the kernels of needles and sets have in common: choosing the instance to run in, and loading themselves there.
import { OUT_CONSUMED } from '../../../assembly/layout';
import type { Sequence } from '../../common/text';
import type { Kernel, KernelCall } from '../types';
import { ownerOf } from './allocations';
import { commonCore, commonCoreFor, growIfCrowded, noteNeeded } from './common-core';
import { ARENA_BYTES, type Core, createCore, padded } from './core';

/** A smaller kernel is quicker to load again than to keep track of. */
const MIN_TRACKED_BYTES = 4096;

/** A needle or set that loads itself into an instance when it is needed there. */
export abstract class WasmKernel implements Kernel {
  /** Where it runs on text that has to be copied. */
  home!: Core;
  /** How much text has been copied for it since it was last loaded anywhere. */
  private copiedBytes = 0;
  /** Where it was last used. An epoch stands for the instance, since a reference would keep an allocation alive. */
  private epoch = 0;
  private address = 0;
  /** The epoch in which it was last loaded into its home, and whether it has ever been pushed out and come back. */
  private homeEpoch = 0;
  private hasComeBack = false;

  /** `size` is the most that it can take. */
  constructor(
    protected readonly size: number,
    protected readonly shift: number,
  ) {}

  /** Returns how many bytes it has taken. */
  protected abstract write(core: Core, address: number): number;

  /** Calls the core's scan for this kind of kernel, which lies at `address`, on the bytes from `start`. It sets `call.state`. */
  protected abstract scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number;

  /**
   * Finds it a home, or returns undefined if there can be none. A large kernel gets an instance of its own while those last,
   * where nothing can push it out, and which is collected along with it.
   */
  withMemory(): this | undefined {
    const own = this.size > ARENA_BYTES && commonCore() ? createCore('tables', padded(this.size)) : undefined;
    if (!own) return this.withCommonMemory();
    this.home = own;
    return this;
  }

  protected withCommonMemory(): this | undefined {
    this.home = commonCoreFor(this, this.size) as Core;
    return this.home && this;
  }

  searchesInPlace(text: Uint8Array): boolean {
    return this.coreAround(text) !== undefined;
  }

  scan(text: Sequence, from: number, to: number, call: KernelCall): number {
    const around = typeof text === 'string' ? undefined : this.coreAround(text);
    const core = around ?? this.home;
    const start = around ? (text as Uint8Array).byteOffset + from : core.load(text, from, to, this.shift, call);
    const size = (to - from) << this.shift;
    const found = this.scanIn(core, this.addressIn(core), start, size, call);
    call.consumed = core.output(OUT_CONSUMED);
    call.hits = core.hits;
    if (!around) this.copiedBytes += size;
    return found;
  }

  /** The instance in whose memory the text lies, if there is one and the kernel is to run there. */
  protected coreAround(text: Uint8Array): Core | undefined {
    const owner = ownerOf(text);
    if (!owner || this.size < MIN_TRACKED_BYTES || owner.addressOf(this) !== undefined) return owner;
    // Large tables are built beside the text once as much text has been, or is about to be, copied to them.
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
    this.home = core;
    core.track(this, address);
  }

  private loadInto(core: Core): number {
    const isCommon = core === commonCore();
    const isBack = isCommon && this.homeEpoch !== 0 && this.homeEpoch !== core.epoch;
    if (isCommon) growIfCrowded(core, this.size);
    const address = core.spaceFor(this.size);
    const taken = this.write(core, address);
    core.keep(taken);
    this.copiedBytes = 0;
    if (taken >= MIN_TRACKED_BYTES) core.track(this, address);
    if (isCommon) this.homeEpoch = core.epoch;
    if (!isBack) return address;
    core.reloadedBytes += taken;
    if (!this.hasComeBack) noteNeeded(this, taken);
    this.hasComeBack = true;
    return address;
  }
}
