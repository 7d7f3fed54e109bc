import type { Sequence } from '../common/text';
import { type Prefilter, viewOf } from './prefilter';

/** A gram is a short run of units. Each sample is one gram of this length. */
const GRAM = 8;
/** Only this much of a needle goes into the table, which keeps most of its entries empty. */
const MAX_SPAN = 512;
const HASH_BITS = 13;
function hashBytes(view: DataView, at: number): number {
  return (
    Math.imul(Math.imul(view.getInt32(at, true), 0x2545f491) + view.getInt32(at + 4, true), 0x61c88647) >>>
    (32 - HASH_BITS)
  );
}

/** Reading a string's units is slow, so only four of the eight are hashed. */
function hashUnits(text: string, at: number): number {
  const mixed =
    (text.charCodeAt(at) << 21) ^
    (text.charCodeAt(at + 3) << 14) ^
    (text.charCodeAt(at + 5) << 7) ^
    text.charCodeAt(at + 7);
  return Math.imul(mixed, 0x61c88647) >>> (32 - HASH_BITS);
}

/**
 * Finds candidates by reading one gram in each needle length of text. Every match covers one of those samples. So if the
 * needle does not hold a sample, no match lies around it, and the text there is never read.
 */
export class SamplingPrefilter implements Prefilter {
  readonly needsView = true;
  readonly candidateCost: number;
  readonly isExact = false;
  credit = 0;
  private readonly stride: number;
  /** For each hash, one more than the last offset in the needle of a gram that has it. */
  private offsets: Uint16Array | undefined;

  constructor(private readonly needle: Sequence) {
    this.stride = Math.min(needle.length, MAX_SPAN) - GRAM + 1;
    this.candidateCost = needle.length;
  }

  nextCandidate(text: Sequence, from: number, view: DataView | undefined): number {
    const { stride } = this;
    this.offsets ??= this.hashNeedleGrams();
    const { offsets } = this;
    const last = text.length - GRAM;
    for (let at = from + stride - 1; at <= last; at += stride) {
      const offset = offsets[view ? hashBytes(view, at) : hashUnits(text as string, at)];
      if (offset) return at - offset + 1;
    }
    return text.length;
  }

  private hashNeedleGrams(): Uint16Array {
    const { needle } = this;
    const offsets = new Uint16Array(1 << HASH_BITS);
    const view = viewOf(needle);
    for (let at = 0; at < this.stride; at++)
      offsets[view ? hashBytes(view, at) : hashUnits(needle as string, at)] = at + 1;
    return offsets;
  }
}
