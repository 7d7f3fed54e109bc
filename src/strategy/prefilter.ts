// Scans text in JavaScript, jumping from one candidate to the next, so that none of it is copied to the kernel.

import { OVERLAPPING } from '../../assembly/layout';
import { type Sequence, sliceOf } from '../common/text';
import type { KernelCall } from '../engine/types';

/** A quick way to find candidates: the places where a needle may start. */
export interface Prefilter {
  /** What each candidate is charged, in units of text. It covers verifying the candidate, so that the time stays linear. */
  readonly candidateCost: number;
  /** Whether every candidate is a match. */
  readonly isExact: boolean;
  /** The units that it has skipped, less the cost of its candidates. It gives up when that is too far below zero. */
  credit: number;
  /** The first candidate at or after `from`, or the text's length. For bytes, `view` is a view of the text. */
  nextCandidate(text: Sequence, from: number, view: DataView | undefined): number;
  /** Whether `nextCandidate` needs its `view`. */
  readonly needsView: boolean;
  /** Called before each trial, with the milliseconds that the leader takes for a unit, or 0 where there is no clock. */
  prepareTrial?(text: Sequence, from: number, paceToBeat: number): void;
}

/** Rare units come in bursts, so a prefilter may owe this much: the cost of some candidates, unless the needle is very long. */
const MAX_DEBT = 8192;
/** The most candidates that credit can be saved up for. */
const MAX_SAVED_CANDIDATES = 256;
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

export function isOverdrawn({ credit }: Prefilter): boolean {
  return credit < -MAX_DEBT;
}

/** Scans source[from, to) and reports to `call` as a kernel does. It stops early if the prefilter is overdrawn. */
export function scanWithPrefilter(
  prefilter: Prefilter,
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
  const stop = to - from - length + 1;
  const text = sliceOf(source, from, to);
  const view = prefilter.needsView ? viewOf(text) : undefined;
  const maxHits = Math.min(call.maxHits, MAX_HITS);
  sharedHits ??= new Int32Array(MAX_HITS);
  const hits = sharedHits;
  let { credit } = prefilter;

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
  prefilter.credit = credit;
  call.hits = hits;
  call.consumed = next << shift;
  return hitCount;
}
