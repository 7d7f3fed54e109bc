// A pattern is what a search looks for: one needle or a set of them, with its compile options. Every job is written
// against this one class, and never needs to know which of the two it has.

import type { Encoding } from '../common/encoding';
import { wrongValue } from '../common/errors';
import type { CheckedCompileOptions } from '../common/options';
import { ownCopyOf, type Text, toText } from '../common/text';
import { assertAvailable } from '../engine/backend';
import { assertNeedlesFit, type Needles } from './encode-needles';
import { type NeedlePlan, type Plan, planNeedle } from './plan';

export class CompiledPattern {
  readonly needles: Needles;
  /** Undefined for an empty set. */
  readonly first: Text | undefined;
  readonly options: CheckedCompileOptions;
  /** Whether results say which needle matched. This is true of a set of one needle too. */
  readonly isSet: boolean;
  private planForBytes: NeedlePlan | undefined;
  private planForStrings: NeedlePlan | undefined;
  private marked: CompiledPattern | undefined;

  /** The needles must be copies that nobody else changes. */
  constructor(needles: Needles, options: CheckedCompileOptions, isSet: boolean) {
    assertAvailable(options.backend);
    this.needles = needles;
    this.first = needles.at(0);
    this.options = options;
    this.isSet = isSet;
  }

  /** The pattern prepared for one kind of search. Each plan is made when it is first needed. */
  plan(forStrings: boolean, _overlapping: boolean, _align: number): Plan {
    return this.needlePlan(forStrings);
  }

  /** The pattern for a file whose byte-order mark declares this encoding. A given encoding and byte needles overrule it. */
  forMarkedEncoding(encoding: Encoding): CompiledPattern {
    if (encoding === this.options.encoding || !this.followsMark()) return this;
    if (this.marked?.options.encoding !== encoding) {
      this.marked = this.withOptions({ ...this.options, encoding });
    }
    return this.marked;
  }

  followsMark(): boolean {
    return !this.options.isEncodingGiven && !this.hasNeedle((needle) => typeof needle !== 'string');
  }

  hasNeedle(test: (needle: Text) => boolean): boolean {
    for (const needle of this.needles) if (test(needle)) return true;
    return false;
  }

  /** Only for a pattern of one needle, whose plan depends on nothing but the kind of haystack. */
  needlePlan(forStrings: boolean): NeedlePlan {
    if (forStrings) {
      this.planForStrings ??= planNeedle(this.first as Text, true, this.options);
      return this.planForStrings;
    }
    this.planForBytes ??= planNeedle(this.first as Text, false, this.options);
    return this.planForBytes;
  }

  /** Streams, replacing and splitting refuse the empty needle. */
  assertNotEmpty(): this {
    if (this.first?.length === 0) {
      throw new RangeError('needle must not be empty here, as it would match everywhere');
    }
    return this;
  }

  protected withOptions(options: CheckedCompileOptions): CompiledPattern {
    return new CompiledPattern(this.needles, options, false);
  }
}

/** The pattern inside a matcher or set. It is known by shape, since it may come from the other build (ESM or CommonJS). */
export function patternInside(value: unknown): CompiledPattern | undefined {
  return (value as { compiledPattern?: CompiledPattern } | null | undefined)?.compiledPattern;
}

/** Checks a user's needle. Bytes are not copied. */
export function toNeedle(needle: unknown, name = 'needle', accepted = 'a string, bytes or a number'): Text {
  if (typeof needle !== 'number') return toText(needle, name, accepted);
  if (needle !== (needle & 0xff)) throw wrongValue('needle', 'an integer from 0 to 255 when it is a number', needle);
  return Uint8Array.of(needle);
}

/** `call` is the function to name if the needle is too long. */
export function needlePattern(needle: Text, options: CheckedCompileOptions, call: string): CompiledPattern {
  assertNeedlesFit([needle], options.encoding, 'needle', call);
  return new CompiledPattern([ownCopyOf(needle)], options, false);
}
