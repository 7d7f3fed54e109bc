// Decides, for one needle, whether some text is searched by the kernel or by something that avoids copying it there.
// "The host" is the JavaScript runtime, with its own `indexOf`. The ways, and when each wins:
//
// 1. Sampling (sampling-prefilter.ts). It wins for long needles, since most of the text is then never read.
// 2. The host, for one unit of the needle (host-prefilter.ts). It wins when that unit is rare in the text.
// 3. The kernel. It wins on most text. Sets, `ignoreCase`, `backend: 'wasm'` and `allocate`d bytes never use anything else.
// 4. The host, for the whole needle. It wins when the first unit is fairly rare, since it checks each candidate without
//    returning to JavaScript; and in browsers, where strings are slow to copy.
//
// Which is the case depends on the text, on how the host holds it, and on the machine. So nothing is predicted: the ways
// are timed against each other (race.ts). The linear bound does not rest on that, since a prefilter gives up by itself
// when it has too many candidates to verify.

import { preciseNow } from '../common/clock';
import { NativeBuffer } from '../common/node-buffer';
import type { Sequence } from '../common/text';
import type { KernelCall, NeedleKernel } from '../engine/types';
import { RareUnitPrefilter, WholeNeedlePrefilter } from './host-prefilter';
import { isOverdrawn, type Prefilter, scanWithPrefilter } from './prefilter';
import { Race } from './race';
import { SamplingPrefilter } from './sampling-prefilter';

/** From this length on, sampling a text can be quicker than copying it. */
const MIN_SAMPLED_NEEDLE = 64;
/** Less text than this does not pay for building the table that sampling needs. */
const MIN_SAMPLED_UNITS = 16384;
/** Where a copy is quick, the kernel scans this much in about the time that it takes to start a prefilter. */
const MIN_PREFILTERED_UNITS = 1024;
/**
 * Between two trials of a way lie at least this much text, and this many needle lengths more. A trial may verify some
 * candidates in vain, and this keeps that to a small share of the time.
 */
const REST_UNITS = 256 * 1024;
const REST_NEEDLE_LENGTHS = 1024;
/** A step reads a needle's length past its stretch, so the stretch must be several times as long as that. */
const MIN_STRETCH_NEEDLE_LENGTHS = 4;
/** Far below 2 GiB, past which Buffer#indexOf returns wrong offsets. */
const MAX_STRETCH = 2 ** 27;

/** Undefined stands for the kernel. */
type Way = Prefilter | undefined;

/** In the order in which they are preferred before any has been timed. Only a native Buffer searches bytes, or copies strings quickly. */
function waysFor(needle: Sequence): Way[] {
  const isLong = needle.length >= MIN_SAMPLED_NEEDLE;
  if (NativeBuffer) {
    // There are two of these, so that while one leads, the other can try for a rarer unit.
    const [rareUnit, otherUnit] = [new RareUnitPrefilter(needle), new RareUnitPrefilter(needle)];
    if (isLong) return [new SamplingPrefilter(needle), rareUnit, undefined, otherUnit];
    return [rareUnit, undefined, new WholeNeedlePrefilter(needle), ...(needle.length > 1 ? [otherUnit] : [])];
  }
  const ways = typeof needle === 'string' ? [new WholeNeedlePrefilter(needle), undefined] : [undefined];
  return isLong ? [new SamplingPrefilter(needle), ...ways] : ways;
}

export class Strategy {
  /** Made on first use, since a needle that only meets short haystacks never needs them. */
  private ways: Way[] = [];
  private race: Race | undefined;
  /** Whether the step in progress is one of the race's. */
  private isRacing = false;

  /** `needle` is of the haystack's kind. Without `mayUseHost`, only the kernel is used. */
  constructor(
    private readonly needle: Sequence,
    private readonly kernel: NeedleKernel,
    private readonly mayUseHost: boolean,
  ) {}

  /**
   * Begins a step on the next `distance` units of this text. If this returns a prefilter, call `scanWith`. Otherwise the
   * kernel is to scan them, and then `noteKernelScanned` must be called.
   */
  choosePrefilter(text: Sequence, distance: number): Prefilter | undefined {
    this.isRacing =
      this.mayUseHost &&
      distance >= this.needle.length + (NativeBuffer ? MIN_PREFILTERED_UNITS : 0) &&
      (typeof text === 'string' || !this.kernel.searchesInPlace(text));
    if (!this.isRacing) return undefined;
    this.race ??= this.createRace(distance);
    return this.ways[this.race.begin()];
  }

  /** Does what a kernel does from state 0, on as much of text[from, to) as the race allows. */
  scanWith(prefilter: Prefilter, text: Sequence, from: number, to: number, shift: number, call: KernelCall): number {
    const race = this.race as Race;
    const { length } = this.needle;
    const { paceToBeat } = race;
    if (paceToBeat !== undefined) prefilter.prepareTrial?.(text, from, paceToBeat);
    const stretch = Math.min(Math.max(race.stretch, length * MIN_STRETCH_NEEDLE_LENGTHS), MAX_STRETCH);
    const end = Math.min(to, from + stretch + length);
    const hitCount = scanWithPrefilter(prefilter, this.needle, text, from, end, shift, call);
    const hasGivenUp = isOverdrawn(prefilter);
    if (hasGivenUp) prefilter.credit = 0;
    race.end(call.consumed >> shift, hasGivenUp);
    this.isRacing = false;
    return hitCount;
  }

  noteKernelScanned(units: number): void {
    if (this.isRacing) this.race?.end(units, false);
    this.isRacing = false;
  }

  private createRace(distance: number): Race {
    const { length } = this.needle;
    this.ways = waysFor(this.needle);
    return new Race({
      wayCount: this.ways.length,
      firstLeader: length >= MIN_SAMPLED_NEEDLE && distance < MIN_SAMPLED_UNITS ? 1 : 0,
      surestWay: this.ways.indexOf(undefined),
      minRest: REST_UNITS + length * REST_NEEDLE_LENGTHS,
      now: preciseNow,
    });
  }
}
