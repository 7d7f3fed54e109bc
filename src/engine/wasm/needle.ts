// Lays one needle out in the core's memory, and has the core search for it or build its KMP table.

import { GRAM_TABLE_BYTES, MIN_SAMPLED_BYTES, NEEDLE_HEADER_BYTES, OUT_STATE } from '../../../assembly/layout';
import { applyTrie, CASE_BITS } from '../case';
import type { EncodedNeedle, KernelCall, NeedleKernel } from '../types';
import { commonCoreFor } from './common-core';
import { type Core, padded } from './core';
import { WasmKernel } from './kernel';

/**
 * After the header come the bytes and the nextval table. Then come the case bits and the case trie, if case is ignored,
 * or else a long needle's grams.
 */
function sizeOf({ bytes, caseMap }: EncodedNeedle): number {
  const exact = NEEDLE_HEADER_BYTES + padded(bytes.length) + (bytes.length + 1) * 4;
  if (caseMap) return exact + padded(bytes.length) + caseMap.trie.byteLength;
  return bytes.length >= MIN_SAMPLED_BYTES ? exact + GRAM_TABLE_BYTES : exact;
}

export class WasmNeedle extends WasmKernel implements NeedleKernel {
  readonly isCore = true;

  constructor(private readonly needle: EncodedNeedle) {
    super(sizeOf(needle), needle.shift);
  }

  first(text: Uint8Array, from: number, to: number): number {
    const around = this.coreAround(text);
    const core = around ?? this.home;
    const start = around ? text.byteOffset + from : core.loadBytes(text, from, to);
    const index = core.exports.findFirst(this.addressIn(core), start, to - from);
    return index < 0 ? -1 : from + index;
  }

  protected scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number {
    const { state, flags, align, alignedAt, maxHits } = call;
    const found = core.exports.scanNeedle(address, start, size, state, flags, align, alignedAt, maxHits);
    call.state = core.output(OUT_STATE);
    return found;
  }

  protected write(core: Core, address: number): number {
    const { bytes, caseMap } = this.needle;
    const { length } = bytes;
    const table = address + NEEDLE_HEADER_BYTES + padded(length);
    const tableEnd = table + (length + 1) * 4;
    core.bytes.set(bytes, address + NEEDLE_HEADER_BYTES);
    if (!caseMap) {
      core.exports.initNeedle(address, length, table, length >= MIN_SAMPLED_BYTES ? tableEnd : 0, 0, 0, 0);
      return this.size;
    }
    const caseBits = tableEnd;
    const trie = caseBits + padded(length);
    core.bytes.set(bytes, caseBits);
    applyTrie(caseMap.trie, caseMap.step, core.bytes, caseBits, caseBits + length, CASE_BITS);
    for (let index = 0; index < length; index++) core.bytes[caseBits + index] ^= bytes[index];
    core.words.set(caseMap.trie, trie >> 2);
    core.exports.initNeedle(address, length, table, 0, caseBits, trie, caseMap.step);
    return this.size;
  }
}

export function wasmTable(units: Uint8Array | Uint16Array, nextval: boolean): Int32Array | undefined {
  const { length, byteLength, BYTES_PER_ELEMENT: unitBytes } = units;
  const size = padded(byteLength) + (length + 1) * 4;
  const core = commonCoreFor(units, size);
  if (!core) return undefined;
  const pattern = core.spaceFor(size);
  const table = pattern + padded(byteLength);
  core.bytes.set(new Uint8Array(units.buffer, units.byteOffset, byteLength), pattern);
  core.exports.buildNext(pattern, length, unitBytes, table);
  if (nextval) core.exports.refineToNextval(pattern, length, unitBytes, table);
  return core.words.slice(table >> 2, (table >> 2) + length + 1);
}
