import { NativeBuffer } from '../../engine/node-buffer';
import type { Kernel, Text } from '../../engine/types';
import type { Scan } from '../scan';
import { sliceOf } from '../text';
import { GramSeeker, MIN_SAMPLED_LENGTH, viewOf } from './gram-seeker';
import { HostSeeker } from './host-seeker';

/** A way to find the next place where a needle may start, without copying the text. */
export interface Seeker {
  /** The distance that each candidate must gain to have been worth it. */
  readonly toll: number;
  /** Whether every candidate is a match. */
  readonly isExact: boolean;
  /** Whether it also beats the core on text that needs no copy. */
  readonly beatsResident: boolean;
  readonly minDistance: number;
  /** The first candidate at or after `from`, or the text's length. */
  seek(text: Text, from: number, view: DataView | undefined): number;
  /** Called when candidates have come too thick. */
  rethink?(): void;
}

/** How many candidates may come close together, at first and after a long gap, before the kernel takes over. */
const OPENING_TOLLS = 4;
/** Rare bytes come in bursts, so a long text, where the stakes are higher, is given more of a chance. */
const OPENING_SHARE = 256;
const MAX_OPENING_TOLLS = 32;
const SAVED_TOLLS = 256;
/** How long the kernel then runs. This also pays for the partial match that the next leap steps back over. */
const REST_TOLLS = 1024;
/** Far below 2 GiB, past which Buffer#indexOf returns wrong offsets. */
const MAX_LEAP = 2 ** 27;
const MAX_HITS = 1024;

let hits: Int32Array | undefined;

/**
 * Crosses text from candidate to candidate, for as long as they lie far enough apart to beat the kernel. Each pays a
 * toll out of the distance gained. The toll covers verifying it, so the bound stays linear.
 */
export class Leaper {
  private readonly needle: Text;
  private readonly seekers: Seeker[] = [];
  private turn = 0;

  constructor(needle: Text) {
    this.needle = needle;
    if (needle.length >= MIN_SAMPLED_LENGTH) this.seekers.push(new GramSeeker(needle));
    if (NativeBuffer || typeof needle === 'string') this.seekers.push(new HostSeeker(needle));
  }

  seekerFor(text: Text, distance: number, kernel: Kernel): Seeker | undefined {
    const { seekers } = this;
    for (let tried = 0; tried < seekers.length; tried++) {
      const seeker = seekers[(this.turn + tried) % seekers.length];
      if (distance < seeker.minDistance) continue;
      if (seeker.beatsResident || typeof text === 'string' || !kernel.isResident(text)) return seeker;
    }
    return undefined;
  }

  /** Searches on from `scan.position`, as a kernel would from state 0. */
  leap(seeker: Seeker, scan: Scan, shift: number): number {
    const { needle } = this;
    const { toll, isExact } = seeker;
    const { position, overlapping, align, anchor } = scan;
    const { length } = needle;
    const starts = Math.min(scan.end - position - length + 1, MAX_LEAP);
    const text = sliceOf(scan.text, position, position + starts + length - 1);
    const view = seeker instanceof GramSeeker ? viewOf(text) : undefined;
    const room = Math.min(scan.room, MAX_HITS);
    hits ??= new Int32Array(MAX_HITS);
    let credit = Math.max(
      scan.leapCredit,
      toll * OPENING_TOLLS,
      Math.min(starts / OPENING_SHARE, toll * MAX_OPENING_TOLLS),
    );
    let found = 0;
    let next = 0;
    if (toll === 0 && align === 1 << shift) {
      // The host has the whole needle, and only a loop as bare as its callers' own keeps level with them.
      while (found < room) {
        const start = (text as string).indexOf(needle as string, next);
        if (start < 0) break;
        hits[found++] = (start + length) << shift;
        next = start + (overlapping ? 1 : length);
      }
      if (found < room) next = Math.max(next, starts);
    }
    while (next < starts && found < room && credit >= 0) {
      const start = Math.min(seeker.seek(text, next, view), starts);
      credit = Math.min(credit + start - next, toll * SAVED_TOLLS);
      next = start;
      if (start === starts) break;
      credit -= toll;
      next++;
      if ((align === 1 || ((start << shift) - anchor) % align === 0) && (isExact || standsAt(text, needle, start))) {
        hits[found++] = (start + length) << shift;
        if (!overlapping) next = start + length;
      }
    }
    if (credit < 0) {
      seeker.rethink?.();
      this.turn = (this.turn + 1) % this.seekers.length;
      scan.untilLeap = toll * REST_TOLLS;
    }
    scan.leapCredit = credit;
    scan.hits = hits;
    scan.consumed = next << shift;
    return found;
  }
}

export function bytesStandAt(text: Uint8Array, needle: Uint8Array, start: number): boolean {
  let agreed = 0;
  while (agreed < needle.length && text[start + agreed] === needle[agreed]) agreed++;
  return agreed === needle.length;
}

function standsAt(text: Text, needle: Text, start: number): boolean {
  // Comparing a slice is quicker than startsWith, and than reading the units one by one.
  return typeof text === 'string'
    ? text.slice(start, start + needle.length) === needle
    : bytesStandAt(text, needle as Uint8Array, start);
}
