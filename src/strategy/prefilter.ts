// Scans text in JavaScript, jumping from one candidate to the next, so that none of it is copied to the kernel.

import { OVERLAPPING } from '../../assembly/layout';
import { type Sequence, sliceOf } from '../common/text';
import type { KernelCall } from '../engine/types';
import type { Budget } from './budget';

/** A quick way to find candidates: the places where a needle may start. */
export interface Prefilter {
  /** How many units of text the kernel scans in the time that it takes to find and verify one candidate. */
  readonly candidateCost: number;
  /** Whether every candidate is a match. */
  readonly isExact: boolean;
  /** Whether it is quicker than the kernel even on text that the kernel need not copy. */
  readonly beatsKernelInPlace: boolean;
  /** On less text than this it is not worth starting. */
  readonly minDistance: number;
  /** The first candidate at or after `from`, or the text's length. For bytes, `view` is a view of the text. */
  nextCandidate(text: Sequence, from: number, view: DataView | undefined): number;
  /** Whether `nextCandidate` needs its `view`. */
  readonly needsView: boolean;
  /** Called when candidates have come too close together. */
  tryAnotherUnit?(): void;
}

/** A scan starts with credit for at least this many candidates. */
const MIN_FREE_CANDIDATES = 4;
/** Rare bytes come in bursts. So a long text, where there is more to gain, starts with credit for more of them. */
const MAX_FREE_CANDIDATES = 16;
const FREE_SHARE_OF_TEXT = 1 / 256;
/** The most candidates that credit can be saved up for. */
const MAX_SAVED_CANDIDATES = 256;
/** Far below 2 GiB, past which Buffer#indexOf returns wrong offsets. */
const MAX_UNITS_PER_CALL = 2 ** 27;
const MAX_HITS = 1024;

let sharedHits: Int32Array | undefined;

export function viewOf(text: Sequence): DataView | undefined {
  return typeof text === 'string' ? undefined : new DataView(text.buffer, text.byteOffset, text.length);
}

export function bytesOccurAt(text: Uint8Array, needle: Uint8Array, start: number): boolean {
  let equal = 0;
  while (equal < needle.length && text[start + equal] === needle[equal]) equal++;
  return equal === needle.length;
}

function occursAt(text: Sequence, needle: Sequence, start: number): boolean {
  // Comparing a slice is quicker than startsWith, and than reading the units one by one.
  return typeof text === 'string'
    ? text.slice(start, start + needle.length) === needle
    : bytesOccurAt(text, needle as Uint8Array, start);
}

/**
 * Scans source[from, to) and reports to `call` as a kernel does. Each unit that is skipped adds to the budget, and each
 * candidate is charged to it. The charge covers verifying the candidate, so the time stays linear.
 */
export function scanWithPrefilter(
  prefilter: Prefilter,
  budget: Budget,
  needle: Sequence,
  source: Sequence,
  from: number,
  to: number,
  shift: number,
  call: KernelCall,
): number {
  const { candidateCost, isExact } = prefilter;
  const { align, anchor } = call;
  const { length } = needle;
  const stride = call.flags & OVERLAPPING ? 1 : length;
  const stop = Math.min(to - from - length + 1, MAX_UNITS_PER_CALL);
  const text = sliceOf(source, from, from + stop + length - 1);
  const view = prefilter.needsView ? viewOf(text) : undefined;
  const maxHits = Math.min(call.maxHits, MAX_HITS);
  sharedHits ??= new Int32Array(MAX_HITS);
  const hits = sharedHits;
  const freeCredit = Math.min(Math.floor(stop * FREE_SHARE_OF_TEXT), candidateCost * MAX_FREE_CANDIDATES);
  let credit = Math.max(budget.credit, freeCredit, candidateCost * MIN_FREE_CANDIDATES);

  let hitCount = 0;
  let next = 0;
  if (candidateCost === 0 && align === 1 << shift) {
    // The host searches for the whole needle. Only a loop as bare as a user's own keeps level with that.
    while (hitCount < maxHits) {
      const start = (text as string).indexOf(needle as string, next);
      if (start < 0) break;
      hits[hitCount++] = (start + length) << shift;
      next = start + stride;
    }
    if (hitCount < maxHits) next = Math.max(next, stop);
  }
  while (next < stop && hitCount < maxHits && credit >= 0) {
    const start = Math.min(prefilter.nextCandidate(text, next, view), stop);
    credit = Math.min(credit + start - next, candidateCost * MAX_SAVED_CANDIDATES);
    next = start;
    if (start === stop) break;
    credit -= candidateCost;
    const isMatch =
      (align === 1 || ((start << shift) - anchor) % align === 0) && (isExact || occursAt(text, needle, start));
    if (isMatch) hits[hitCount++] = (start + length) << shift;
    next += isMatch ? stride : 1;
  }
  budget.credit = credit;
  call.hits = hits;
  call.consumed = next << shift;
  return hitCount;
}
