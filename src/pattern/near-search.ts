// Looks for a match so near that setting up a scan would take longer than the search. `indexOf` is often called in a loop,
// or on a short haystack, where that is the usual case.

import { NativeBuffer } from '../common/node-buffer';
import type { Sequence } from '../common/text';
import type { NeedleKernel } from '../engine/types';
import { hostIndexOf, MAX_HOST_NEEDLE, occursAt } from './prefilters';
import type { Shortcuts } from './strategy';

/** Buffer#indexOf returns wrong offsets in a haystack of this size or more. */
const MAX_HOST_HAYSTACK = 2 ** 31;

/** Up to this size, the kernel searches a whole haystack in less time than it takes to call the host. */
const TINY_BYTES = 128;
/** Up to this size, a haystack goes to the kernel in one call. */
const SMALL_BYTES = 8192;
/** In a larger haystack the kernel tries this much first. It also takes about as long as one call of the host. */
const FIRST_TRY_BYTES = 1024;
/** A byte that occurs more often than once in this many is common. */
const COMMON_BYTE_DISTANCE = 160;
/** The host searches this many units of a string in the time that it takes to set up a scan. */
const NEAR_UNITS = 2048;
/** After the needle's first byte has proved common, this many calls of `indexOf` do not look for it. */
const CALLS_PER_REST = 32;

export class NearSearch {
  /** After it has given up: the offset before which it has ruled a match out. */
  resumeAt = 0;
  /** What `firstInBytes` may do with this needle. It is worked out once, since a call may take only 30 ns. */
  private readonly inBytes: 'none' | 'kernel' | 'byte' | 'any';
  private callsToRest = 0;
  /** Only for bytes. A short string is searched by the host alone, and must not make the core compile. */
  private readonly kernel!: NeedleKernel;

  /** `needle` is of the haystack's kind. Without `shortcuts`, only the kernel is used. */
  constructor(
    private readonly needle: Sequence,
    plan: { readonly kernel: NeedleKernel },
    unitBytes: number,
    private readonly shortcuts: Shortcuts | undefined,
  ) {
    const { length } = needle;
    if (typeof needle !== 'string') this.kernel = plan.kernel;
    if (length === 0 || length >= FIRST_TRY_BYTES || unitBytes > 1) this.inBytes = 'none';
    else if (!shortcuts || !NativeBuffer || length > MAX_HOST_NEEDLE) this.inBytes = 'kernel';
    else this.inBytes = length === 1 ? 'byte' : 'any';
  }

  /**
   * The first match at or after `from`, or -1 if there is none; or undefined if none is near, and a scan must go on from
   * `resumeAt`.
   */
  firstInString(text: string, from: number): number | undefined {
    const needle = this.needle as string;
    if (!this.shortcuts || needle.length > MAX_HOST_NEEDLE) return this.giveUpAt(from);
    const { caselessPrefilter } = this.shortcuts;
    if (caselessPrefilter) {
      const index = caselessPrefilter.nextCandidate(text, from);
      if (index >= 0) caselessPrefilter.forgetText();
      return index;
    }
    // Without a Buffer, strings are slow to copy, and the host is the better choice at any distance.
    if (!NativeBuffer || text.length - from <= NEAR_UNITS) return text.indexOf(needle, from);
    const index = text.slice(from, from + NEAR_UNITS).indexOf(needle);
    return index >= 0 ? from + index : this.giveUpAt(from + NEAR_UNITS - needle.length + 1);
  }

  /** As `firstInString`, in bytes. */
  firstInBytes(text: Uint8Array, from: number): number | undefined {
    const { inBytes } = this;
    const end = text.length;
    if (inBytes === 'none') return this.giveUpAt(from);
    if (end <= TINY_BYTES) return this.kernel.first(text, from, end);
    if (inBytes === 'kernel' || end >= MAX_HOST_HAYSTACK) return this.firstByKernel(text, from);
    if (inBytes === 'byte') return hostIndexOf(text, (this.needle as Uint8Array)[0], from);
    return this.firstByFirstByte(text, from);
  }

  private firstByFirstByte(text: Uint8Array, from: number): number | undefined {
    const needle = this.needle as Uint8Array;
    if (this.callsToRest > 0) {
      this.callsToRest--;
      return this.firstByKernel(text, from);
    }
    for (let next = from, falseCandidates = 0; ; falseCandidates++) {
      const candidate = hostIndexOf(text, needle[0], next);
      if (candidate < 0 || occursAt(text, needle, candidate)) return candidate;
      next = candidate + 1;
      // The first false candidate is free. After it, keep calling the host only while each call skips FIRST_TRY_BYTES.
      if (next - from >= falseCandidates * FIRST_TRY_BYTES) continue;
      if (next - from < (falseCandidates + 1) * COMMON_BYTE_DISTANCE) this.callsToRest = CALLS_PER_REST;
      return this.firstByKernel(text, next);
    }
  }

  private firstByKernel(text: Uint8Array, from: number): number | undefined {
    const end = text.length;
    const firstEnd = end <= SMALL_BYTES && from === 0 ? end : Math.min(end, from + FIRST_TRY_BYTES);
    const index = this.kernel.first(text, from, firstEnd);
    if (index >= 0 || firstEnd === end) return index;
    const rest = firstEnd - this.needle.length + 1;
    return end - from <= SMALL_BYTES ? this.kernel.first(text, rest, end) : this.giveUpAt(rest);
  }

  private giveUpAt(offset: number): undefined {
    this.resumeAt = offset;
  }
}
