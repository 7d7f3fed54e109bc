// Decides what searches each stretch of text for one needle. The kernel is the quickest at comparing, but the text has to be
// copied to it first, and a prefilter in JavaScript can spare that. The first case that applies wins:
//
// | Case                                          | Searched by                  | Why                                            |
// | --------------------------------------------- | ---------------------------- | ---------------------------------------------- |
// | `indexOf` with a match nearby                 | near-search.ts               | Setting up a scan would take longer.           |
// | A set, `ignoreCase` or `backend: 'wasm'`      | The kernel                   | The host cannot do it, or is not to.           |
// | Bytes from `allocate`, or a short text        | The kernel                   | There is no copy, or too little to spare.      |
// | A unit of the needle is rare in the text      | The host, from that unit on  | It finds one unit as fast as memory is read.   |
// | A long needle, in a string or on the fallback | Sampling                     | Most of the text is never read.                |
// | A string where there is no Buffer: a browser  | The host, for the needle     | Copying a string is slow there.                |
// | Anything else                                 | The kernel                   | Vectors test several units at once.            |
//
// It goes by the needle, the kind of haystack and counts of units, and begins afresh for each search. So the same call always
// runs the same code. A prefilter that meets too many candidates rests for a while, which keeps the time linear.
import { NativeBuffer } from '../common/node-buffer';
import { type Sequence, sliceOf } from '../common/text';
import type { KernelCall, NeedleKernel } from '../engine/types';
import { Budget, HostPrefilter, hostIndexOf, MAX_HOST_NEEDLE, type Prefilter, SamplingPrefilter } from './prefilters';

/** Where a copy is quick, the kernel scans this much in about the time that it takes to choose anything else. */
const MIN_TEXT_UNITS = 4096;
/** A choice holds for this many units, and as many more needle lengths, since each stretch reads one past its end. */
const STRETCH_UNITS = 1024 * 1024;
const STRETCH_NEEDLE_LENGTHS = 4;

/** Sampling wins from this length on: against the core, and against anything slower. */
const MIN_SAMPLED_NEEDLE = { core: 256, slower: 64 };
/** Less text than this does not pay for building its table. */
const MIN_SAMPLED_TEXT = 16384;

/**
 * A unit is rare if it lies this far apart: then the host's stops take less time than the kernel would. On bytes, both
 * kernels get quicker as the needle gets longer.
 */
function rareDistanceOf(needle: Sequence, { isCore }: NeedleKernel): number {
  // There, sampling beats any but the rarest unit.
  if (!isCore && needle.length >= MIN_SAMPLED_NEEDLE.slower) return 4096;
  if (!isCore) return needle.length === 1 ? 32 : Math.min(4 + needle.length * 6, 192);
  return typeof needle === 'string' ? 256 : Math.min(1280 + needle.length * 8, 8192);
}

/** A return to JavaScript takes as long as this many of those stops. For a needle of one unit, a stop is just that. */
const STOPS_PER_CANDIDATE = 3;
/** V8 and Node leap from one occurrence of the first unit to the next only in a needle that is no longer than this. */
const LEAPING_NEEDLE = 6;
/**
 * A unit's rarity is judged in a sample that is `distances` times as long as the gap between rare units. Units come in
 * bursts, so `burst` occurrences are forgiven. The first judgement is strict and quick, since the text may be short. So are
 * all on the fallback, where the gap is so short that a lenient one would pass common units.
 */
const JUDGEMENTS = { strict: { distances: 8, burst: 2 }, lenient: { distances: 16, burst: 24 } };

/** A search begins with the needle's first unit. From here on, and ever less often, it counts a sample to find a rarer one. */
const FIRST_COUNT_AT = 32 * 1024;
const MAX_UNITS_BETWEEN_COUNTS = 8 * 1024 * 1024;
const MAX_COUNTED_UNITS = 4096;
/** Counting is slow beside a search that outruns the core. So where the unit in use seems that rare, this many only confirm it. */
const CONFIRMING_UNITS = 256;

/** What the searches for one needle share. `needle` is of the haystack's kind. */
export class Shortcuts {
  readonly rareDistance: number;
  private sampling: Prefilter | undefined;

  constructor(
    readonly needle: Sequence,
    readonly kernel: NeedleKernel,
  ) {
    this.rareDistance = rareDistanceOf(needle, kernel);
  }

  /** Undefined if the kernel does better. On bytes the core samples by itself. */
  get samplingPrefilter(): Prefilter | undefined {
    const { needle, kernel } = this;
    const least = kernel.isCore && NativeBuffer ? MIN_SAMPLED_NEEDLE.core : MIN_SAMPLED_NEEDLE.slower;
    if (needle.length >= least && (typeof needle === 'string' || !kernel.isCore))
      this.sampling ??= new SamplingPrefilter(needle);
    return this.sampling;
  }
}

/** The choices of one search. */
export class Strategy {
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

  constructor(private readonly shortcuts: Shortcuts) {}

