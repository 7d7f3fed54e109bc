// The search that every job is built on. It joins a cursor, which runs the kernel, to a selector, which turns the
// kernel's hits into matches.

import type { Batch } from '../common/matches';
import { joinMatches, type MatchArrays } from '../common/matches';
import type { CheckedSearchOptions } from '../common/options';
import type { Sequence } from '../common/text';
import { WORD_CONTEXT } from '../common/words';
import type { Searchable } from '../pattern/pattern';
import type { Plan } from '../pattern/plan';
import type { Strategy } from '../pattern/strategy';
import { Cursor, MAX_HITS } from './cursor';
import type { Overlaps, Selector } from './select/selectors';
import { EveryHit, LeftmostLongest, Overlapping } from './select/selectors';
import { WholeWords } from './select/whole-word';
import { RecentText, WordBoundaries } from './select/word-boundaries';

/** How a job wants its scan to run. Users do not choose these. */
export interface ScanSetup {
  /** The offset of the first chunk in the stream; 0 by default. It must not be past `start`. */
  readonly position?: number;
  /** Whether the caller may stop before the end, even though there is no limit. */
  readonly isLazy?: boolean;
  /** With `overlapping`: whether the longest of the matches that end at the same offset is enough. */
  readonly onlyLongest?: boolean;
  /**
   * Whether matches near a chunk's end, and `settled`, may wait for the next chunk. That suits a file or an array, whose
   * next chunk is never long in coming, and spares a set its automaton.
   */
  readonly mayHoldBack?: boolean;
  /** With `mayHoldBack`: whether only an unfinished line may wait. No needle may hold a line feed, and bytes must not be UTF-16. */
  readonly settlesLines?: boolean;
  /** For one search that is made of several scans, so that each goes on from what the last has learnt of the text. */
  readonly strategy?: Strategy | undefined;
}

/** What a scan builds when the first chunk has shown which kind of haystack it has. */
interface Machinery {
  readonly isStrings: boolean;
  readonly plan: Plan;
  readonly cursor: Cursor;
  readonly selector: Selector;
  /** Only for whole words, which depend on the text around a match. */
  readonly recent: RecentText | undefined;
}

const DEFAULT_SETUP: ScanSetup = {};

/**
 * One search for a pattern, in a whole text or in chunks. `feed` it a chunk, then take the matches with `nextBatch`,
 * `count` or `collect` until there are no more. It keeps no reference to the chunk after that.
 */
export class Scan {
  private machinery: Machinery | undefined;
  private nextOffset: number;
  private matchesLeft: number;
  /** Whether the text that was last fed is the last in which a match can lie. */
  private isLastText = false;

  constructor(
    private readonly pattern: Searchable,
    private readonly options: CheckedSearchOptions,
    private readonly setup: ScanSetup = DEFAULT_SETUP,
  ) {
    this.nextOffset = setup.position ?? 0;
    this.matchesLeft = options.limit;
  }

  /** The offset of the next chunk in the stream. */
  get position(): number {
    return this.nextOffset;
  }

  get hasBegun(): boolean {
    return this.machinery !== undefined;
  }

  get isStrings(): boolean {
    return this.machinery?.isStrings === true;
  }

  /** The greatest length that a match can have in this kind of haystack. */
  get longestMatch(): number {
    return this.machinery?.plan.longest ?? 0;
  }

  /** Once a chunk's matches have been taken: no match that is still to come starts before this offset. */
  get settled(): number {
    if (!this.machinery || this.isDone) return this.nextOffset;
    const { cursor, selector } = this.machinery;
    cursor.dropPartialMatches();
    return Math.min(this.nextOffset, cursor.partialMatchStart, selector.undecidedStart ?? Infinity);
  }

  /** Once a chunk's matches have been taken: whether `limit` or `end` has been reached, so that no more can come. */
  get isDone(): boolean {
    if (this.matchesLeft <= 0) return true;
    const isWaiting = (this.machinery?.selector.undecidedStart ?? Infinity) !== Infinity;
    return !isWaiting && (this.isLastText || this.nextOffset >= this.options.end);
  }

