import { NativeBuffer } from '../../engine/node-buffer';
import type { Text } from '../../engine/types';
import type { Seeker } from './leap';

const GRAM = 8;
/** From these lengths on, a sample for each needle length beats copying the text, and then beats reading it in place. */
export const MIN_SAMPLED_LENGTH = 64;
const MIN_RESIDENT_LENGTH = 384;
/** Only this much of a needle is described, which keeps the table sparse. */
const MAX_SPAN = 512;
const HASH_BITS = 13;
/** Sampling waits on memory nearly as long as copying does, so it takes this much text to pay for a candidate. */
const TOLL_FOR_BYTES = 1536;
const TOLL_FOR_STRINGS = 256;
/** Less text than this does not pay for building the table. */
const MIN_DISTANCE = 16384;

function hashBytes(view: DataView, at: number): number {
  return (
    Math.imul(Math.imul(view.getInt32(at, true), 0x2545f491) + view.getInt32(at + 4, true), 0x61c88647) >>>
    (32 - HASH_BITS)
  );
}

/** Each unit costs a call, so half of them stand for the gram. */
function hashUnits(text: string, at: number): number {
  const mixed =
    (text.charCodeAt(at) << 21) ^
    (text.charCodeAt(at + 3) << 14) ^
    (text.charCodeAt(at + 5) << 7) ^
    text.charCodeAt(at + 7);
  return Math.imul(mixed, 0x61c88647) >>> (32 - HASH_BITS);
}

/** Reads eight units in every needle length. If the needle does not hold them, no match can, and the rest goes unread. */
export class GramSeeker implements Seeker {
  readonly toll: number;
  readonly isExact = false;
  readonly beatsResident: boolean;
  readonly minDistance: number;
  private readonly needle: Text;
  private readonly stride: number;
  /** For each hash, one more than the last offset in the needle of a gram that has it. */
  private offsets: Uint16Array | undefined;

  constructor(needle: Text) {
    this.needle = needle;
    this.stride = Math.min(needle.length, MAX_SPAN) - GRAM + 1;
    this.toll = needle.length + (NativeBuffer ? (typeof needle === 'string' ? TOLL_FOR_STRINGS : TOLL_FOR_BYTES) : 0);
    this.beatsResident = needle.length >= MIN_RESIDENT_LENGTH;
    this.minDistance = needle.length + MIN_DISTANCE;
  }

  seek(text: Text, from: number, view: DataView | undefined): number {
    const { stride } = this;
    this.offsets ??= this.describeNeedle();
    const { offsets } = this;
    const last = text.length - GRAM;
    for (let at = from + stride - 1; at <= last; at += stride) {
      const offset = offsets[view ? hashBytes(view, at) : hashUnits(text as string, at)];
      if (offset) return at - offset + 1;
    }
    return text.length;
  }

  private describeNeedle(): Uint16Array {
    const { needle } = this;
    const offsets = new Uint16Array(1 << HASH_BITS);
    const view = viewOf(needle);
    for (let at = 0; at < this.stride; at++)
      offsets[view ? hashBytes(view, at) : hashUnits(needle as string, at)] = at + 1;
    return offsets;
  }
}

export function viewOf(text: Text): DataView | undefined {
  return typeof text === 'string' ? undefined : new DataView(text.buffer, text.byteOffset, text.length);
}
