// A pattern is what a search looks for: one needle or a set of them, with its compile options. Every job is written
// against this one class, and never needs to know which of the two it has.

import { wrongValue } from '../common/checks';
import type { Encoding } from '../common/encoding';
import type { CheckedCompileOptions } from '../common/options';
import { ownCopyOf, type Sequence, toText } from '../common/text';
import { assertAvailable } from '../engine/kernels';
import { assertNeedlesFit, type Needles } from './encode-needles';
import { type NeedlePlan, type Plan, planNeedle, planSet, type SetPlan } from './plan';

/** A set needs a separate automaton for each kind of haystack, `overlapping` and `align`. This many are kept. */
const MAX_PLANS = 4;

export class CompiledPattern {
  /** Undefined for an empty set. */
  readonly first: Sequence | undefined;
  private planForBytes: NeedlePlan | undefined;
  private planForStrings: NeedlePlan | undefined;
  private readonly setPlans: { forStrings: boolean; findsAll: boolean; align: number; plan: SetPlan }[] = [];
  private marked: CompiledPattern | undefined;

  /** The needles must be copies that nobody else changes. */
  constructor(
    readonly needles: Needles,
    readonly options: CheckedCompileOptions,
    /** Whether results say which needle matched. This is true of a set of one needle too. */
    readonly isSet: boolean,
  ) {
    assertAvailable(options.backend);
    this.first = needles.at(0);
  }

  /** The pattern prepared for one kind of search. Each plan is made when it is first needed. */
  plan(forStrings: boolean, overlapping: boolean, align: number): Plan {
    if (this.needles.length === 1) return this.needlePlan(forStrings);
    // Whole words are picked from all occurrences, since one that is rejected must not hide another.
    const findsAll = overlapping || this.options.wholeWord;
    for (const known of this.setPlans) {
      if (known.forStrings === forStrings && known.findsAll === findsAll && known.align === align) return known.plan;
    }
    const plan = planSet(this.needles, forStrings, this.options, findsAll, align);
    if (this.setPlans.push({ forStrings, findsAll, align, plan }) > MAX_PLANS) this.setPlans.shift();
    return plan;
  }

  /** The pattern for a file whose byte-order mark declares this encoding. A given encoding and byte needles overrule it. */
  forMarkedEncoding(encoding: Encoding): CompiledPattern {
    if (encoding === this.options.encoding || !this.followsMark()) return this;
    if (this.marked?.options.encoding !== encoding) {
      if (this.isSet) assertNeedlesFit(this.needles, encoding, 'needles', 'compileSet');
      this.marked = new CompiledPattern(this.needles, { ...this.options, encoding }, this.isSet);
    }
    return this.marked;
  }

  followsMark(): boolean {
    return !this.options.isEncodingGiven && !this.hasNeedle((needle) => typeof needle !== 'string');
  }

  hasNeedle(test: (needle: Sequence) => boolean): boolean {
    for (const needle of this.needles) if (test(needle)) return true;
    return false;
  }

  /** Only for a pattern of one needle, whose plan depends on nothing but the kind of haystack. */
  needlePlan(forStrings: boolean): NeedlePlan {
    if (forStrings) {
      this.planForStrings ??= planNeedle(this.first as Sequence, true, this.options);
      return this.planForStrings;
    }
    this.planForBytes ??= planNeedle(this.first as Sequence, false, this.options);
    return this.planForBytes;
  }

  /** Streams, replacing and splitting refuse the empty needle. */
  assertNotEmpty(): this {
    if (this.first?.length === 0) {
      throw new RangeError('needle must not be empty here, as it would match everywhere');
    }
    return this;
  }
}

/** The pattern inside a matcher or set. It is known by shape, since it may come from the other build (ESM or CommonJS). */
export function patternInside(value: unknown): CompiledPattern | undefined {
  return (value as { compiledPattern?: CompiledPattern } | null | undefined)?.compiledPattern;
}

/** Checks a user's needle. Bytes are not copied. */
export function toNeedle(needle: unknown, name = 'needle', accepted = 'a string, bytes or a number'): Sequence {
  if (typeof needle !== 'number') return toText(needle, name, accepted);
  if (needle !== (needle & 0xff)) throw wrongValue('needle', 'an integer from 0 to 255 when it is a number', needle);
  return Uint8Array.of(needle);
}

/** `call` is the function to name if the needle is too long. */
export function needlePattern(needle: Sequence, options: CheckedCompileOptions, call: string): CompiledPattern {
  assertNeedlesFit([needle], options.encoding, 'needle', call);
  return new CompiledPattern([ownCopyOf(needle)], options, false);
}

export function setPattern(needles: Needles, options: CheckedCompileOptions): CompiledPattern {
  assertNeedlesFit(needles, options.encoding, 'needles', 'compileSet');
  return new CompiledPattern(needles, options, true);
}
