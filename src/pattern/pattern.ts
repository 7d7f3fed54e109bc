// A pattern is what a search looks for: one needle or a set of them, with its compile options. Every job is written
// against this one class, and never needs to know which of the two it has.

import { assertWithinNeedleLimit } from '../common/checks';
import { wrongType, wrongValue } from '../common/errors';
import type { CheckedCompileOptions } from '../common/options';
import { copyOf, type Text, toText } from '../common/text';
import { assertAvailable } from '../engine/backend';
import { assertNeedlesFit } from './encode-needles';
import { type NeedlePlan, type Plan, planNeedle, planSet } from './plan';

/** A set needs a separate automaton for each kind of haystack, `overlapping` and `align`. This many are kept. */
const MAX_SET_PLANS = 4;

export class CompiledPattern {
  readonly needles: readonly Text[];
  readonly options: CheckedCompileOptions;
  /** Whether results say which needle matched. This is true of a set of one needle too. */
  readonly isSet: boolean;
  private planForBytes: NeedlePlan | undefined;
  private planForStrings: NeedlePlan | undefined;
  private setPlans: Map<string, Plan> | undefined;

  /** The needles must be copies that nobody else changes. */
  constructor(needles: readonly Text[], options: CheckedCompileOptions, isSet: boolean) {
    assertNeedlesFit(needles, options.encoding, isSet ? 'needles' : 'needle');
    assertAvailable(options.backend);
    this.needles = needles;
    this.options = options;
    this.isSet = isSet;
  }

  /** The pattern prepared for one kind of search. Each plan is made when it is first needed. */
  plan(forStrings: boolean, overlapping: boolean, align: number): Plan {
    if (this.needles.length === 1) return this.needlePlan(forStrings);
    this.setPlans ??= new Map();
    const { setPlans } = this;
    const key = `${forStrings} ${overlapping} ${align}`;
    let plan = setPlans.get(key);
    if (!plan) {
      plan = planSet(this.needles, forStrings, this.options, overlapping, align);
      if (setPlans.size === MAX_SET_PLANS) setPlans.delete(setPlans.keys().next().value as string);
      setPlans.set(key, plan);
    }
    return plan;
  }

  /** Only for a pattern of one needle, whose plan depends on nothing but the kind of haystack. */
  needlePlan(forStrings: boolean): NeedlePlan {
    if (forStrings) {
      this.planForStrings ??= planNeedle(this.needles[0], true, this.options);
      return this.planForStrings;
    }
    this.planForBytes ??= planNeedle(this.needles[0], false, this.options);
    return this.planForBytes;
  }

  /** Streams, replacing and splitting refuse the empty needle. */
  assertNotEmpty(): this {
    if (this.needles[0]?.length === 0) {
      throw new RangeError('needle must not be empty here, as it would match everywhere');
    }
    return this;
  }
}

/** Checks a user's needle. Bytes are not copied. */
export function toNeedle(needle: unknown): Text {
  if (typeof needle !== 'number') return toText(needle, 'needle', 'a string, bytes or a number');
  if (needle !== (needle & 0xff)) throw wrongValue('needle', 'an integer from 0 to 255 when it is a number', needle);
  return Uint8Array.of(needle);
}

export function needlePattern(needle: Text, options: CheckedCompileOptions): CompiledPattern {
  assertWithinNeedleLimit(needle.length, 'needle');
  return new CompiledPattern([copyOf(needle)], options, false);
}

/** Checks and copies a user's list of needles. */
export function toNeedleList(needles: unknown): Text[] {
  const isList =
    typeof needles === 'object' && needles !== null && Symbol.iterator in needles && !ArrayBuffer.isView(needles);
  if (!isList) throw wrongType('needles', 'an iterable of strings or bytes', needles);
  const list: Text[] = [];
  let units = 0;
  for (const needle of needles as Iterable<unknown>) {
    const text = toText(needle, `needles[${list.length}]`);
    if (text.length === 0) throw new RangeError(`needles[${list.length}] must not be empty`);
    units += text.length;
    assertWithinNeedleLimit(units, 'needles');
    list.push(copyOf(text));
  }
  return list;
}
