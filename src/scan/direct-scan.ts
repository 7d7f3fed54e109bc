// The scan of text as it stands. It joins a cursor, which runs the kernel, to a selector, which turns the kernel's hits into
// matches.
import type { Batch } from '../common/matches';
import { type CheckedSearchOptions, judgesWords } from '../common/options';
import type { Sequence } from '../common/text';
import { WORD_CONTEXT } from '../common/words';
import { CharacterReader } from './characters';
import { Cursor, MAX_HITS } from './cursor';
import type { Searchable } from './pattern';
import { Scan, type ScanSetup } from './scan';
import { BoundedNeedle } from './select/bounded-needle';
import type { Exceptions } from './select/exceptions';
import { EveryHit, type Overlaps, type Selector } from './select/selectors';
import type { selectorForSet } from './select/set-selectors';
import { WordBoundaries } from './select/word-boundaries';

/** What a scan asks of a pattern. A set brings the last two, so that a program without sets does not bundle their code. */
export interface Scannable extends Pick<Searchable, 'options' | 'isSet' | 'plan'> {
  readonly selectorFor?: typeof selectorForSet;
  findExceptions?(forStrings: boolean, range: CheckedSearchOptions, setup: ScanSetup): Exceptions | undefined;
}

const DEFAULT_SETUP: ScanSetup = {};

/** What a scan builds when the first chunk has shown which kind of haystack it has. */
interface Machinery {
  readonly cursor: Cursor;
  readonly selector: Selector;
  /** Only for whole words, which depend on the text around a match. */
  readonly recent: CharacterReader | undefined;
}

export class DirectScan extends Scan {
  private machinery: Machinery | undefined;
  private exceptions: Exceptions | undefined;
  private matchesLeft: number;
  /** Whether the text that was last fed is the last in which a match can lie. */
  private isLastText = false;
  private isUsedUp = true;

  constructor(
    private readonly pattern: Scannable,
    options: CheckedSearchOptions,
    setup: ScanSetup = DEFAULT_SETUP,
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

  override get firstUndecided(): number {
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
    this.exceptions?.scan.feed(chunk, isLast);
  }

  end(): this {
    this.isLastText = true;
    this.isUsedUp = false;
    this.machinery?.cursor.end();
    this.machinery?.recent?.end();
    this.exceptions?.scan.end();
    return this;
  }

  override expect(next: readonly number[]): boolean {
    this.machinery ??= this.build(false);
    this.exceptions?.scan.expect(next);
    // The matches that waited only for those partial ones can be taken now.
    this.isUsedUp = false;
    return this.machinery.cursor.expect(next);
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
    const { encoding } = pattern.options;
    const hasWords = judgesWords(pattern.options);
    const exceptions = pattern.findExceptions?.(isStrings, this.options, setup);
    this.exceptions = exceptions;
    const isRestricted = hasWords || setup.boundaries !== undefined || exceptions !== undefined;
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
    const maxKept = plan.longest + (exceptions?.longest ?? 0) + WORD_CONTEXT * 4;
    const recent = hasWords ? new CharacterReader(isStrings ? 'string' : encoding, maxKept) : undefined;
    const boundaries = recent ? new WordBoundaries(recent, pattern.options) : setup.boundaries;
    const selector =
      pattern.selectorFor?.(plan, overlaps, boundaries, exceptions) ??
      (boundaries ? new BoundedNeedle(plan.longest, overlapping, boundaries) : new EveryHit(plan));
    return { cursor, selector, recent };
  }
}
