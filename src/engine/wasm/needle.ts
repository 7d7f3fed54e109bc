import { NEEDLE_HEADER_BYTES } from '../../../assembly/layout';
import { applyTrie, CASE_BITS } from '../fold';
import type { EncodedNeedle, KernelCall, NeedleKernel } from '../types';
import { type Core, padded } from './core';
import { coreForSize, WasmKernel } from './kernel';

/** After the header: the bytes, the nextval table, and to ignore case, the case bits and the fold trie. */
function sizeOf({ bytes, folding }: EncodedNeedle): number {
  const exact = NEEDLE_HEADER_BYTES + padded(bytes.length) + (bytes.length + 1) * 4;
  return folding ? exact + padded(bytes.length) + folding.trie.byteLength : exact;
}

class WasmNeedle extends WasmKernel implements NeedleKernel {
  readonly relativeSpeed = 1;
  private readonly needle: EncodedNeedle;

  constructor(defaultCore: Core, needle: EncodedNeedle) {
    super(defaultCore, sizeOf(needle), needle.shift);
    this.needle = needle;
  }

  first(text: Uint8Array, from: number, to: number): number {
    const core = this.coreFor(text);
    const start = core === this.defaultCore ? core.loadBytes(text, from, to) : text.byteOffset + from;
    const index = core.exports.findFirst(this.addressIn(core), start, to - from);
    return index < 0 ? -1 : from + index;
  }

  protected scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number {
    const { state, flags, align, anchor, maxHits } = call;
    return core.scanNeedle(address, start, size, state, flags, align, anchor, maxHits);
  }

  protected write(core: Core, address: number): void {
    const { bytes, folding } = this.needle;
    const { length } = bytes;
    const table = address + NEEDLE_HEADER_BYTES + padded(length);
    core.bytes.set(bytes, address + NEEDLE_HEADER_BYTES);
    if (!folding) {
      core.exports.initNeedle(address, length, table, 0, 0, 0);
      return;
    }
    const caseBits = table + (length + 1) * 4;
    const trie = caseBits + padded(length);
    core.bytes.set(bytes, caseBits);
    applyTrie(folding.trie, folding.step, core.bytes, caseBits, caseBits + length, CASE_BITS);
    for (let index = 0; index < length; index++) core.bytes[caseBits + index] ^= bytes[index];
    core.words.set(folding.trie, trie >> 2);
    core.exports.initNeedle(address, length, table, caseBits, trie, folding.step);
  }
}

export function wasmNeedle(needle: EncodedNeedle): NeedleKernel | undefined {
  const defaultCore = coreForSize(sizeOf(needle));
  return defaultCore && new WasmNeedle(defaultCore, needle);
}
