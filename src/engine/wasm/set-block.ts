// A block of a set's tables, as a kernel. A block holds no addresses and never changes, so it can be copied to any instance,
// and any number of threads can search with one copy of it.

import { ARENA, PADDING } from '../../../assembly/layout';
import { ARENA_BYTES, Core } from './core';
import { WasmKernel } from './kernel';
import { createMemory, instantiate } from './module';
import { THREADS } from './shared-allocations';

/** A block in shared memory. It comes after a working space for each thread. */
export interface SharedBlock {
  readonly memory: WebAssembly.Memory;
  readonly size: number;
}

const SHARED_ADDRESS = THREADS * ARENA;

/** An instance in which this thread can run the block; undefined if it has no working space there. */
export function coreForBlock({ memory }: SharedBlock, thread: number): Core | undefined {
  const exports = thread < THREADS ? instantiate('shared', memory, thread * ARENA) : undefined;
  return exports && new Core(memory, exports, 0, thread * ARENA);
}

export abstract class SetBlock extends WasmKernel {
  /** The block's words, if it is kept anywhere but in an arena that may be emptied. */
  protected image: Int32Array | undefined;
  private shared: SharedBlock | undefined;

  /** Moves the block to shared memory, unless it is there already. Undefined if there can be none. */
  share(): SharedBlock | undefined {
    if (this.shared) return this.shared;
    const memory = createMemory('shared', SHARED_ADDRESS + this.size + PADDING);
    const block = memory && { memory, size: this.size };
    const core = block && coreForBlock(block, 0);
    if (!core) return undefined;
    this.write(core, SHARED_ADDRESS);
    this.adopt(core, block);
    return block;
  }

  /** Runs the block where it lies in shared memory. */
  adopt(core: Core, block: SharedBlock): void {
    this.shared = block;
    this.settleIn(core, SHARED_ADDRESS);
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
