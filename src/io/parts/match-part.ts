// The matches of one part.

import { BATCH_SIZE, joinMatches, type MatchArrays, needleAt, sliceMatches, startsOf } from '../../common/matches';
import type { CheckedSearchOptions } from '../../common/options';
import { WORD_CONTEXT } from '../../common/words';
import { Scan, type Searchable } from '../../library';
import type { Part, PartJob } from './part';

/** What all the parts of one search have in common. */
export interface MatchSearch {
  readonly pattern: Searchable;
  readonly options: CheckedSearchOptions;
  readonly countOnly: boolean;
}

export interface Found {
  readonly count: number;
  /** Absent when only counting. */
  readonly matches: MatchArrays | undefined;
}

/** A scan may need to see this many bytes and a needle's length past a match before it reports it: what its cursor holds back, and a word's context. */
const REPORTING_DELAY = 32 + WORD_CONTEXT;

/** Offsets wait in memory for their turn, so a part with more than this is searched only then. */
const MAX_WAITING_MATCHES = 256 * 1024;

export interface PartMatches extends Found {
  readonly firstStart: number;
  readonly lastEnd: number;
}

/** How far to either side of a part its search may read. */
export function reachOf({ pattern, options }: MatchSearch): number {
  return pattern.plan(false, options.overlapping, options.align).longest + WORD_CONTEXT;
}

/**
 * The search of one part. A match belongs to the part in which it starts; but with `overlapping`, where matches are
 * ordered by their ends, to the part in which it ends. So the search reads a little past one edge.
 */
export class MatchPartSearch {
  /** The bytes that must be fed. */
  readonly range: Part;
  /** These two are exact only where a match lies near that edge of the part, which is the only place they matter. */
  firstStart: number = Infinity;
  lastEnd = 0;
  private readonly scan: Scan;
  private readonly lengths: ArrayLike<number>;
  /** Every match that is reported in this range belongs to the part, and lies well away from its edges. */
  private readonly middle: Part;

  /** A pipe gives all its bytes, whatever the range, and may be slow to give the next. */
  constructor(
    private readonly search: MatchSearch,
    private readonly part: Part,
    isPipe = false,
  ) {
    const { pattern, options } = search;
    const { overlapping, align, limit } = options;
    const { lengths, longest } = pattern.plan(false, overlapping, align);
    const start = overlapping ? Math.max(options.start, part.from - longest + 1) : part.from;
    const end = overlapping ? part.to : Math.min(options.end, part.to + longest - 1);
    const isFirst = part.from === options.start;
    this.lengths = lengths;
    const context = pattern.options.wholeWord ? WORD_CONTEXT : 0;
    this.range = { from: Math.max(0, start - context), to: end + context };
    this.middle = { from: isFirst ? 0 : part.from + longest * 2 + REPORTING_DELAY, to: part.to };
    this.scan = new Scan(
      pattern,
      { start, end, overlapping, align, limit },
      { position: isPipe ? 0 : this.range.from, mayHoldBack: !isPipe },
    );
  }

  /** How far into the part the search has come. */
  get reached(): number {
    return Math.min(this.scan.position, this.part.to);
  }

  get isDone(): boolean {
    return this.scan.isDone;
  }

  /** Yields at least once, and more often only if the chunk has a great many matches to list. */
  *feed(chunk: Uint8Array): Generator<Found, void> {
    const { scan, middle } = this;
    if (!this.search.countOnly) return yield* this.listOwn(scan.feed(chunk));
    // Listing matches is slower than counting them, so it is done only outside the middle.
    let count = 0;
    for (let rest = chunk; rest.length > 0 && !scan.isDone; ) {
      const { position } = scan;
      const edge = position < middle.from ? middle.from : position < middle.to ? middle.to : Infinity;
      scan.feed(rest.subarray(0, edge - position));
      if (position >= middle.from && position < middle.to) count += scan.count();
      else for (const found of this.listOwn(scan)) count += found.count;
      rest = rest.subarray(scan.position - position);
    }
    yield { count, matches: undefined };
  }

  end(): Found {
    return this.keepOwn(this.scan.end().collect());
  }

  private *listOwn(scan: Scan): Generator<Found, void> {
    for (let listed = BATCH_SIZE; listed >= BATCH_SIZE; ) {
      const matches = scan.collect(BATCH_SIZE);
      listed = startsOf(matches).length;
      yield this.keepOwn(matches);
    }
  }

  private keepOwn(matches: MatchArrays): Found {
    const starts = startsOf(matches);
    const endAt = (index: number): number => starts[index] + this.lengths[needleAt(matches, index)];
    let first = 0;
    let end = starts.length;
    if (this.search.options.overlapping) while (first < end && endAt(first) <= this.part.from) first++;
    else while (end > first && starts[end - 1] >= this.part.to) end--;
    if (end > first) {
      this.firstStart = Math.min(this.firstStart, starts[first]);
      this.lastEnd = endAt(end - 1);
    }
    if (this.search.countOnly) return { count: end - first, matches: undefined };
    return { count: end - first, matches: end - first === starts.length ? matches : sliceMatches(matches, first, end) };
  }
}

export function createMatchPartJob(search: MatchSearch, part: Part): PartJob<PartMatches> {
  const partSearch = new MatchPartSearch(search, part);
  const batches: MatchArrays[] = [];
  let count = 0;
  const take = (found: Found): void => {
    count += found.count;
    if (found.matches && found.count > 0) batches.push(found.matches);
  };
  const isTooLarge = (): boolean => !search.countOnly && count > MAX_WAITING_MATCHES;
  return {
    range: partSearch.range,
    get isDone(): boolean {
      return partSearch.isDone || isTooLarge();
    },
    feed(chunk: Uint8Array): void {
      for (const found of partSearch.feed(chunk)) {
        take(found);
        if (isTooLarge()) return;
      }
    },
    finish(): PartMatches | undefined {
      if (isTooLarge()) return undefined;
      take(partSearch.end());
      const matches = search.countOnly ? undefined : joinMatches(batches, search.pattern.isSet);
      return { count, matches, firstStart: partSearch.firstStart, lastEnd: partSearch.lastEnd };
    },
  };
}
