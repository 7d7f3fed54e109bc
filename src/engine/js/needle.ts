// The search for one needle where Wasm cannot run, and its KMP table.
import { HIT_SLOTS, IS_LAST, KMP_STRETCH_BYTES, OVERLAPPING } from '../../../assembly/layout';
import type { Sequence } from '../../common/text';
import { createKernelCall, type EncodedNeedle, type KernelCall, type NeedleKernel } from '../types';
import { sharedHits, windowOf } from './window';

/** Builds in JavaScript the table that assembly/needle/kmp.ts builds. */
export function jsTable(units: Uint8Array | Uint16Array, nextval: boolean): Int32Array {
  const table = new Int32Array(units.length + 1);
  let border = -1;
  table[0] = border;
  for (let index = 0; index < units.length; index++) {
    while (border >= 0 && units[border] !== units[index]) border = table[border];
    border++;
    const wouldFailAgain = nextval && index + 1 < units.length && units[index + 1] === units[border];
    table[index + 1] = wouldFailAgain ? table[border] : border;
  }
  return table;
}

/** The budget for verifying candidates grows by this many bytes for each byte of text. Beyond that, KMP is quicker. */
const CREDIT_PER_POSITION = 2;
/** On less text than this, building the skip table takes longer than KMP does. */
const MIN_SKIPPED_BYTES = 128;
const SLOT_MASK = HIT_SLOTS - 1;

/** Works as the Wasm core does, but without vectors: a prefilter under a budget, and KMP when that runs out. */
export class JsNeedle implements NeedleKernel {
  readonly isCore = false;
  private table: Int32Array | undefined;
  private prefilter: HorspoolPrefilter | undefined;
  private found = 0;

  constructor(private readonly needle: EncodedNeedle) {}

  searchesInPlace(): boolean {
    return false;
  }

  first(text: Uint8Array, from: number, to: number): number {
    const call = createKernelCall();
    call.flags = IS_LAST;
    return this.scan(text, from, to, call) ? from + call.hits[0] - this.needle.bytes.length : -1;
  }

  scan(source: Sequence, from: number, to: number, call: KernelCall): number {
    const text = windowOf(source, from, to, this.needle, call);
    const size = text.length;
    const { length } = this.needle.bytes;
    const stop = size - length + 1;
    call.hits = sharedHits();
    this.found = 0;
    let stretch = stop < MIN_SKIPPED_BYTES ? size : call.state && length;
    let position = 0;
    while (position < size && this.found < call.maxHits) {
      position = this.kmp(text, position, Math.min(size, position + stretch), call);
      if (position === size || this.found === call.maxHits) break;
      position = this.searchCandidates(text, position - call.state, stop, call);
      stretch = length * 4 + KMP_STRETCH_BYTES;
      if (position >= stop && call.flags & IS_LAST && this.found < call.maxHits) position = size;
    }
    call.consumed = position;
    return this.found;
  }

  private searchCandidates(text: Uint8Array, from: number, stop: number, call: KernelCall): number {
    const { bytes } = this.needle;
    const { length } = bytes;
    const { hits, maxHits, align, alignedAt } = call;
    const stride = call.flags & OVERLAPPING ? 1 : length;
    this.prefilter ??= new HorspoolPrefilter(bytes);
    const { prefilter } = this;
    let found = this.found;
    let spent = -length;
    let position = from;
    call.state = 0;
    while (found < maxHits && spent <= (position - from) * CREDIT_PER_POSITION) {
      position = prefilter.nextCandidate(text, position, stop);
      if (position >= stop) break;
      let agreed = 0;
      while (agreed < length && text[position + agreed] === bytes[agreed]) agreed++;
      spent += agreed + 1;
      if (agreed === length && (align === 1 || (position - alignedAt) % align === 0)) {
        hits[found++ & SLOT_MASK] = position + length;
        position += stride;
      } else {
        position++;
      }
    }
    this.found = found;
    return position;
  }

  private kmp(text: Uint8Array, from: number, to: number, call: KernelCall): number {
    if (from === to) return to;
    const { bytes } = this.needle;
    const { length } = bytes;
    this.table ??= jsTable(bytes, true);
    const { table } = this;
    const { hits, maxHits, align, alignedAt } = call;
    const border = table[length];
    const afterHit = call.flags & OVERLAPPING ? border : 0;
    // `| 0` tells V8 that these are integers. Without it, the loop sometimes runs on floats at half the speed.
    const stop = to | 0;
    let found = this.found | 0;
    let state = call.state | 0;
    let position = from | 0;
    while (position < stop) {
      const byte = text[position++];
      while (state >= 0 && bytes[state] !== byte) state = table[state];
      if (++state < length) continue;
      state = border;
      if (align === 1 || (position - length - alignedAt) % align === 0) {
        hits[found++ & SLOT_MASK] = position;
        state = afterHit;
        if (found === maxHits) break;
      }
    }
    this.found = found;
    call.state = state;
    return position;
  }
}

const HASH_MASK = 0xfff;
/** The table's entries are single bytes, so it can describe only this much of a needle. */
const MAX_SPAN = 255;

function hashPair(first: number, second: number): number {
  return ((first << 4) ^ second) & HASH_MASK;
}

/** Horspool's skip on pairs of bytes, which are absent from a needle far more often than single bytes are. */
class HorspoolPrefilter {
  /** The leading bytes of the needle that the table describes. */
  private readonly span: number;
  /** For each pair, where it last ends among those bytes; 0 if it is not there. */
  private readonly pairEnds: Uint8Array;

  constructor(private readonly bytes: Uint8Array) {
    this.span = Math.min(bytes.length, MAX_SPAN);
    this.pairEnds = new Uint8Array(this.span > 2 ? HASH_MASK + 1 : 0);
    for (let end = 1; end < this.span && this.span > 2; end++)
      this.pairEnds[hashPair(bytes[end - 1], bytes[end])] = end;
  }

  /** The first position in [from, stop) at which the needle may start; otherwise `stop`, or `from` if that is later. */
  nextCandidate(text: Uint8Array, from: number, stop: number): number {
    const { bytes, pairEnds } = this;
    const last = this.span - 1;
    const opening = bytes[0];
    let position = from;
    if (last < 2) {
      const closing = bytes[last];
      while (position < stop && (text[position + last] !== closing || text[position] !== opening)) position++;
      return position;
    }
    while (position < stop) {
      const end = pairEnds[hashPair(text[position + last - 1], text[position + last])];
      // A branch rather than arithmetic, so that the processor can run ahead of the loads.
      if (end === 0) position += last;
      else if (end < last) position += last - end;
      else if (text[position] === opening) return position;
      else position++;
    }
    return Math.max(from, stop);
  }
}
