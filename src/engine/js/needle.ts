import { HIT_SLOTS, KMP_STRETCH_BYTES, LAST, OVERLAPPING } from '../../../assembly/layout';
import type { NeedleKernel, Pass, Pattern, Text } from '../types';
import { Skipper } from './skipper';
import { jsTable } from './tables';
import { sharedHits, windowOf } from './window';

/** Bytes of verifying that each position skipped pays for. Beyond that, KMP is quicker. */
const CREDIT_PER_POSITION = 2;
/** On less text than this, building the skip table takes longer than KMP does. */
const MIN_SKIPPED_BYTES = 128;
const SLOT_MASK = HIT_SLOTS - 1;

/** The core's plan without vectors: a skip loop under a budget, and KMP when that runs out. */
export class JsNeedle implements NeedleKernel {
  private readonly pattern: Pattern;
  private table: Int32Array | undefined;
  private skipper: Skipper | undefined;
  private found = 0;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
  }

  isResident(): boolean {
    return false;
  }

  first(text: Uint8Array, from: number, to: number): number {
    const hits = sharedHits();
    const pass: Pass = { state: 0, flags: LAST, align: 1, anchor: 0, room: 1, sawWideUnit: false, consumed: 0, hits };
    return this.scan(text, from, to, pass) ? from + hits[0] - this.pattern.bytes.length : -1;
  }

  scan(source: Text, from: number, to: number, pass: Pass): number {
    const text = windowOf(source, from, to, this.pattern, pass);
    const size = text.length;
    const { length } = this.pattern.bytes;
    const stop = size - length + 1;
    pass.hits = sharedHits();
    this.found = 0;
    let stretch = stop < MIN_SKIPPED_BYTES ? size : pass.state && length;
    let position = 0;
    while (position < size && this.found < pass.room) {
      position = this.kmp(text, position, Math.min(size, position + stretch), pass);
      if (position === size || this.found === pass.room) break;
      position = this.filter(text, position - pass.state, stop, pass);
      stretch = length * 4 + KMP_STRETCH_BYTES;
      if (position >= stop && pass.flags & LAST && this.found < pass.room) position = size;
    }
    pass.consumed = position;
    return this.found;
  }

  private filter(text: Uint8Array, from: number, stop: number, pass: Pass): number {
    const { bytes } = this.pattern;
    const { length } = bytes;
    const { hits, room, align, anchor } = pass;
    const stride = pass.flags & OVERLAPPING ? 1 : length;
    this.skipper ??= new Skipper(bytes);
    const { skipper } = this;
    let found = this.found;
    let spent = -length;
    let position = from;
    pass.state = 0;
    while (found < room && spent <= (position - from) * CREDIT_PER_POSITION) {
      position = skipper.next(text, position, stop);
      if (position >= stop) break;
      let agreed = 0;
      while (agreed < length && text[position + agreed] === bytes[agreed]) agreed++;
      spent += agreed + 1;
      if (agreed === length && (align === 1 || (position - anchor) % align === 0)) {
        hits[found++ & SLOT_MASK] = position + length;
        position += stride;
      } else {
        position++;
      }
    }
    this.found = found;
    return position;
  }

  private kmp(text: Uint8Array, from: number, to: number, pass: Pass): number {
    if (from === to) return to;
    const { bytes } = this.pattern;
    const { length } = bytes;
    this.table ??= jsTable(bytes, true);
    const { table } = this;
    const { hits, room, align, anchor } = pass;
    const border = table[length];
    const afterHit = pass.flags & OVERLAPPING ? border : 0;
    let found = this.found;
    let state = pass.state;
    let position = from;
    while (position < to) {
      const byte = text[position++];
      while (state >= 0 && bytes[state] !== byte) state = table[state];
      if (++state < length) continue;
      state = border;
      if (align === 1 || (position - length - anchor) % align === 0) {
        hits[found++ & SLOT_MASK] = position;
        state = afterHit;
        if (found === room) break;
      }
    }
    this.found = found;
    pass.state = state;
    return position;
  }
}
