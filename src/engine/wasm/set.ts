import { SET_FILTER_AT, SET_LANES_AT } from '../../../assembly/set/layout';
import type { BuiltAutomaton } from '../set/build-automaton';
import { buildFilter } from '../set/build-filter';
import { buildLanes } from '../set/build-lanes';
import type { EncodedSet, Kernel, KernelCall } from '../types';
import { type Core, padded, sharedCore } from './core';
import { coreForSize, WasmKernel } from './kernel';

class WasmSet extends WasmKernel {
  constructor(
    core: Core,
    /** The automaton, and then whichever of the lanes and the filter it has. */
    private blocks: Int32Array[],
    size: number,
    shift: number,
  ) {
    super(core, size, shift);
  }

  protected scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number {
    const { state, flags, align, anchor, maxHits } = call;
    return core.exports.scanSet(address, start, size, state, flags, align, anchor, maxHits);
  }

  protected write(core: Core, address: number): void {
    let word = address / 4;
    const written = this.blocks.map((block) => {
      const copy = core.words.subarray(word, word + block.length);
      copy.set(block);
      word += padded(block.byteLength) / 4;
      return copy;
    });
    // An instance of its own never evicts it, so a large set need not be held twice.
    if (core === this.ownCore) this.blocks = written;
  }
}

export function wasmSet(set: EncodedSet, built: BuiltAutomaton, align: number): Kernel | undefined {
  if (!sharedCore()) return undefined;
  const { image, shift } = built.automaton;
  const lanes = buildLanes(set, built, align);
  const blocks = [image];
  let size = padded(image.byteLength);
  const append = (word: number, block: Int32Array | undefined): void => {
    if (!block) return;
    image[word] = size;
    size += padded(block.byteLength);
    blocks.push(block);
  };
  append(SET_LANES_AT, lanes);
  append(SET_FILTER_AT, buildFilter(set, built, lanes));
  const core = coreForSize(size);
  return core && new WasmSet(core, blocks, size, shift);
}
