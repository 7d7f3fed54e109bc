import { joinMatches, type MatchArrays } from '../common/matches';
import type { CheckedSearchOptions } from '../common/options';
import type { Text } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import type { Plan } from '../pattern/plan';
import { Cursor } from './cursor';
import { EveryHit } from './select/needle';
import type { Batch, Selector } from './select/selector';
import { AllOverlapping, LeftmostLongest } from './select/set';

/** What the first chunk shows, and what a scan builds once it knows that. */
interface Machinery {
  readonly isStrings: boolean;
  readonly cursor: Cursor;
  readonly selector: Selector;
}

function selectorFor(plan: Plan, overlapping: boolean): Selector {
  if (!plan.links) return new EveryHit(plan);
  return overlapping ? new AllOverlapping(plan.lengths, plan.links) : new LeftmostLongest(plan.lengths);
}

/**
 * One search for a pattern, in a whole text or in chunks. `feed` it a chunk, then take the matches with `nextBatch`,
 * `count` or `collect` until there are no more. It keeps no reference to the chunk after that.
 */
export class Scan {
  private readonly pattern: CompiledPattern;
  private readonly options: CheckedSearchOptions;
  private readonly mayStopEarly: boolean;
  private machinery: Machinery | undefined;
  private nextOffset: number;
  private matchesLeft: number;
  /** Whether the text that was last fed is the last in which a match can lie. */
  private isLastText = false;

  /**
   * `position` is the offset of the first chunk in the stream. It must not be past `options.start`.
   * `isLazy` says that the caller may stop before the end, even though there is no limit.
   */
  constructor(pattern: CompiledPattern, options: CheckedSearchOptions, position = 0, isLazy = false) {
    this.pattern = pattern;
    this.options = options;
    this.mayStopEarly = isLazy || options.limit !== Infinity;
    this.nextOffset = position;
    this.matchesLeft = options.limit;
  }

  /** The offset of the next chunk in the stream. */
  get position(): number {
    return this.nextOffset;
  }

  /** Once a chunk's matches have been taken: no match that is still to come starts before this offset. */
  get settled(): number {
    if (!this.machinery || this.isDone) return this.nextOffset;
    return Math.min(this.nextOffset, this.machinery.cursor.partialMatchStart);
  }

  /** Once a chunk's matches have been taken: whether `limit` or `end` has been reached, so that no more can come. */
  get isDone(): boolean {
    return this.matchesLeft <= 0 || this.isLastText || this.nextOffset >= this.options.end;
  }

  /** Takes the next chunk, of which only the part between `start` and `end` is searched. */
  feed(chunk: Text, isLast = false): this {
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
    return this;
  }

  /** Says that no chunk follows, which frees the matches that were held back. */
  end(): this {
    this.isLastText = true;
    return this;
  }

  /** The next matches, at least one and at most `most`; or undefined if the text that was fed has no more. */
  nextBatch(most: number = Infinity): Batch | undefined {
    if (!this.machinery) return undefined;
    const { cursor, selector } = this.machinery;
    const wanted = Math.min(most, this.matchesLeft);
    const maxHits = selector.hitsAreMatches ? wanted : selector.maxHits;
    for (let hitCount = 0; hitCount >= 0 && wanted > 0; ) {
      hitCount = cursor.step(maxHits, false);
      const batch = selector.select(cursor, Math.max(hitCount, 0), hitCount < 0 && this.isLastText, wanted);
      this.matchesLeft -= batch.length;
      if (batch.length > 0) return batch;
    }
    return undefined;
  }

  /** Takes the remaining matches of the text that was fed, and returns their number. */
  count(): number {
    let count = 0;
    if (!this.machinery?.selector.hitsAreMatches) {
      for (let batch = this.nextBatch(); batch; batch = this.nextBatch()) count += batch.length;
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

  /** Takes the remaining matches of the text that was fed, as users get them. `onBatch` hears the total so far. */
  collect(onBatch?: (total: number) => void): MatchArrays {
    const { isSet } = this.pattern;
    const copies: MatchArrays[] = [];
    let total = 0;
    for (let batch = this.nextBatch(); batch; batch = this.nextBatch()) {
      copies.push(batch.toArrays(isSet));
      total += batch.length;
      onBatch?.(total);
    }
    return joinMatches(copies, isSet);
  }

  private build(isStrings: boolean): Machinery {
    const { overlapping, align, start } = this.options;
    const plan = this.pattern.plan(isStrings, overlapping, align);
    return {
      isStrings,
      cursor: new Cursor(plan, overlapping, align, start, this.mayStopEarly),
      selector: selectorFor(plan, overlapping),
    };
  }
}