  /** Whether a prefilter is to search text[from, to) next. If so, call `scan`; and either way `noteCovered` afterwards. */
  prefersPrefilter(text: Sequence, from: number, to: number): boolean {
    const { needle, kernel } = this.shortcuts;
    if (to - from < needle.length + (NativeBuffer ? MIN_TEXT_UNITS : 0)) return false;
    if (typeof text !== 'string' && kernel.searchesInPlace(text)) return false;
    if (this.covered >= this.nextChoiceAt) {
      this.prefilter = this.choose(text, from, to);
      this.nextChoiceAt = Math.min(this.covered + this.stretch, NativeBuffer ? this.nextCountAt : Infinity);
    }
    return this.prefilter !== undefined;
  }

  /** Does what a kernel does from state 0, on the next stretch of text[from, to). */
  scan(text: Sequence, from: number, to: number, shift: number, call: KernelCall): number {
    const { needle } = this.shortcuts;
    const prefilter = this.prefilter as Prefilter;
    const end = Math.min(to, from + this.nextChoiceAt - this.covered + needle.length * STRETCH_NEEDLE_LENGTHS);
    const hitCount = this.budget.scan(prefilter, needle, sliceOf(text, from, end), shift, call);
    if (this.budget.settleDebt()) {
      // It may have verified a few candidates in vain. A stretch of rest makes up for that.
      const until = this.covered + this.stretch;
      if (prefilter instanceof SamplingPrefilter) this.samplingRestsUntil = until;
      else this.hostRestsUntil = until;
      this.nextChoiceAt = 0;
    }
    return hitCount;
  }

  noteCovered(units: number): void {
    this.covered += units;
  }

  private get stretch(): number {
    return STRETCH_UNITS + this.shortcuts.needle.length * STRETCH_NEEDLE_LENGTHS;
  }

  private choose(text: Sequence, from: number, to: number): Prefilter | undefined {
    const { covered, shortcuts } = this;
    const { needle, kernel, rareDistance } = shortcuts;
    const isCountDue = covered >= this.nextCountAt;
    if (isCountDue) this.nextCountAt = covered + Math.min(covered * 3, MAX_UNITS_BETWEEN_COUNTS);

    const mayUseHost = covered >= this.hostRestsUntil;
    if (mayUseHost && NativeBuffer) {
      const ahead = (units: number): Sequence => sliceOf(text, from, Math.min(to, from + units));
      let isRare = this.isRareIn(ahead);
      if (isCountDue) {
        const { rareOffset } = this;
        const units =
          isRare && kernel.isCore ? CONFIRMING_UNITS : Math.min(Math.floor(covered / 64), MAX_COUNTED_UNITS);
        this.rareOffset = rarestOffset(needle, ahead(units), rareDistance, rareOffset);
        if (this.rareOffset !== rareOffset) isRare = this.isRareIn(ahead);
      }
      const stops = needle.length === 1 ? 1 : STOPS_PER_CANDIDATE;
      if (isRare) return new HostPrefilter(needle, this.rareOffset, LEAPING_NEEDLE, rareDistance * stops);
    }
    const maySample = covered + to - from >= MIN_SAMPLED_TEXT && covered >= this.samplingRestsUntil;
    if (maySample && shortcuts.samplingPrefilter) return shortcuts.samplingPrefilter;
    const isSlowToCopy = !NativeBuffer && typeof needle === 'string';
    return mayUseHost && isSlowToCopy ? new HostPrefilter(needle, 0, MAX_HOST_NEEDLE, 0) : undefined;
  }

  /** Whether the unit in use is rare in the text that lies ahead. */
  private isRareIn(ahead: (units: number) => Sequence): boolean {
    if (this.rareOffset < 0) return false;
    const { needle, kernel, rareDistance } = this.shortcuts;
    const { distances, burst } = this.covered > 0 && kernel.isCore ? JUDGEMENTS.lenient : JUDGEMENTS.strict;
    const unit = needle[this.rareOffset];
    const sample = ahead(distances * rareDistance);
    for (let seen = 0, at = hostIndexOf(sample, unit, 0); at >= 0; at = hostIndexOf(sample, unit, at + 1)) {
      if (at < (++seen - burst) * rareDistance) return false;
    }
    return true;
  }
}

function unitAt(text: Sequence, index: number): number {
  return typeof text === 'string' ? text.charCodeAt(index) : text[index];
}

/**
 * Of the needle's first units, the one at which the host would stop least often; or -1 if that is too often. A tie goes to the
 * one in use. In a string of two-byte units the host stops wherever the unit's larger byte occurs. So `Ё`, U+0401, is as
 * common as all of Cyrillic together.
 */
function rarestOffset(needle: Sequence, sample: Sequence, distance: number, inUse: number): number {
  const counts = new Array<number>(256).fill(0);
  for (let index = 0; index < sample.length; index++) {
    const unit = unitAt(sample, index);
    counts[unit & 0xff]++;
    if (unit > 0xff) counts[unit >> 8]++;
  }
  let rarest = -1;
  let least = sample.length / distance + 1;
  for (let offset = 0; offset < Math.min(needle.length, counts.length); offset++) {
    const unit = unitAt(needle, offset);
    // Past the last unit the host has nothing to compare, so it returns at every stop.
    const isLast = offset > 0 && offset === needle.length - 1;
    const count = counts[Math.max(unit & 0xff, unit >> 8)] * (isLast ? STOPS_PER_CANDIDATE : 1);
    if (count < least || (count === least && offset === inUse)) [rarest, least] = [offset, count];
  }
  return rarest;
}
