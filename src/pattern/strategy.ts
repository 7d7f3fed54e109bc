// Decides what searches each stretch of text for one needle. The kernel is the quickest at comparing, but the text has to be
// copied to it first, and a prefilter in JavaScript can spare that. A Buffer copies strings at the speed of memory. Without one,
// as in a browser, that takes longer than the host's own search does. The first case that applies wins:
//
// | Case                                           | Searched by                  | Why                                            |
// | ---------------------------------------------- | ---------------------------- | ---------------------------------------------- |
// | `backend: 'wasm'`                              | The kernel                   | The host is not to be used.                    |
// | `indexOf` with a match nearby                  | near-search.ts               | Setting up a scan would take longer.           |
// | A few short needles, in a string, no Buffer    | few-needles.ts decides       | A RegExp can leap over most of some texts.     |
// | Any other set                                  | The kernel                   | The host has nothing as quick.                 |
// | Bytes from `allocate`; a short text, if Buffer | The kernel                   | There is no copy, or too little to spare.      |
// | `ignoreCase`: a string, no Buffer or no core   | The host's RegExp            | It is done before the copy would be.           |
// | Any other `ignoreCase`                         | The kernel                   | `indexOf` cannot do it.                        |
// | A string, no Buffer, a needle under 64 units   | The host, for the needle     | It is done before the copy would be.           |
// | The same with a longer needle                  | The host, sampling or kernel | It depends on how far the host can leap.       |
// | A unit of the needle is rare in the text       | The host, from that unit on  | It finds one unit as fast as memory is read.   |
// | A long needle, in a string or on the fallback  | Sampling                     | Most of the text is never read.                |
// | Anything else                                  | The kernel                   | Vectors test several units at once.            |
//
// It goes by the needle, the kind of haystack and counts of units, and begins afresh for each search. So the same call always
// runs the same code. A prefilter that meets too many candidates rests for a while, which keeps the time linear. That also gives
// the core a needle that matches every few units, where each return from the host would take longer than the copy.
import { NativeBuffer } from '../common/node-buffer';
import { type Sequence, sliceOf } from '../common/text';
import type { KernelCall, NeedleKernel } from '../engine/types';
import {
  Budget,
  canGoUnsliced,
  HostPrefilter,
  hostIndexOf,
  lengthSafeForHost,
  type Prefilter,
  SamplingPrefilter,
} from './prefilters';
import { CaselessPrefilter } from './regexp-search';

/** Where a copy is quick, the kernel scans this much in about the time that it takes to choose anything else. */
export const MIN_TEXT_UNITS = 4096;
/** A choice holds for this many units, and as many more needle lengths, since each stretch reads one past its end. */
export const STRETCH_UNITS = 1024 * 1024;
const STRETCH_NEEDLE_LENGTHS = 4;

/** Without a Buffer, the core gets through this many units of a string in the time that one call of the host takes. */
const UNITS_COPIED_PER_CALL = 20;

/** Sampling wins from this length on: against the core, and against anything slower. */
const MIN_SAMPLED_NEEDLE = { core: 256, slower: 64 };
/** In a browser, a sample takes as long as this many of the leaps that the host makes in its own search for a long needle. */
const LEAPS_PER_SAMPLE = 16;
/** With shorter leaps than this, as in DNA, even the copy is quicker. */
const MIN_LEAP = 8;
const LEAP_SAMPLE_UNITS = 64;
/** The host works its leaps out from this much of a needle's end. */
const MAX_LEAP = 250;
/** Less text than this does not pay for building its table. */
const MIN_SAMPLED_TEXT = 16384;

/**
 * A unit is rare if it lies this far apart: then the host's stops take less time than the kernel would. On bytes, both
 * kernels get quicker as the needle gets longer. A string `isWide` if it has to be copied at two bytes a unit.
 */
