// The scan of text as it stands. It joins a cursor, which runs the kernel, to a selector, which turns the kernel's hits into
// matches.
import type { Batch } from '../common/matches';
import type { CheckedSearchOptions } from '../common/options';
import type { Sequence } from '../common/text';
import { WORD_CONTEXT } from '../common/words';
import type { Searchable } from '../pattern/pattern';
import { CharacterReader } from './characters';
import { Cursor, MAX_HITS } from './cursor';
import { Scan, type ScanSetup } from './scan';
import { Exceptions } from './select/exceptions';
import { Restricted } from './select/restricted';
import { EveryHit, LeftmostLongest, Overlapping, type Overlaps, type Selector } from './select/selectors';
import { WordBoundaries } from './select/word-boundaries';

/** A pattern that changes the text before it is scanned, as one with a folding does, and so makes its own scans. */
export interface Staged {
  createScan(options: CheckedSearchOptions, setup: ScanSetup): Scan;
  /** The matches in a whole text, if that is short enough to do without a scan. They are valid until anything else searches. */
  searchMessage(text: Sequence, options: CheckedSearchOptions): Batch | undefined;
  /** How far before `start` a search must begin to read. `read` gives a range of the input. */
  firstNeeded(start: number, read: (from: number, to: number) => Uint8Array): number;
}

export function stagedOf(pattern: Searchable): Staged | undefined {
  return pattern.options.folding && (pattern as unknown as Staged);
}

/** How many units beside its range a scan may need to see: an exception or a word can reach in from there. */
export function contextOf(pattern: Searchable, forStrings: boolean): number {
  const exceptions = stagedOf(pattern) ? undefined : pattern.exceptions;
  return (exceptions?.plan(forStrings, true, 1).longest ?? 0) + (pattern.options.wholeWord ? WORD_CONTEXT : 0);
}

const DEFAULT_SETUP: ScanSetup = {};

export function createScan(pattern: Searchable, options: CheckedSearchOptions, setup: ScanSetup = DEFAULT_SETUP): Scan {
  return stagedOf(pattern)?.createScan(options, setup) ?? new DirectScan(pattern, options, setup);
}

/** What a scan builds when the first chunk has shown which kind of haystack it has. */
interface Machinery {
  readonly cursor: Cursor;
  readonly selector: Selector;
  /** Only for whole words, which depend on the text around a match. */
  readonly recent: CharacterReader | undefined;
}

export class DirectScan extends Scan {
  private machinery: Machinery | undefined;
  private exceptionScan: DirectScan | undefined;
  private exceptions: Exceptions | undefined;
  private matchesLeft: number;
  /** Whether the text that was last fed is the last in which a match can lie. */
  private isLastText = false;
  private isUsedUp = true;

  constructor(
    private readonly pattern: Searchable,
    options: CheckedSearchOptions,
    setup: ScanSetup,
  ) {
    super(options, setup, pattern.isSet ? 'set' : 'needle');
    this.matchesLeft = options.limit;
  }

  get frontier(): number {
    if (!this.machinery) return this.position;
    const { cursor, selector } = this.machinery;
    cursor.dropPartialMatches();
    return Math.min(this.position, cursor.partialMatchStart, selector.undecidedStart ?? Infinity);
  }

  /** The first offset that it may still ask its boundaries about. */
  get firstUndecided(): number {
    return Math.min(this.frontier, this.exceptions?.knownUpTo ?? Infinity);
  }

  get isDone(): boolean {
    if (this.matchesLeft <= 0) return true;
    const isWaiting = (this.machinery?.selector.undecidedStart ?? Infinity) !== Infinity;
    return !isWaiting && (this.isLastText || this.position >= this.options.end);
  }

  protected take(chunk: Sequence, origin: number, isLast: boolean): void {
    this.machinery ??= this.build(typeof chunk === 'string');
    const { start, end } = this.options;
    const from = Math.max(start - origin, 0);
    const to = Math.min(end - origin, chunk.length);
    this.isLastText = isLast || origin + chunk.length >= end;
    this.isUsedUp = false;
    if (from < to) this.machinery.cursor.feed(chunk, from, to, origin, this.isLastText);
    else if (this.isLastText) this.machinery.cursor.end();
    this.machinery.recent?.add(chunk, origin);
    this.exceptionScan?.feed(chunk, isLast);
  }

