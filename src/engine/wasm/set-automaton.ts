// A set's automaton in the core.

import { type Allocator, tablesOf } from '../set/automaton';
import type { AutomatonKernel, KernelCall, SetLinks } from '../types';
import type { Core } from './core';
import { coreForSize } from './kernel';
import { SetBlock } from './set-block';

export class WasmAutomaton extends SetBlock implements AutomatonKernel {
  private tables: SetLinks | undefined;

  get links(): SetLinks {
    this.tables ??= tablesOf(this.image as Int32Array);
    return this.tables;
  }

  /** Zeroed memory to build it in. A large automaton is built in its own instance, so that it is never held twice. */
  createImage(): Int32Array {
    if (this.ownCore) this.settleIn(this.ownCore, this.ownCore.reserve(this.size));
    this.image ??= new Int32Array(this.size >> 2);
    return this.image;
  }

  protected override settleIn(core: Core, address: number): void {
    super.settleIn(core, address);
    this.tables = undefined;
  }

  protected scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number {
    const { state, flags, align, anchor, maxHits, reported } = call;
    return core.exports.scanAutomaton(address, start, size, state, flags, align, anchor, maxHits, reported);
  }
}

/** Runs `build`, and gives the automaton as a kernel; or just its image, if no instance can be had for it. */
export function buildInCore(build: (allocate: Allocator) => Int32Array, shift: number): WasmAutomaton | Int32Array {
  let kernel: WasmAutomaton | undefined;
  const image = build((byteLength) => {
    const core = coreForSize(byteLength);
    kernel = core && new WasmAutomaton(core, byteLength, shift);
    return kernel?.createImage() ?? new Int32Array(byteLength >> 2);
  });
  return kernel ?? image;
}
