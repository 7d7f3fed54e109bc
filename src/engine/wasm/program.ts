import type { Kernel, Pass, Text } from '../types';
import { ownerOf } from './allocations';
import { ARENA_BYTES, type Core, createCore, padded, sharedCore } from './core';
import type { CoreExports, ScanExport } from './module';

/** Anything larger would keep pushing the others out of a shared arena. */
const MAX_SHARED_BYTES = ARENA_BYTES / 8;

/** The instance for a needle or set of this size. A large one has its own, which is collected along with it. */
export function homeFor(size: number): Core | undefined {
  const shared = sharedCore();
  return shared && size > MAX_SHARED_BYTES ? createCore(padded(size)) : shared;
}

/** A needle or set that loads itself into an instance when it is needed there. */
export abstract class Program implements Kernel {
  protected readonly home: Core;
  private readonly size: number;
  private readonly shift: number;
  private epoch = 0;
  private address = 0;

  constructor(home: Core, size: number, shift: number) {
    this.home = home;
    this.size = size;
    this.shift = shift;
  }

  protected abstract write(core: Core, address: number): void;
  protected abstract scanExport(exports: CoreExports): ScanExport;

  isResident(text: Uint8Array): boolean {
    return this.coreFor(text) !== this.home;
  }

  scan(text: Text, from: number, to: number, pass: Pass): number {
    const core = typeof text === 'string' ? this.home : this.coreFor(text);
    const start =
      core === this.home ? core.load(text, from, to, this.shift, pass) : (text as Uint8Array).byteOffset + from;
    const { state, flags, align, anchor, room } = pass;
    const size = (to - from) << this.shift;
    const found = this.scanExport(core.exports)(this.addressIn(core), start, size, state, flags, align, anchor, room);
    core.readResults(pass);
    return found;
  }

  protected isShared(): boolean {
    return this.size <= MAX_SHARED_BYTES;
  }

  protected coreFor(text: Uint8Array): Core {
    return (this.isShared() && ownerOf(text)) || this.home;
  }

  protected addressIn(core: Core): number {
    // The epoch stands in for the instance, so that a kept needle does not keep a dropped allocation alive.
    if (this.epoch !== core.epoch) {
      this.address = core.reserve(this.size);
      this.epoch = core.epoch;
      this.write(core, this.address);
    }
    return this.address;
  }
}
