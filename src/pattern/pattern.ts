// A pattern is what a search looks for: one needle or a set of them, with its compile options. Every job is written
// against this one class, and never needs to know which of the two it has.

import { wrongValue } from '../common/checks';
import { type Encoding, encodedLength } from '../common/encoding';
import { assertNeedleSize, MAX_BYTES_PER_UNIT, MAX_NEEDLE_BYTES } from '../common/limits';
import type { CheckedCompileOptions } from '../common/options';
import { ownCopyOf, type Sequence, toText } from '../common/text';
import { assertAvailable } from '../engine/kernels';
import type { NeedleList } from './needle-list';
import { type NeedlePlan, type Plan, planNeedle } from './plan';
import { SetPlans } from './set-plans';

/** What a scan needs of a pattern. A worker that is given a large set's tables has no more than this. */
export interface Searchable {
  readonly options: CheckedCompileOptions;
  /** Whether results say which needle matched. This is true of a set of one needle too. */
  readonly isSet: boolean;
  /** Only for a set that has some. */
  readonly exceptions?: Searchable | undefined;
  /** The pattern prepared for one kind of search. */
  plan(forStrings: boolean, overlapping: boolean, align: number): Plan;
  holdsLineFeed?(): boolean;
}

function isList(needles: readonly [Sequence] | NeedleList): needles is NeedleList {
  return !Array.isArray(needles);
}

export class CompiledPattern implements Searchable {
  /** Undefined for an empty set. */
  readonly first: Sequence | undefined;
  readonly isSet: boolean;
  /** Only for a set of more needles than one, or of none. */
  readonly setPlans: SetPlans | undefined;
  private planForBytes: NeedlePlan | undefined;
  private planForStrings: NeedlePlan | undefined;
  private marked: CompiledPattern | undefined;

  /**
   * The needles must be copies that nobody else changes. A set's `Plans` are passed in, so that a bundler can leave the code
   * of sets out of a program that has none.
   */
  constructor(
    readonly needles: readonly [Sequence] | NeedleList,
    readonly options: CheckedCompileOptions,
    readonly Plans?: typeof SetPlans,
    readonly exceptions?: CompiledPattern,
  ) {
    assertAvailable(options.backend);
    const list = isList(needles) ? needles : undefined;
    list?.assertFits(options.encoding);
    this.first = needles.at(0);
    this.isSet = list !== undefined;
    this.setPlans = list && Plans && list.length !== 1 ? new Plans(list, options) : undefined;
  }

  /** Each plan is made when it is first needed. */
  plan(forStrings: boolean, overlapping: boolean, align: number): Plan {
    // Whole words are picked from all occurrences, since one that is rejected must not hide another.
    return this.setPlans?.plan(forStrings, overlapping || this.options.wholeWord, align) ?? this.needlePlan(forStrings);
  }

  /** The pattern for a file whose byte-order mark declares this encoding. A given encoding and byte needles overrule it. */
  forMarkedEncoding(encoding: Encoding): CompiledPattern {
    if (encoding === this.options.encoding || !this.followsMark()) return this;
    if (this.marked?.options.encoding !== encoding) this.marked = this.inEncoding(encoding);
    return this.marked;
  }

  inEncoding(encoding: Encoding): CompiledPattern {
    return new CompiledPattern(
      this.needles,
      { ...this.options, encoding },
      this.Plans,
      this.exceptions?.inEncoding(encoding),
    );
  }

  /** Throws if the encoding of bytes cannot hold a needle. */
  assertEncodable(): void {
    if (this.setPlans) this.setPlans.assertEncodable();
    else this.needlePlan(false);
    this.exceptions?.assertEncodable();
  }

  get isAllStrings(): boolean {
    const { needles } = this;
    return (
      (isList(needles) ? needles.isAllStrings : typeof needles[0] === 'string') &&
      this.exceptions?.isAllStrings !== false
    );
  }

  followsMark(): boolean {
    return !this.options.isEncodingGiven && this.isAllStrings;
  }

  holdsLineFeed(): boolean {
    const { needles } = this;
    if (isList(needles)) return needles.holdsLineFeed || this.exceptions?.holdsLineFeed() === true;
    return typeof needles[0] === 'string' ? needles[0].includes('\n') : needles[0].includes(0x0a);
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

function withFolding(pattern: CompiledPattern): CompiledPattern {
  return pattern.options.folding?.fold(pattern) ?? pattern;
}

export function setPattern(
  needles: NeedleList,
  options: CheckedCompileOptions,
  exceptions?: NeedleList,
): CompiledPattern {
  const excepted = exceptions?.length ? new CompiledPattern(exceptions, options, SetPlans) : undefined;
  return withFolding(new CompiledPattern(needles, options, SetPlans, excepted));
}

/** `call` is the function to name if the needle is too long. */
export function needlePattern(needle: Sequence, options: CheckedCompileOptions, call: string): CompiledPattern {
  const { length } = needle;
  assertNeedleSize(length, 'needle', call);
  // Only a string that could be over the limit once encoded is measured.
  if (typeof needle === 'string' && length * MAX_BYTES_PER_UNIT > MAX_NEEDLE_BYTES)
    assertNeedleSize(encodedLength(needle, 0, length, options.encoding), 'needle', call);
  return withFolding(new CompiledPattern([ownCopyOf(needle)], options));
}
