// Decides, for one needle, whether some text is searched by the kernel or by something that avoids copying it there.
// "The host" is the JavaScript runtime, with its own `indexOf`. The strategies, and when each wins:
//
// 1. The kernel. It wins on most text. Sets, `ignoreCase` and `backend: 'wasm'` never use anything else.
// 2. The host, for the whole needle, in a string. It wins when the match is so near that setting up a scan takes longer
//    than the search, and wherever strings are slow to copy, as they are in browsers.
// 3. The host, for one unit of the needle (host-prefilter.ts). It wins when that unit is rare in the text, since the host
//    finds a single byte as fast as memory can be read.
// 4. Sampling (sampling-prefilter.ts). It wins for long needles, since most of the text is then never read; above
//    all in browsers and on the JavaScript backend.
//
// Whether candidates are rare shows only while searching. So the last two have a Budget, and are used only while they
// have saved more than they have cost. That also keeps the time linear.

import { NativeBuffer } from '../common/node-buffer';
import type { Sequence } from '../common/text';
import type { KernelCall, NeedleKernel } from '../engine/types';
import { Budget } from './budget';
import { HostPrefilter, hostIndexOf, MAX_HOST_HAYSTACK, MAX_HOST_NEEDLE } from './host-prefilter';
import { bytesOccurAt, type Prefilter, scanWithPrefilter } from './prefilter';
import { SamplingPrefilter } from './sampling-prefilter';

/** `Buffer#indexOf` is the only native search for bytes. */
const HOST_SEARCHES_BYTES = NativeBuffer !== undefined;
/** `Buffer#latin1Write` is the only way to copy a string at the speed of memory. */
const HOST_COPIES_STRINGS_QUICKLY = NativeBuffer !== undefined;

/** From this length on, sampling a text is quicker than copying it. */
const MIN_SAMPLED_NEEDLE = 64;
/**
 * After a prefilter has run out of budget, the kernel scans this much text, and this many needle lengths more. That keeps
 * the next trial, which may verify a few dozen candidates in vain, to a small share of the time.
 */
const REST_UNITS = 256 * 1024;
const REST_NEEDLE_LENGTHS = 1024;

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

export class Strategy {
  /** After a near search has given up: the offset before which it has ruled a match out. */
  resumeAt = 0;
  /** What `firstNearInBytes` may do with this needle. It is worked out once, since a call may take only 30 ns. */
  private readonly nearSearch: 'none' | 'kernel' | 'byte' | 'any';
  /** Made on first use, since a needle that only meets short haystacks never needs them. */
  private prefilters: Prefilter[] | undefined;
  private readonly prefilterBudget = new Budget();
  private readonly firstByteBudget = new Budget();

  /** `needle` is of the haystack's kind. Without `mayUseHost`, only the kernel is used. */
  constructor(
    private readonly needle: Sequence,
    private readonly kernel: NeedleKernel,
    unitBytes: number,
    private readonly mayUseHost: boolean,
  ) {
    const { length } = needle;
    if (length === 0 || length >= FIRST_TRY_BYTES || unitBytes > 1) this.nearSearch = 'none';
    else if (!mayUseHost || !HOST_SEARCHES_BYTES || length > MAX_HOST_NEEDLE) this.nearSearch = 'kernel';
    else this.nearSearch = length === 1 ? 'byte' : 'any';
  }

  /** The prefilter to scan the next `distance` units of this text with, or undefined if the kernel should scan them. */
  choosePrefilter(text: Sequence, distance: number): Prefilter | undefined {
    if (!this.mayUseHost || !this.prefilterBudget.hasCredit) return undefined;
    this.prefilters ??= this.createPrefilters();
    for (const prefilter of this.prefilters) {
      if (distance < prefilter.minDistance) continue;
      if (prefilter.beatsKernelInPlace || typeof text === 'string' || !this.kernel.searchesInPlace(text)) {
        return prefilter;
      }
    }
    return undefined;
  }

  /** Does what a kernel does from state 0, but stops early if the prefilter's candidates come too close together. */
  scanWith(prefilter: Prefilter, text: Sequence, from: number, to: number, shift: number, call: KernelCall): number {
    const budget = this.prefilterBudget;
    const hitCount = scanWithPrefilter(prefilter, budget, this.needle, text, from, to, shift, call);
    if (!budget.hasCredit) {
      budget.credit = -REST_UNITS - this.needle.length * REST_NEEDLE_LENGTHS;
      prefilter.tryAnotherUnit?.();
      this.prefilters?.reverse();
    }
    return hitCount;
  }

  noteKernelScanned(units: number): void {
    this.prefilterBudget.repay(units);
  }

  /**
   * The first match at or after `from`, or -1 if there is none; or undefined if none is near, and a scan must go on from
   * `resumeAt`. `indexOf` is often called in a loop, where setting up a scan would take longer than the search.
   */
  firstNearInString(text: string, from: number): number | undefined {
    const needle = this.needle as string;
    if (!this.mayUseHost || needle.length > MAX_HOST_NEEDLE) return this.giveUpAt(from);
    if (!HOST_COPIES_STRINGS_QUICKLY || text.length - from <= NEAR_UNITS) return text.indexOf(needle, from);
    const index = text.slice(from, from + NEAR_UNITS).indexOf(needle);
    return index >= 0 ? from + index : this.giveUpAt(from + NEAR_UNITS - needle.length + 1);
  }

  /** As `firstNearInString`, in bytes. */
  firstNearInBytes(text: Uint8Array, from: number): number | undefined {
    const { nearSearch } = this;
    const end = text.length;
    if (nearSearch === 'none') return this.giveUpAt(from);
    if (end <= TINY_BYTES) return this.kernel.first(text, from, end);
    if (nearSearch === 'kernel' || end >= MAX_HOST_HAYSTACK) return this.firstByKernel(text, from);
    if (nearSearch === 'byte') return hostIndexOf(text, (this.needle as Uint8Array)[0], from);
    return this.firstByFirstByte(text, from);
  }

  private firstByFirstByte(text: Uint8Array, from: number): number | undefined {
    const needle = this.needle as Uint8Array;
    const budget = this.firstByteBudget;
    if (!budget.hasCredit) {
      budget.repay(1);
      return this.firstByKernel(text, from);
    }
    for (let next = from, falseCandidates = 0; ; falseCandidates++) {
      const candidate = hostIndexOf(text, needle[0], next);
      if (candidate < 0 || bytesOccurAt(text, needle, candidate)) return candidate;
      next = candidate + 1;
      // The first false candidate is free. After it, keep calling the host only while each call skips FIRST_TRY_BYTES.
      if (next - from >= falseCandidates * FIRST_TRY_BYTES) continue;
      if (next - from < (falseCandidates + 1) * COMMON_BYTE_DISTANCE) budget.credit = -CALLS_PER_REST;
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

  private createPrefilters(): Prefilter[] {
    const { needle } = this;
    const isString = typeof needle === 'string';
    const prefilters: Prefilter[] = [];
    const isCopyQuick = isString ? HOST_COPIES_STRINGS_QUICKLY : HOST_SEARCHES_BYTES;
    if (needle.length >= MIN_SAMPLED_NEEDLE) prefilters.push(new SamplingPrefilter(needle, isCopyQuick));
    if (isString || HOST_SEARCHES_BYTES)
      prefilters.push(new HostPrefilter(needle, isCopyQuick, this.kernel.relativeSpeed));
    return prefilters;
  }
}
