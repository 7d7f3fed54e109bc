// A plan is a pattern prepared for one kind of haystack: a kernel to run, and what it takes to read that kernel's hits.

import { NativeBuffer } from '../common/node-buffer';
import type { CheckedCompileOptions } from '../common/options';
import type { Sequence } from '../common/text';
import { jsTable } from '../engine/js/needle';
import { needleKernel } from '../engine/kernels';
import type { SetKernel } from '../engine/set/set-kernel';
import type { Kernel } from '../engine/types';
import { encodeNeedle } from './encode-needles';
import { NearSearch } from './near-search';
import { NeedleStrategy, Shortcuts, type Strategy } from './strategy';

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
  /** Undefined if only the kernel may search. */
  readonly createStrategy: (() => Strategy) | undefined;
}

/** For one needle, also if that is all that a set holds. */
export interface NeedlePlan extends PlanBase {
  readonly kind: 'needle';
  readonly near: NearSearch;
  /** Makes KMP's next array, which gives the state to go to when the longest partial match is given up. */
  readonly createFallbacks: () => Int32Array;
}

export interface SetPlan extends PlanBase {
  readonly kind: 'set';
  readonly kernel: SetKernel;
}

export type Plan = NeedlePlan | SetPlan;

/** The distance between the places where a match may start, in the kernel's bytes. */
export function byteAlignOf({ shift, unitBytes }: UnitLayout, align: number): number {
  return shift || align % unitBytes ? align * unitBytes : align;
}

export function planNeedle(needle: Sequence, forStrings: boolean, options: CheckedCompileOptions): NeedlePlan {
  const { bytes, shift, caseMap, unitBytes } = encodeNeedle(needle, forStrings, options);
  const length = bytes.length >> shift;
  const kernel = needleKernel({ bytes, shift, caseMap }, options.backend);
  // Only a RegExp can ignore case, and the core outruns that wherever a Buffer copies the string for it.
  const hostCanHelp = !caseMap || (forStrings && !(NativeBuffer && kernel.isCore));
  const mayUseHost = hostCanHelp && options.backend !== 'wasm';
  const sought = forStrings ? needle : bytes;
  const shortcuts = mayUseHost ? new Shortcuts(sought, kernel, caseMap !== undefined) : undefined;
  const near = new NearSearch(sought, kernel, unitBytes, shortcuts);
  const createFallbacks = (): Int32Array => jsTable(bytes, false);
  return {
    kind: 'needle',
    kernel,
    shift,
    unitBytes,
    lengths: [length],
    longest: length,
    createFallbacks,
    createStrategy: shortcuts && ((): Strategy => new NeedleStrategy(shortcuts, shift > 0)),
    near,
  };
}