function rareDistanceOf(needle: Sequence, { isCore }: NeedleKernel, isWide: boolean): number {
  // There, sampling beats any but the rarest unit.
  if (!isCore && needle.length >= MIN_SAMPLED_NEEDLE.slower) return 4096;
  if (!isCore) return needle.length === 1 ? 32 : Math.min(4 + needle.length * 6, 192);
  if (typeof needle === 'string') return isWide ? 160 : 256;
  return Math.min(1280 + needle.length * 8, 8192);
}

/** A return to JavaScript takes as long as this many of those stops. For a needle of one unit, a stop is just that. */
const STOPS_PER_CANDIDATE = 3;
/** V8 and Node leap from one occurrence of the first unit to the next only in a needle that is no longer than this. */
const LEAPING_NEEDLE = 6;
/**
 * A unit's rarity is judged in a sample that is `distances` times as long as the gap between rare units. Units come in
 * bursts, so `burst` occurrences are forgiven. In a short text the judgement is strict and quick. So are
 * all on the fallback, where the gap is so short that a lenient one would pass common units.
 */
const JUDGEMENTS = { strict: { distances: 8, burst: 2 }, lenient: { distances: 16, burst: 24 } };

/** A search begins with the needle's first unit. From here on, and ever less often, it counts a sample to find a rarer one. */
const FIRST_COUNT_AT = 32 * 1024;
const MAX_UNITS_BETWEEN_COUNTS = 8 * 1024 * 1024;
const MAX_COUNTED_UNITS = 4096;
/** Counting is slow beside a search that outruns the core. So where the unit in use seems that rare, this many only confirm it. */
const CONFIRMING_UNITS = 256;
const MAX_RARE_OFFSET = 256;

/** What the searches for one needle share. `needle` is of the haystack's kind. */
export class Shortcuts {
  private sampling: SamplingPrefilter | undefined;
  private whole: Prefilter | undefined;
  private caseless: CaselessPrefilter | undefined;

  constructor(
    readonly needle: Sequence,
    private readonly plan: { readonly kernel: NeedleKernel },
    readonly ignoresCase: boolean,
  ) {}

  get kernel(): NeedleKernel {
    return this.plan.kernel;
  }

  /** For a string that is slow to copy: what a call of the host takes, in units. The fallback is never quicker than the host. */
  private get callCost(): number {
    return this.kernel.isCore ? UNITS_COPIED_PER_CALL : 0;
  }

  /** For such a string, the host's search for as much of the needle as it can be given. */
  get wholePrefilter(): Prefilter {
    this.whole ??= new HostPrefilter(this.needle, 0, lengthSafeForHost(this.needle as string), this.callCost);
    return this.whole;
  }

  get caselessPrefilter(): CaselessPrefilter | undefined {
    if (this.ignoresCase) this.caseless ??= new CaselessPrefilter(this.needle as string, this.callCost);
    return this.caseless;
  }

  /** Undefined if the kernel does better. On bytes the core samples by itself. */
  get samplingPrefilter(): SamplingPrefilter | undefined {
    const { needle, kernel } = this;
    const least = kernel.isCore && NativeBuffer ? MIN_SAMPLED_NEEDLE.core : MIN_SAMPLED_NEEDLE.slower;
    if (needle.length >= least && (typeof needle === 'string' || !kernel.isCore))
      this.sampling ??= new SamplingPrefilter(needle);
    return this.sampling;
  }
}

/** The choices of one search, between its kernel and a prefilter. */
export interface Strategy {
  /** Whether a prefilter is to search text[from, to) next. If so, call `scan`; and either way `noteCovered` afterwards. */
  prefersPrefilter(text: Sequence, from: number, to: number): boolean;
  /** Does what a kernel does from state 0, on the next stretch of text[from, to). */
  scan(text: Sequence, from: number, to: number, shift: number, call: KernelCall): number;
  /** `call` is the one that covered them. */
  noteCovered(units: number, call: KernelCall): void;
}

