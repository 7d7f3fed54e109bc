// A pattern is what a search looks for, with its compile options: a needle, a set, or either behind a stage that changes the text
// first. Every job is written against this one class, and never needs to know which it has. Each kind brings its own code, so a
// program that makes only one kind bundles no other.

import { wrongValue } from '../common/checks';
import type { Encoding } from '../common/encoding';
import type { Batch } from '../common/matches';
import { type CheckedCompileOptions, type CheckedSearchOptions, judgesWords } from '../common/options';
import { type Sequence, toText } from '../common/text';
import { WORD_CONTEXT } from '../common/words';
import { assertAvailable } from '../engine/kernels';
import type { NeedlePlan, Plan } from '../pattern/plan';
import type { Scan, ScanSetup } from './scan';

/** What a job on chunks needs of a pattern. A worker that is given a large set's tables has no more than this. */
export interface Searchable {
  readonly options: CheckedCompileOptions;
  /** Whether results say which needle matched. This is true of a set of one needle too. */
  readonly isSet: boolean;
  createScan(options: CheckedSearchOptions, setup?: ScanSetup): Scan;
  /** The pattern prepared for one kind of search. */
  plan(forStrings: boolean, overlapping: boolean, align: number): Plan;
  /** How many units beside its range a scan may need to see, since a word or an exception can reach in from there. */
  contextOf(forStrings: boolean): number;
  /** Whether a match, or an exception, can reach from one line into the next. */
  holdsLineFeed(): boolean;
}

/** An array of one needle, or a NeedleList. */
export interface Needles extends Iterable<Sequence> {
  readonly length: number;
  at(index: number): Sequence | undefined;
}

/** Gives a range of an input that is not in memory. */
export type ReadRange = (from: number, to: number) => Uint8Array;

export function wordContextOf(options: CheckedCompileOptions): number {
  return judgesWords(options) ? WORD_CONTEXT : 0;
}

export abstract class CompiledPattern implements Searchable {
  /** Undefined for an empty set. */
  readonly first: Sequence | undefined;
  /** Whether the needle is empty and so matches everywhere. No kernel runs for that. */
  matchesEverywhere = false;
  /** Whether a match may depend on text too far away for parts to be searched apart. Such a search stays on one thread. */
  isSerial = false;
  private marked: CompiledPattern | undefined;

  /** The needles must be copies that nobody else changes. */
  constructor(
    readonly needles: Needles,
    readonly options: CheckedCompileOptions,
    readonly isSet: boolean,
    readonly exceptions?: CompiledPattern,
  ) {
    assertAvailable(options.backend);
    this.first = needles.at(0);
  }

  abstract createScan(options: CheckedSearchOptions, setup?: ScanSetup): Scan;
  abstract plan(forStrings: boolean, overlapping: boolean, align: number): Plan;
  abstract holdsLineFeed(): boolean;
  abstract get isAllStrings(): boolean;
  /** Throws if the encoding of bytes cannot hold a needle. */
  abstract assertEncodable(): void;

  /** A pattern of the same kind with other options. `change` gives what takes the place of its needles, and of its exceptions. */
  abstract derive(
    options: CheckedCompileOptions,
    change?: (needles: Needles, name: string) => Iterable<Sequence>,
  ): CompiledPattern;

  /** Only for one needle whose matches are all as long as it is. */
  needlePlan(_forStrings: boolean): NeedlePlan | undefined {
    return undefined;
  }

  /**
   * The matches in a whole text, if the pattern can find them there without setting up a scan. They are valid until anything
   * else searches.
   */
  searchMessage(_text: Sequence, _options: CheckedSearchOptions): Batch | undefined {
    return undefined;
  }

  contextOf(forStrings: boolean): number {
    return (this.exceptions?.plan(forStrings, true, 1).longest ?? 0) + wordContextOf(this.options);
  }

  /** The bytes that a search of this range may need. */
  rangeNeeded({ start, end }: CheckedSearchOptions, _read: ReadRange): { from: number; to: number } {
    const context = this.contextOf(false);
    return { from: Math.max(0, start - context), to: end + context };
  }

  /** The pattern for a file whose byte-order mark declares this encoding. A given encoding and byte needles overrule it. */
  forMarkedEncoding(encoding: Encoding): CompiledPattern {
    if (encoding === this.options.encoding || !this.followsMark()) return this;
    if (this.marked?.options.encoding !== encoding) this.marked = this.derive({ ...this.options, encoding });
    return this.marked;
  }

  followsMark(): boolean {
    return !this.options.isEncodingGiven && this.isAllStrings;
  }

  /** Streams, replacing and splitting refuse the empty needle. */
  assertNotEmpty(): this {
    if (this.first?.length === 0) throw new RangeError('needle must not be empty here, as it would match everywhere');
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

/** Puts the pattern behind the stage that its options ask for, if any. */
export function staged(pattern: CompiledPattern): CompiledPattern {
  return pattern.options.stage?.wrap(pattern) ?? pattern;
}
