// A block of a set's tables, as a kernel. A block holds no addresses and never changes, so it can be copied to any instance,
// and any number of threads can search with one copy of it.

import { ARENA_BYTES, type Core } from './core';
import { WasmKernel } from './kernel';
import { createSharedMemory, type SharedMemory } from './shared-memory';

export interface SharedBlock extends SharedMemory {
  readonly size: number;
}

export abstract class SetBlock extends WasmKernel {
  /** The block's words, if it is kept anywhere but in an arena that may be emptied. */
  protected image: Int32Array | undefined;
  private shared: SharedBlock | undefined;

  /** Moves the block to shared memory, unless it is there already. Undefined if there can be none. */
  share(): SharedBlock | undefined {
    if (this.shared) return this.shared;
    const created = createSharedMemory(this.size, 0);
    if (!created) return undefined;
    const block = { ...created.shared, size: this.size };
    this.write(created.core, block.start);
    this.adopt(created.core, block);
    return block;
  }

  /** Runs the block where it lies in shared memory. */
  adopt(core: Core, block: SharedBlock): void {
    this.shared = block;
    this.settleIn(core, block.start);
  }

  protected override settleIn(core: Core, address: number): void {
    super.settleIn(core, address);
    this.image = core.words.subarray(address >> 2, (address + this.size) >> 2);
  }

  protected write(core: Core, address: number): void {
    core.words.set(this.image as Int32Array, address >> 2);
  }

  /** A large block is never copied to a text. Searching with it takes so much longer than copying the text does. */
  protected override coreAround(text: Uint8Array): Core | undefined {
    return this.size > ARENA_BYTES ? undefined : super.coreAround(text);
  }
}