export class NeedleStrategy implements Strategy {
  private readonly budget = new Budget();
  private prefilter: Prefilter | undefined;
  /** Where in the needle its rarest unit is; -1 if none seems rare. */
  private rareOffset = 0;
  // The units that have been searched, and how many there must be before each thing is done again.
  private covered = 0;
  private nextChoiceAt = 0;
  private nextCountAt: number = FIRST_COUNT_AT;
  private samplingRestsUntil = 0;
  private hostRestsUntil = 0;

  constructor(
    private readonly shortcuts: Shortcuts,
    private isWide: boolean,
  ) {}

  prefersPrefilter(text: Sequence, from: number, to: number): boolean {
    const { needle } = this.shortcuts;
    if (to - from < needle.length + (NativeBuffer ? MIN_TEXT_UNITS : 0)) return false;
    if (typeof text !== 'string' && this.shortcuts.kernel.searchesInPlace(text)) return false;
    if (this.covered >= this.nextChoiceAt) {
      this.prefilter = this.choose(text, from, to);
      this.nextChoiceAt = Math.min(this.covered + this.stretch, NativeBuffer ? this.nextCountAt : Infinity);
    }
    return this.prefilter !== undefined;
  }

  scan(text: Sequence, from: number, to: number, shift: number, call: KernelCall): number {
    const { needle } = this.shortcuts;
    const prefilter = this.prefilter as Prefilter;
    const end = Math.min(to, from + this.nextChoiceAt - this.covered + needle.length * STRETCH_NEEDLE_LENGTHS);
    // Where the copy is slow, only the budget can end the host's turn, so there is no need to come back after each stretch.
    const hitCount =
      !NativeBuffer && prefilter.isExact && canGoUnsliced(text, to)
        ? this.budget.scan(prefilter, needle, text, from, shift, call)
        : this.budget.scan(prefilter, needle, sliceOf(text, from, end), 0, shift, call);
    if (this.budget.settleDebt()) {
      // It may have verified a few candidates in vain. A stretch of rest makes up for that.
      const until = this.covered + (call.consumed >> shift) + this.stretch;
      if (prefilter instanceof SamplingPrefilter) this.samplingRestsUntil = until;
      else this.hostRestsUntil = until;
      this.nextChoiceAt = 0;
    }
    return hitCount;
  }

  noteCovered(units: number, call: KernelCall): void {
    this.covered += units;
    this.isWide ||= call.isWide;
  }

  private get rareDistance(): number {
    return rareDistanceOf(this.shortcuts.needle, this.shortcuts.kernel, this.isWide);
  }

  private get stretch(): number {
    return STRETCH_UNITS + this.shortcuts.needle.length * STRETCH_NEEDLE_LENGTHS;
  }

  private choose(text: Sequence, from: number, to: number): Prefilter | undefined {
    const { covered, shortcuts, rareDistance } = this;
    const { needle, kernel } = shortcuts;
    const isCountDue = covered >= this.nextCountAt;
    if (isCountDue) this.nextCountAt = covered + Math.min(covered * 3, MAX_UNITS_BETWEEN_COUNTS);

    const mayUseHost = covered >= this.hostRestsUntil;
    if (shortcuts.ignoresCase) return mayUseHost ? shortcuts.caselessPrefilter : undefined;
    if (mayUseHost && NativeBuffer) {
      const ahead = (units: number): Sequence => sliceOf(text, from, Math.min(to, from + units));
      const isLenient = kernel.isCore && covered + to - from > FIRST_COUNT_AT;
      let seen = this.occurrencesIfRare(this.rareOffset, ahead, isLenient);
      if (isCountDue) {
        const units =
          seen < Infinity && kernel.isCore ? CONFIRMING_UNITS : Math.min(Math.floor(covered / 64), MAX_COUNTED_UNITS);
        const stopsAt = stopCounterFor(needle, ahead(units));
        const mostStops = units / rareDistance + 1;
        // Its occurrences do not show the stops that a unit owes to others, so this count overrules them if it is far higher.
        if (seen < Infinity && stopsAt(this.rareOffset) > mostStops * 3) seen = Infinity;
        const offset = rarestOffset(needle, stopsAt, mostStops, this.rareOffset);
        const rival = offset === this.rareOffset ? seen : this.occurrencesIfRare(offset, ahead, isLenient);
        // So small a count is often wrong. A unit that is rare gives way only to one that proves at least as rare.
        if (rival <= seen) [this.rareOffset, seen] = [offset, rival];
      }
      const stops = needle.length === 1 ? 1 : STOPS_PER_CANDIDATE;
      if (seen < Infinity) return new HostPrefilter(needle, this.rareOffset, LEAPING_NEEDLE, rareDistance * stops);
    }
    const maySample = covered + to - from >= MIN_SAMPLED_TEXT && covered >= this.samplingRestsUntil;
    const sampling = maySample ? shortcuts.samplingPrefilter : undefined;
    if (!mayUseHost || NativeBuffer || typeof needle !== 'string') return sampling;
    if (!shortcuts.samplingPrefilter) return shortcuts.wholePrefilter;
    const leap = leapOf(needle, sliceOf(text, from, from + LEAP_SAMPLE_UNITS));
    if (sampling && leap * LEAPS_PER_SAMPLE < sampling.stride) return sampling;
    return leap < MIN_LEAP && kernel.isCore ? undefined : shortcuts.wholePrefilter;
  }

