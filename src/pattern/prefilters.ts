// Scans text in JavaScript, jumping from one candidate to the next, so that none of it is copied to the kernel.
import { OVERLAPPING } from '../../assembly/layout';
import { NativeBuffer } from '../common/node-buffer';
import { type Sequence, sliceOf } from '../common/text';
import { sharedHits } from '../engine/js/window';
import type { KernelCall } from '../engine/types';

/** Finds candidates: the positions at which a needle may start. */
export interface Prefilter {
  /** What each candidate is charged, in units of text. It covers verifying the candidate, so that the time stays linear. */
  readonly candidateCost: number;
  /** Whether every candidate is a match. */
  readonly isExact: boolean;
  /** The first candidate at or after a position, or a negative number. */
  nextCandidate(text: Sequence, from: number): number;
  /**
   * Only if it is exact: lists the starts of up to `most` matches from `from` on, each at least `stride` after the last, and
   * returns their number. Only a loop as bare as a user's own keeps level with that, so each prefilter has its own.
   */
  listMatches?(text: Sequence, from: number, stride: number, starts: Int32Array, most: number): number;
  /** Verifies a candidate, if that takes more than comparing units. */
  occursAt?(text: Sequence, start: number): boolean;
  forgetText?(): void;
}

/** The host's own search can take a needle's length at each position, so it is not given just any longer one than this. */
export const MAX_HOST_NEEDLE = 32;

/**
 * How much of a needle the host can be given, and still take linear time. It compares from one end, and two comparisons that
 * get far can overlap only if the needle has that end a second time. Most needles do not.
 */
export function lengthSafeForHost(needle: string): number {
  const [opening, closing] = [needle.slice(0, MAX_HOST_NEEDLE), needle.slice(-MAX_HOST_NEEDLE)];
  const isRepetitive = needle.includes(opening, 1) || needle.slice(0, -1).includes(closing);
  return isRepetitive ? MAX_HOST_NEEDLE : needle.length;
}

/** The text's own `indexOf`. For bytes there must be a native Buffer, and under 2 GiB of them. */
export function hostIndexOf(text: Sequence, piece: Sequence | number, from: number): number {
  if (typeof text === 'string') return text.indexOf(piece as string, from);
  return (NativeBuffer as NonNullable<typeof NativeBuffer>).prototype.indexOf.call(text, piece as number, from);
}

/** Has the host look for a piece of the needle. If that is all of it, this is the loop that a user would write. */
export class HostPrefilter implements Prefilter {
  readonly isExact: boolean;
  readonly candidateCost: number;
  private readonly piece: Sequence | number;

  /** `callCost` is what a call of the host takes, in units of text. */
  constructor(
    needle: Sequence,
    private readonly offset: number,
    maxLength: number,
    callCost: number,
  ) {
    const piece = sliceOf(needle, offset, offset + maxLength);
    this.isExact = piece.length === needle.length;
    this.candidateCost = callCost + (this.isExact ? 0 : needle.length >> 2);
    // Buffer#indexOf is quicker for one byte as a number.
    this.piece = piece.length === 1 ? piece[0] : piece;
  }

  nextCandidate(text: Sequence, from: number): number {
    return hostIndexOf(text, this.piece, from + this.offset) - this.offset;
  }

  listMatches(text: Sequence, from: number, stride: number, starts: Int32Array, most: number): number {
    const { piece } = this;
    let count = 0;
    for (let next = from; count < most; ) {
      const start = typeof text === 'string' ? text.indexOf(piece as string, next) : hostIndexOf(text, piece, next);
      if (start < 0) break;
      starts[count++] = start;
      next = start + stride;
    }
    return count;
  }
}

/** A gram is a short run of units. Each sample is one gram of this length. */
const GRAM = 8;
/** Only this much of a needle goes into the table, which keeps most of its entries empty. */
const MAX_SPAN = 512;
const HASH_BITS = 13;
/** What a candidate takes beside its verifying, in units of text. */
const SAMPLED_CANDIDATE_COST = 512;

/** Reading a string's units is slow, so only four of the eight are hashed. */
function hashOfGram(text: string | DataView, at: number): number {
  const mixed =
    typeof text === 'string'
      ? (text.charCodeAt(at) << 21) ^
        (text.charCodeAt(at + 3) << 14) ^
        (text.charCodeAt(at + 5) << 7) ^
        text.charCodeAt(at + 7)
      : Math.imul(text.getInt32(at, true), 0x2545f491) + text.getInt32(at + 4, true);
  return Math.imul(mixed, 0x61c88647) >>> (32 - HASH_BITS);
}

function hashable(text: Sequence): string | DataView {
  return typeof text === 'string' ? text : new DataView(text.buffer, text.byteOffset, text.length);
}

