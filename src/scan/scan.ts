// The search that every job is built on.
import { type Batch, joinMatches, type MatchArrays, NO_MATCHES } from '../common/matches';
import type { CheckedSearchOptions } from '../common/options';
import type { Sequence } from '../common/text';
import type { Strategy } from '../pattern/strategy';
import type { Boundaries } from './select/selectors';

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
  /** Whether all that matters of a match is the line in which it starts. */
  readonly isForLines?: boolean;
  /** The scan may stop once no match can start by this offset. */
  readonly lastStart?: number;
  /** For one search that is made of several scans, so that each goes on from what the last has learnt of the text. */
  readonly strategy?: Strategy | undefined;
  /** From a stage in front of the scan, which alone knows where in its output a match may start and end. */
  readonly boundaries?: Boundaries | undefined;
}

/**
 * One search for a pattern, in a whole text or in chunks. `feed` it a chunk, then take the matches with `nextBatch`,
 * `count` or `collect` until there are no more. It keeps no reference to the chunk after that.
 */
export abstract class Scan {
  /** The offset of the next chunk in the stream. */
  position: number;
  /** Undefined until the first chunk. */
  isStrings: boolean | undefined;

  constructor(
    protected readonly options: CheckedSearchOptions,
    protected readonly setup: ScanSetup,
    /** What `collect` gives for no matches, which shows the form of the others. */
    private readonly form: keyof typeof NO_MATCHES,
  ) {
    this.position = setup.position ?? 0;
  }

  /** Between two batches: no match that is still to come starts before this offset. */
  abstract get frontier(): number;

  /** The first offset that it may still ask its boundaries about. */
  get firstUndecided(): number {
    return this.frontier;
  }

  /** Once a chunk's matches have been taken: whether `limit` or `end` has been reached, so that no more can come. */
  abstract get isDone(): boolean;

  /** Once a chunk's matches have been taken: no match that is still to come starts before this offset. */
  get settled(): number {
    return this.isDone ? this.position : this.frontier;
  }

  /** Takes the next chunk, of which only what lies between `start` and `end` is searched. */
  feed(chunk: Sequence, isLast = false): this {
    const isStrings = typeof chunk === 'string';
    this.isStrings ??= isStrings;
    if (isStrings !== this.isStrings)
      throw new TypeError(`chunk must be ${isStrings ? 'bytes' : 'a string'}, as the earlier chunks were`);
    this.take(chunk, this.position, isLast);
    this.position += chunk.length;
    return isLast ? this.end() : this;
  }

  protected abstract take(chunk: Sequence, origin: number, isLast: boolean): void;

  /** Says that no chunk follows, which frees the matches that were held back. */
  abstract end(): this;

  /**
   * For a stage that knows the bytes which come next, but cannot give them yet. The scan gives up the partial matches that those
   * rule out, and returns whether a match may start with them.
   */
  expect(_next: readonly number[]): boolean {
    return true;
  }

  /** As `nextBatch`, but it may spare a copy: the batch is valid only until anything else searches. */
  abstract borrowBatch(most?: number): Batch | undefined;

  /** The next matches, at least one and at most `most`; or undefined if the text that was fed has no more. */
  nextBatch(most: number = Infinity): Batch | undefined {
    const batch = this.borrowBatch(most);
    batch?.keep?.();
    return batch;
  }

  /** Takes the remaining matches of the text that was fed, and returns their number. */
  count(): number {
    let count = 0;
    for (let batch = this.borrowBatch(); batch; batch = this.borrowBatch()) count += batch.length;
    return count;
  }

  /** Takes the remaining matches of the text that was fed, a batch at a time. */
  *batches(): Generator<Batch, void> {
    for (let batch = this.nextBatch(); batch; batch = this.nextBatch()) yield batch;
  }

  /** Takes the remaining matches of the text that was fed, as users get them; or stops once it has `enough`. */
  collect(enough: number = Infinity): MatchArrays {
    const copies: MatchArrays[] = [];
    let total = 0;
    for (let batch = this.borrowBatch(); batch; batch = this.borrowBatch()) {
      copies.push(batch.toArrays(this.form !== 'needle'));
      total += batch.length;
      if (total >= enough) break;
    }
    return copies.length > 0 ? joinMatches(copies) : NO_MATCHES[this.form]();
  }
}