  /** How often the needle's unit at `offset` occurs in a sample of the text that lies ahead; or Infinity if it is not rare there. */
  private occurrencesIfRare(offset: number, ahead: (units: number) => Sequence, isLenient: boolean): number {
    if (offset < 0) return Infinity;
    const { rareDistance } = this;
    const { distances, burst } = isLenient ? JUDGEMENTS.lenient : JUDGEMENTS.strict;
    const unit = this.shortcuts.needle[offset];
    const sample = ahead(distances * rareDistance);
    let seen = 0;
    for (let at = hostIndexOf(sample, unit, 0); at >= 0; at = hostIndexOf(sample, unit, at + 1)) {
      if (at < (++seen - burst) * rareDistance) return Infinity;
    }
    return seen;
  }
}

/** How far the host leaps on average in text like the sample. As in Horspool's search, that is to a unit's last place in the needle. */
function leapOf(needle: string, sample: Sequence): number {
  const ending = needle.slice(-MAX_LEAP);
  let total = 0;
  for (let index = 0; index < sample.length; index++)
    total += ending.length - ending.lastIndexOf(sample[index] as string);
  return total / sample.length;
}

function unitAt(text: Sequence, index: number): number {
  return typeof text === 'string' ? text.charCodeAt(index) : text[index];
}

/**
 * Gives a function that says how often the host would stop in the sample, for the needle's unit at an offset. In a string of
 * two-byte units it stops wherever the unit's larger byte occurs. So `Ё`, U+0401, is as common as all of Cyrillic together.
 */
function stopCounterFor(needle: Sequence, sample: Sequence): (offset: number) => number {
  const counts = new Array<number>(256).fill(0);
  for (let index = 0; index < sample.length; index++) {
    const unit = unitAt(sample, index);
    counts[unit & 0xff]++;
    if (unit > 0xff) counts[unit >> 8]++;
  }
  return (offset): number => {
    const unit = unitAt(needle, offset);
    // Past the last unit the host has nothing to compare, so it returns at every stop.
    const isLast = offset > 0 && offset === needle.length - 1;
    return counts[Math.max(unit & 0xff, unit >> 8)] * (isLast ? STOPS_PER_CANDIDATE : 1);
  };
}

/** Of the needle's first units, the one with the fewest stops; or -1 if none has under `mostStops`. A tie goes to the one in use. */
function rarestOffset(needle: Sequence, stopsAt: (offset: number) => number, mostStops: number, inUse: number): number {
  let rarest = -1;
  let least = mostStops;
  for (let offset = 0; offset < Math.min(needle.length, MAX_RARE_OFFSET); offset++) {
    const count = stopsAt(offset);
    if (count < least || (count === least && offset === inUse)) [rarest, least] = [offset, count];
  }
  return rarest;
}
