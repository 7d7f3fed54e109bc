// Scans text in JavaScript, jumping from one candidate to the next, so that none of it is copied to the kernel.
import { OVERLAPPING } from '../../assembly/layout';
import { NativeBuffer } from '../common/node-buffer';
import { type Sequence, sliceOf } from '../common/text';
import type { KernelCall } from '../engine/types';

/** Finds candidates: the positions at which a needle may start. */
export interface Prefilter {
  /** What each candidate is charged, in units of text. It covers verifying the candidate, so that the time stays linear. */
  readonly candidateCost: number;
  /** Whether every candidate is a match. */
  readonly isExact: boolean;
  /** Returns a function that gives the first candidate at or after a position, or else the text's length. */
  candidatesIn(text: Sequence): (from: number) => number;
}

/** The host's own search can take a needle's length at each position, so it is never given a longer one than this. */
export const MAX_HOST_NEEDLE = 32;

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

  candidatesIn(text: Sequence): (from: number) => number {
    const { piece, offset } = this;
    return (from): number => {
      const index = hostIndexOf(text, piece, from + offset);
      return index < 0 ? text.length : index - offset;
    };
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
  private readonly stride: number;
  /** For each hash, one more than the last offset in the needle of a gram that has it. */
  private readonly offsets = new Uint16Array(1 << HASH_BITS);

  constructor(needle: Sequence) {
    this.stride = Math.min(needle.length, MAX_SPAN) - GRAM + 1;
    this.candidateCost = needle.length + SAMPLED_CANDIDATE_COST;
    const grams = hashable(needle);
    for (let at = 0; at < this.stride; at++) this.offsets[hashOfGram(grams, at)] = at + 1;
  }

  candidatesIn(text: Sequence): (from: number) => number {
    const grams = hashable(text);
    return (from): number => this.nextCandidate(grams, from, text.length);
  }

  private nextCandidate(grams: string | DataView, from: number, length: number): number {
    const { stride, offsets } = this;
    for (let at = from + stride - 1; at <= length - GRAM; at += stride) {
      const offset = offsets[hashOfGram(grams, at)];
      if (offset) return at - offset + 1;
    }
    return length;
  }
}

export function occursAt(text: Sequence, needle: Sequence, start: number): boolean {
  // Comparing a slice is quicker than startsWith, and than reading the units one by one.
  if (typeof text === 'string') return text.slice(start, start + needle.length) === needle;
  let equal = 0;
  while (equal < needle.length && text[start + equal] === needle[equal]) equal++;
  return equal === needle.length;
}

/** Rare units come in bursts, so a prefilter may owe this much: the cost of some candidates, unless the needle is very long. */
const MAX_DEBT = 32768;
/** The most candidates that credit can be saved up for. */
const MAX_SAVED_CANDIDATES = 256;
const MAX_HITS = 1024;

let sharedHits: Int32Array | undefined;

/** Runs prefilters, and keeps the account: the units that they have skipped, less the cost of their candidates. */
export class Budget {
  private credit = 0;

  /** Returns whether the last scan stopped for lack of credit. If so, the next begins with a clean account. */
  settleDebt(): boolean {
    const isOverdrawn = this.credit < -MAX_DEBT;
    if (isOverdrawn) this.credit = 0;
    return isOverdrawn;
  }

  /** Reports to `call` as a kernel does. */
  scan(prefilter: Prefilter, needle: Sequence, text: Sequence, shift: number, call: KernelCall): number {
    const { candidateCost, isExact } = prefilter;
    const { align, alignedAt } = call;
    const { length } = needle;
    const stride = call.flags & OVERLAPPING ? 1 : length;
    const stop = text.length - length + 1;
    const maxHits = Math.min(call.maxHits, MAX_HITS);
    const nextCandidate = prefilter.candidatesIn(text);
    sharedHits ??= new Int32Array(MAX_HITS);
    const hits = sharedHits;
    let { credit } = this;
    let hitCount = 0;
    let next = 0;
    if (candidateCost === 0 && typeof text === 'string' && align === 1 << shift) {
      // The host searches for the whole needle. Only a loop as bare as a user's own keeps level with that.
      while (hitCount < maxHits) {
        const start = text.indexOf(needle as string, next);
        if (start < 0) break;
        hits[hitCount++] = (start + length) << shift;
        next = start + stride;
      }
      if (hitCount < maxHits) next = Math.max(next, stop);
    }
    while (next < stop && hitCount < maxHits && credit >= -MAX_DEBT) {
      const start = Math.min(nextCandidate(next), stop);
      credit = Math.min(credit + start - next, candidateCost * MAX_SAVED_CANDIDATES);
      next = start;
      if (start === stop) break;
      credit -= candidateCost;
      const isMatch =
        (align === 1 || ((start << shift) - alignedAt) % align === 0) && (isExact || occursAt(text, needle, start));
      if (isMatch) hits[hitCount++] = (start + length) << shift;
      next += isMatch ? stride : 1;
    }
    this.credit = credit;
    call.hits = hits;
    call.consumed = next << shift;
    return hitCount;
  }
}
