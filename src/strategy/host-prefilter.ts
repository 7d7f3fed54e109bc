import { NativeBuffer } from '../common/node-buffer';
import { type Sequence, sliceOf } from '../common/text';
import type { Prefilter } from './prefilter';

/** The host's own search can take a needle's length at each position, so it is never given a longer one than this. */
export const MAX_HOST_NEEDLE = 32;
/** Buffer#indexOf returns wrong offsets in a haystack of this size or more. */
export const MAX_HOST_HAYSTACK = 2 ** 31;
/** About what it takes to call the host for one candidate. */
const CALL_MS_IN_BYTES = 50e-6;
const CALL_MS_IN_STRINGS = 25e-6;
/** Until the kernel has been timed, it is taken to need this long for a unit. */
const ASSUMED_PACE = 60e-9;
/** Each trial compares this many of a needle's units. The rarest is the one whose third occurrence in this much text comes latest. */
const MAX_COMPARED_UNITS = 32;
const COMPARED_OCCURRENCES = 3;
const COMPARED_TEXT = 32768;

/** Buffer#indexOf on any Uint8Array. There must be a native Buffer. */
export function hostIndexOf(text: Uint8Array, piece: Uint8Array | number, from: number): number {
  return (NativeBuffer as NonNullable<typeof NativeBuffer>).prototype.indexOf.call(text, piece as number, from);
}

/** The first place from `from` on at which the text has needle[offset], or the text's length. */
function nextUnit(text: Sequence, needle: Sequence, offset: number, from: number): number {
  const index =
    typeof text === 'string'
      ? text.indexOf(needle[offset] as string, from)
      : hostIndexOf(text, needle[offset] as number, from);
  return index < 0 ? text.length : index;
}

/** Has the host look for one unit of the needle, which it does as fast as memory can be read. It begins with the first. */
export class RareUnitPrefilter implements Prefilter {
  readonly isExact: boolean;
  readonly needsView = false;
  credit = 0;
  candidateCost: number;
  private offset = 0;
  private nextCompared = 0;

  constructor(private readonly needle: Sequence) {
    this.isExact = needle.length === 1;
    this.candidateCost = this.costAt(ASSUMED_PACE);
  }

  nextCandidate(text: Sequence, from: number): number {
    const at = nextUnit(text, this.needle, this.offset, from + this.offset);
    return at === text.length ? at : at - this.offset;
  }

  prepareTrial(text: Sequence, from: number, paceToBeat: number): void {
    this.candidateCost = this.costAt(paceToBeat || ASSUMED_PACE);
    const sample = sliceOf(text, from, from + COMPARED_TEXT);
    const { length } = this.needle;
    for (let left = Math.min(length, MAX_COMPARED_UNITS), latest = -1; left > 0 && latest < sample.length; left--) {
      const offset = this.nextCompared;
      this.nextCompared = (offset + 1) % length;
      let at = -1;
      for (let seen = 0; seen < COMPARED_OCCURRENCES && at < sample.length; seen++)
        at = nextUnit(sample, this.needle, offset, at + 1);
      if (at > latest) this.offset = offset;
      latest = Math.max(latest, at);
    }
  }

  private costAt(pace: number): number {
    const callMs = typeof this.needle === 'string' ? CALL_MS_IN_STRINGS : CALL_MS_IN_BYTES;
    return this.needle.length + Math.ceil(callMs / pace);
  }
}

/** Has the host look for as much of the needle as is safe. If that is all of it, this is the loop that a user would write. */
export class WholeNeedlePrefilter implements Prefilter {
  readonly isExact: boolean;
  readonly needsView = false;
  readonly candidateCost: number;
  credit = 0;
  private readonly piece: Sequence | number;

  constructor(needle: Sequence) {
    this.isExact = needle.length <= MAX_HOST_NEEDLE;
    this.candidateCost = this.isExact ? 0 : needle.length >> 2;
    // Buffer#indexOf is quicker for one byte as a number.
    this.piece = needle.length === 1 ? needle[0] : sliceOf(needle, 0, MAX_HOST_NEEDLE);
  }

  nextCandidate(text: Sequence, from: number): number {
    const { piece } = this;
    const index =
      typeof text === 'string'
        ? text.indexOf(piece as string, from)
        : hostIndexOf(text, piece as Uint8Array | number, from);
    return index < 0 ? text.length : index;
  }
}
