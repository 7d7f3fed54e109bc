// A plan is a pattern prepared for one kind of haystack: a kernel to run, and what it takes to read that kernel's hits.

import type { CheckedCompileOptions } from '../common/options';
import type { Sequence } from '../common/text';
import { jsTable } from '../engine/js/needle';
import { needleKernel, setKernel } from '../engine/kernels';
import { failureLinksOf } from '../engine/set/automaton';
import { buildAutomaton, type SetLinks } from '../engine/set/build-automaton';
import type { Kernel } from '../engine/types';
import { Strategy } from '../strategy/strategy';
import { encodeNeedle, encodeSet, type Needles } from './encode-needles';

/** How the units of a haystack lie in the bytes that a kernel reads. */
export interface UnitLayout {
  /** One unit of the haystack becomes `1 << shift` bytes. It is 1 only for a string that is searched as UTF-16. */
  readonly shift: number;
  /** Matches start only at multiples of this many bytes. */
  readonly unitBytes: number;
}

interface PlanBase extends UnitLayout {
  readonly kernel: Kernel;
  /** The length of each needle's matches, in the haystack's units. */
  readonly lengths: ArrayLike<number>;
  readonly longest: number;
  /** Makes a table of the kernel's state to go to from each, when the longest partial match is given up. */
  readonly createFallbacks: () => Int32Array;
}

/** For one needle, also if that is all that a set holds. */
export interface NeedlePlan extends PlanBase {
  readonly kind: 'needle';
  readonly strategy: Strategy;
}

export interface SetPlan extends PlanBase {
  readonly kind: 'set';
  readonly links: SetLinks;
}

export type Plan = NeedlePlan | SetPlan;

/** The distance between the places where a match may start, in the kernel's bytes. */
export function byteAlignOf({ shift, unitBytes }: UnitLayout, align: number): number {
  return shift || align % unitBytes ? align * unitBytes : align;
}

export function planNeedle(needle: Sequence, forStrings: boolean, options: CheckedCompileOptions): NeedlePlan {
  const { bytes, shift, folding, unitBytes } = encodeNeedle(needle, forStrings, options);
  const length = bytes.length >> shift;
  const kernel = needleKernel({ bytes, shift, folding }, options.backend);
  const mayUseHost = !folding && options.backend !== 'wasm';
  const strategy = new Strategy(forStrings ? needle : bytes, kernel, unitBytes, mayUseHost);
  const createFallbacks = (): Int32Array => jsTable(bytes, false);
  return { kind: 'needle', kernel, shift, unitBytes, lengths: [length], longest: length, createFallbacks, strategy };
}

/** A closure made inside `planSet` would keep all of that function's large variables alive. */
function constant<Value>(value: Value): () => Value {
  return () => value;
}

export function planSet(
  needles: Needles,
  forStrings: boolean,
  options: CheckedCompileOptions,
  overlapping: boolean,
  align: number,
): SetPlan {
  const set = encodeSet(needles, forStrings, options);
  const { bounds, shift, unitBytes } = set;
  const lengths = bounds.subarray(1).map((end, needle) => (end - bounds[needle]) >> shift);
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  const byteAlign = byteAlignOf(set, align);
  const built = buildAutomaton(set, overlapping, byteAlign);
  const kernel = setKernel(set, built, byteAlign, options.backend);
  // Only whole words give partial matches up. Other sets are spared the memory for this copy.
  const createFallbacks = constant(options.wholeWord ? failureLinksOf(built.automaton) : new Int32Array(0));
  return { kind: 'set', kernel, shift, unitBytes, lengths, longest, createFallbacks, links: built.links };
}