/**
 * Reads one gram in each needle length of text. Every match covers one of those samples. So if the needle does not hold a
 * sample, no match lies around it, and the text there is never read.
 */
export class SamplingPrefilter implements Prefilter {
  readonly isExact = false;
  readonly candidateCost: number;
  readonly stride: number;
  /** For each hash, one more than the last offset in the needle of a gram that has it. */
  private readonly offsets = new Uint16Array(1 << HASH_BITS);
  /** The text in hand, as it is hashed. */
  private grams: string | DataView | undefined;

  constructor(needle: Sequence) {
    this.stride = Math.min(needle.length, MAX_SPAN) - GRAM + 1;
    this.candidateCost = needle.length + SAMPLED_CANDIDATE_COST;
    const grams = hashable(needle);
    for (let at = 0; at < this.stride; at++) this.offsets[hashOfGram(grams, at)] = at + 1;
  }

  nextCandidate(text: Sequence, from: number): number {
    this.grams ??= hashable(text);
    const { grams } = this;
    const { length } = text;
    const { stride, offsets } = this;
    for (let at = from + stride - 1; at <= length - GRAM; at += stride) {
      const offset = offsets[hashOfGram(grams, at)];
      if (offset) return at - offset + 1;
    }
    return -1;
  }

  forgetText(): void {
    this.grams = undefined;
  }
}

export function occursAt(text: Sequence, needle: Sequence, start: number): boolean {
  // Comparing a slice is quicker than startsWith, and than reading the units one by one.
  if (typeof text === 'string') return text.slice(start, start + needle.length) === needle;
  let equal = 0;
  while (equal < needle.length && text[start + equal] === needle[equal]) equal++;
  return equal === needle.length;
}

/** A kernel's hits count bytes in 32 bits. */
const MAX_UNSLICED_UNITS = 2 ** 29;

/** Whether a string can be searched up to `to` as it is. A RegExp takes a quarter longer in a slice, in Chromium. */
export function canGoUnsliced(text: Sequence, to: number): boolean {
  return typeof text === 'string' && to === text.length && to < MAX_UNSLICED_UNITS;
}

/** Rare units come in bursts, so a prefilter may owe this much: the cost of some candidates, unless the needle is very long. */
const MAX_DEBT = 32768;
/** The most candidates that credit can be saved up for. */
const MAX_SAVED_CANDIDATES = 256;
const MAX_HITS = 1024;

/** Runs prefilters, and keeps the account: the units that they have skipped, less the cost of their candidates. */
export class Budget {
  private credit = 0;

  /** Returns whether the last scan stopped for lack of credit. If so, the next begins with a clean account. */
  settleDebt(): boolean {
    const isOverdrawn = this.credit < -MAX_DEBT;
    if (isOverdrawn) this.credit = 0;
    return isOverdrawn;
  }

  /** Scans the text from `from` to its end, and reports to `call` as a kernel does. */
  scan(prefilter: Prefilter, needle: Sequence, text: Sequence, from: number, shift: number, call: KernelCall): number {
    const { candidateCost, isExact } = prefilter;
    const { align, alignedAt } = call;
    const { length } = needle;
    const stride = call.flags & OVERLAPPING ? 1 : length;
    const stop = text.length - length + 1;
    const maxHits = Math.min(call.maxHits, MAX_HITS);
    const hits = sharedHits();
    const maxCredit = candidateCost * MAX_SAVED_CANDIDATES;
    let { credit } = this;
    let hitCount = 0;
    let next = from;
    if (isExact && prefilter.listMatches && align === 1 << shift) {
      hitCount = prefilter.listMatches(text, from, stride, hits, maxHits);
      next = Math.max(hitCount > 0 ? hits[hitCount - 1] + stride : from, hitCount < maxHits ? stop : 0);
      for (let hit = 0; hit < hitCount; hit++) hits[hit] = (hits[hit] - from + length) << shift;
      credit = Math.min(credit + next - from - hitCount * candidateCost, maxCredit);
    }
    while (next < stop && hitCount < maxHits && credit >= -MAX_DEBT) {
      const candidate = prefilter.nextCandidate(text, next);
      const start = candidate < 0 ? stop : Math.min(candidate, stop);
      credit = Math.min(credit + start - next, maxCredit);
      next = start;
      if (start === stop) break;
      credit -= candidateCost;
      const isMatch =
        (align === 1 || (((start - from) << shift) - alignedAt) % align === 0) &&
        (isExact || (prefilter.occursAt?.(text, start) ?? occursAt(text, needle, start)));
      if (isMatch) hits[hitCount++] = (start - from + length) << shift;
      next += isMatch ? stride : 1;
    }
    prefilter.forgetText?.();
    this.credit = credit;
    call.hits = hits;
    call.consumed = (next - from) << shift;
    return hitCount;
  }
}
