// A plan is a pattern prepared for one kind of haystack: a kernel to run, and what it takes to read that kernel's hits.

import { NativeBuffer } from '../common/node-buffer';
import type { CheckedCompileOptions } from '../common/options';
import type { Sequence } from '../common/text';
import { jsTable } from '../engine/js/needle';
import { needleKernel } from '../engine/kernels';
import type { SetKernel } from '../engine/set/set-kernel';
import type { EncodedNeedle, Kernel, NeedleKernel, PartialMatches } from '../engine/types';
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

interface PlanBase extends UnitLayout, PartialMatches {
  readonly kernel: Kernel;
  /** The length of each needle's matches, in the haystack's units. */
  readonly lengths: ArrayLike<number>;
  readonly longest: number;
  /** Undefined if only the kernel may search. */
  createStrategy(): Strategy | undefined;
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

/** For one needle, also if that is all that a set holds. Its kernel's state is the number of bytes that are matched so far. */
export class NeedlePlan implements PlanBase {
  readonly kind = 'needle';
  readonly shift: number;
  readonly unitBytes: number;
  readonly lengths: readonly number[];
  readonly longest: number;
  readonly near: NearSearch;
  private readonly encoded: EncodedNeedle;
  private readonly shortcuts: Shortcuts | undefined;
  private madeKernel: NeedleKernel | undefined;
  /** KMP's next array. */
  private fallbacks: Int32Array | undefined;

  constructor(
    needle: Sequence,
    forStrings: boolean,
    private readonly options: CheckedCompileOptions,
  ) {
    const encoded = encodeNeedle(needle, forStrings, options);
    const { bytes, caseMap } = encoded;
    this.encoded = encoded;
    this.shift = encoded.shift;
    this.unitBytes = encoded.unitBytes;
    this.longest = bytes.length >> this.shift;
    this.lengths = [this.longest];
    // Only a RegExp can ignore case, and the core outruns that wherever a Buffer copies the string for it.
    const hostCanHelp = !caseMap || (forStrings && !(NativeBuffer && this.kernel.isCore));
    const sought = forStrings ? needle : bytes;
    if (hostCanHelp && options.backend !== 'wasm') this.shortcuts = new Shortcuts(sought, this, caseMap !== undefined);
    this.near = new NearSearch(sought, this, this.unitBytes, this.shortcuts);
  }

  /** It is made when it is first needed, since the first one compiles the core, and the host alone searches a short string. */
  get kernel(): NeedleKernel {
    this.madeKernel ??= needleKernel(this.encoded, this.options.backend);
    return this.madeKernel;
  }

  createStrategy(): Strategy | undefined {
    return this.shortcuts && new NeedleStrategy(this.shortcuts, this.shift > 0);
  }

  partialLengthOf(state: number): number {
    return state;
  }

  leadsOn(state: number, next: readonly number[]): boolean {
    return next.every((byte, index) => byte === this.encoded.bytes[state + index]);
  }

  failOf(state: number): number {
    this.fallbacks ??= jsTable(this.encoded.bytes, false);
    return this.fallbacks[state];
  }
}

/** A needle's plans depend on nothing but the kind of haystack. Each is made when it is first needed. */
export class NeedlePlans {
  private forBytes: NeedlePlan | undefined;
  private forStrings: NeedlePlan | undefined;

  constructor(
    private readonly needle: Sequence,
    private readonly options: CheckedCompileOptions,
  ) {}

  plan(forStrings: boolean): NeedlePlan {
    if (forStrings) {
      this.forStrings ??= new NeedlePlan(this.needle, true, this.options);
      return this.forStrings;
    }
    this.forBytes ??= new NeedlePlan(this.needle, false, this.options);
    return this.forBytes;
  }

  /** Throws if the encoding of bytes cannot hold the needle. */
  assertEncodable(): void {
    this.plan(false);
  }
}