  /** Takes the next chunk, of which only the part between `start` and `end` is searched. */
  feed(chunk: Sequence, isLast = false): this {
    const isStrings = typeof chunk === 'string';
    this.machinery ??= this.build(isStrings);
    if (isStrings !== this.machinery.isStrings) {
      throw new TypeError(`chunk must be ${isStrings ? 'bytes' : 'a string'}, as the earlier chunks were`);
    }
    const origin = this.nextOffset;
    const from = Math.max(this.options.start - origin, 0);
    const to = Math.min(this.options.end - origin, chunk.length);
    this.nextOffset += chunk.length;
    this.isLastText = isLast || this.nextOffset >= this.options.end;
    if (from < to) this.machinery.cursor.feed(chunk, from, to, origin, this.isLastText);
    else if (this.isLastText) this.machinery.cursor.end();
    this.machinery.recent?.add(chunk, origin);
    return isLast ? this.end() : this;
  }

  /** Says that no chunk follows, which frees the matches that were held back. */
  end(): this {
    this.isLastText = true;
    this.machinery?.cursor.end();
    this.machinery?.recent?.end();
    return this;
  }

  /** The next matches, at least one and at most `most`; or undefined if the text that was fed has no more. */
  nextBatch(most: number = Infinity): Batch | undefined {
    const batch = this.borrowBatch(most);
    if (batch) this.machinery?.selector.keepBatch?.();
    return batch;
  }

  /** As `nextBatch`, but it spares a copy: the batch is valid only until anything else searches. */
  borrowBatch(most: number = Infinity): Batch | undefined {
    if (!this.machinery) return undefined;
    const { cursor, selector, recent } = this.machinery;
    const wanted = Math.min(most, this.matchesLeft);
    const maxHits = selector.hitsAreMatches ? wanted : MAX_HITS;
    for (let hitCount = 0; hitCount >= 0 && wanted > 0; ) {
      hitCount = cursor.step(maxHits, false);
      const batch = selector.select(cursor, Math.max(hitCount, 0), hitCount < 0 && this.isLastText, wanted);
      this.matchesLeft -= batch.length;
      if (batch.length > 0) return batch;
    }
    recent?.keepFrom(this.settled - WORD_CONTEXT);
    return undefined;
  }

  /** Takes the remaining matches of the text that was fed, and returns their number. */
  count(): number {
    let count = 0;
    if (!this.machinery?.selector.hitsAreMatches) {
      for (let batch = this.borrowBatch(); batch; batch = this.borrowBatch()) count += batch.length;
      return count;
    }
    while (count < this.matchesLeft) {
      const hitCount = this.machinery.cursor.step(this.matchesLeft - count, true);
      if (hitCount < 0) break;
      count += hitCount;
    }
    this.matchesLeft -= count;
    return count;
  }

  /** Takes the remaining matches of the text that was fed, a batch at a time. */
  *batches(): Generator<Batch, void> {
    for (let batch = this.nextBatch(); batch; batch = this.nextBatch()) yield batch;
  }

  /** Takes the remaining matches of the text that was fed, as users get them; or stops once it has `enough`. */
  collect(enough: number = Infinity): MatchArrays {
    const { isSet } = this.pattern;
    const copies: MatchArrays[] = [];
    let total = 0;
    for (let batch = this.borrowBatch(); batch; batch = this.borrowBatch()) {
      copies.push(batch.toArrays(isSet));
      total += batch.length;
      if (total >= enough) break;
    }
    return joinMatches(copies, isSet);
  }

  private build(isStrings: boolean): Machinery {
    const { overlapping, align, start, limit } = this.options;
    const { wholeWord, encoding } = this.pattern.options;
    const plan = this.pattern.plan(isStrings, overlapping, align);
    const overlaps: Overlaps = !overlapping ? 'none' : this.setup.onlyLongest ? 'longest' : 'all';
    const cursor = new Cursor(plan, {
      overlapping: overlapping || wholeWord,
      align,
      start,
      mayStopEarly: this.setup.isLazy || limit !== Infinity,
      mayHoldBack: this.setup.mayHoldBack === true,
      settlesLines: this.setup.settlesLines === true,
      strategy: this.setup.strategy,
      listsSuffixes: overlaps === 'all',
    });
    const recent = wholeWord ? new RecentText(plan.longest + WORD_CONTEXT * 3) : undefined;
    let selector: Selector;
    if (recent)
      selector = new WholeWords(plan, overlaps, recent, new WordBoundaries(recent, isStrings ? 'string' : encoding));
    else if (plan.kind === 'needle') selector = new EveryHit(plan);
    else selector = overlaps === 'none' ? new LeftmostLongest(plan) : new Overlapping(plan, overlaps);
    return { isStrings, plan, cursor, selector, recent };
  }
}