  end(): this {
    this.isLastText = true;
    this.isUsedUp = false;
    this.machinery?.cursor.end();
    this.machinery?.recent?.end();
    this.exceptionScan?.end();
    return this;
  }

  /** Scans one window, and returns its matches, of which there may be none; or undefined if the text is used up. */
  step(most: number = Infinity): Batch | undefined {
    if (!this.machinery) return undefined;
    const { cursor, selector, recent } = this.machinery;
    const wanted = Math.min(most, this.matchesLeft);
    if (this.isUsedUp || wanted <= 0) {
      if (!this.isDone) this.exceptions?.finishChunk(this.frontier);
      recent?.keepFrom(this.settled - WORD_CONTEXT);
      return undefined;
    }
    const hitCount = cursor.step(selector.hitsAreMatches ? wanted : MAX_HITS, false);
    const batch = selector.select(cursor, Math.max(hitCount, 0), hitCount < 0 && this.isLastText, wanted);
    this.isUsedUp = hitCount < 0 && batch.length === 0;
    this.matchesLeft -= batch.length;
    return batch;
  }

  borrowBatch(most: number = Infinity): Batch | undefined {
    let batch = this.step(most);
    while (batch?.length === 0) batch = this.step(most);
    return batch;
  }

  override count(): number {
    if (!this.machinery?.selector.hitsAreMatches) return super.count();
    let count = 0;
    while (count < this.matchesLeft) {
      const hitCount = this.machinery.cursor.step(this.matchesLeft - count, true);
      if (hitCount < 0) break;
      count += hitCount;
    }
    this.matchesLeft -= count;
    return count;
  }

  private build(isStrings: boolean): Machinery {
    const { pattern, setup } = this;
    const { overlapping, align, start, limit } = this.options;
    const { wholeWord, encoding } = pattern.options;
    const isRestricted = wholeWord || setup.boundaries !== undefined || pattern.exceptions !== undefined;
    const plan = pattern.plan(isStrings, overlapping || isRestricted, align);
    const overlaps: Overlaps = !overlapping ? 'none' : setup.onlyLongest ? 'longest' : 'all';
    const cursor = new Cursor(plan, {
      overlapping: overlapping || isRestricted,
      align,
      start,
      mayStopEarly: setup.isLazy || limit !== Infinity,
      mayHoldBack: setup.mayHoldBack === true,
      settlesLines: setup.settlesLines === true,
      strategy: setup.strategy,
      listsSuffixes: overlaps === 'all',
    });
    if (!isRestricted) {
      if (plan.kind === 'needle') return { cursor, selector: new EveryHit(plan), recent: undefined };
      const selector = overlaps === 'none' ? new LeftmostLongest(plan) : new Overlapping(plan, overlaps);
      return { cursor, selector, recent: undefined };
    }
    const reach = pattern.exceptions ? this.beginExceptions(pattern.exceptions, isStrings) : 0;
    const maxKept = plan.longest + reach + WORD_CONTEXT * 4;
    const recent = wholeWord ? new CharacterReader(isStrings ? 'string' : encoding, maxKept) : undefined;
    const boundaries = recent ? new WordBoundaries(recent, pattern.options) : setup.boundaries;
    return { cursor, selector: new Restricted(plan, overlaps, boundaries, this.exceptions), recent };
  }

  /** An exception counts even if it reaches past `start` or `end`. Returns the length of the longest. */
  private beginExceptions(exceptions: Searchable, isStrings: boolean): number {
    const { longest } = exceptions.plan(isStrings, true, 1);
    const { position, boundaries } = this.setup;
    // A stage sets the range only once it has come to it.
    const start = boundaries ? 0 : Math.max(position ?? 0, this.options.start - longest);
    const end = boundaries ? Infinity : this.options.end + longest;
    const options = { start, end, overlapping: true, align: 1, limit: Infinity };
    this.exceptionScan = new DirectScan(exceptions, options, { position, boundaries, onlyLongest: true, isLazy: true });
    this.exceptions = new Exceptions(this.exceptionScan);
    return longest;
  }
}
