// The matches of one part.

import {
  BATCH_SIZE,
  joinMatches,
  type MatchArrays,
  NO_MATCHES,
  needleAt,
  sliceMatches,
  startsOf,
} from '../../common/matches';
import type { CheckedSearchOptions } from '../../common/options';
import { WORD_CONTEXT } from '../../common/words';
import type { CompiledPattern, Scan, Searchable } from '../../library';
import { readSeekable, type Seekable } from '../sources/input';
import type { Part, PartJob } from './part';

/** What all the parts of one search have in common. */
export interface MatchSearch {
  readonly pattern: Searchable;
  readonly options: CheckedSearchOptions;
  readonly countOnly: boolean;
}

export interface Found {
  readonly count: number;
  /** No later match starts before this offset. */
  readonly settled: number;
  /** Absent when only counting. */
  readonly matches: MatchArrays | undefined;
}

/**
 * A scan may need to see this many bytes and a needle's length past a match before it reports it: what its cursor
 * holds back, and a word's context.
 */
const REPORTING_DELAY = 32 + WORD_CONTEXT;

/** Offsets wait in memory for their turn, so a part with more than this is searched only then. */
const MAX_WAITING_MATCHES = 256 * 1024;

export interface PartMatches extends Omit<Found, 'settled'> {
  readonly firstStart: number;
  readonly lastEnd: number;
}

/** How far to either side of a part its search may read. */
export function reachOf({ pattern, options }: MatchSearch): number {
  return pattern.plan(false, options.overlapping, options.align).longest + WORD_CONTEXT;
}

/** The search of all of an input's range. */
export function wholeSearchOf(
  search: MatchSearch & { readonly pattern: CompiledPattern },
  seekable: Seekable | undefined,
): WholeSearch {
  if (!seekable) return new WholeSearch(search, { from: 0, to: Infinity }, true);
  return new WholeSearch(
    search,
    search.pattern.rangeNeeded(search.options, (from, to) => readSeekable(seekable, from, to)),
  );
}

/** The search of an input that is not cut into parts. A pipe gives all its bytes, and may be slow to give the next. */
export class WholeSearch {
  /** The bytes that must be fed. */
  readonly range: Part;
  protected readonly scan: Scan;

  constructor(
    protected readonly search: MatchSearch,
    range: Part,
    isPipe = false,
  ) {
    this.range = range;
    this.scan = search.pattern.createScan(search.options, {
      position: range.from,
      mayHoldBack: !isPipe,
    });
  }

  /** How far the search has come. */
  get reached(): number {
    return Math.min(this.scan.position, this.search.options.end);
  }

  get settled(): number {
    return this.scan.settled;
  }

  get isDone(): boolean {
    return this.scan.isDone;
  }

  /** Yields at least once, and more often only if the chunk has a great many matches to list. */
  *feed(chunk: Uint8Array): Generator<Found, void> {
    const { scan } = this;
    if (!this.search.countOnly) return yield* this.list(scan.feed(chunk));
    yield { count: this.countIn(chunk), matches: undefined, settled: scan.settled };
  }

  end(): Found {
    return this.keepOwn(this.scan.end().collect(), this.scan.position);
  }

  protected countIn(chunk: Uint8Array): number {
    return this.scan.feed(chunk).count();
  }

  protected *list(scan: Scan): Generator<Found, void> {
    for (let listed = BATCH_SIZE; listed >= BATCH_SIZE; ) {
      const matches = scan.collect(BATCH_SIZE);
      listed = startsOf(matches).length;
      yield this.keepOwn(matches, listed >= BATCH_SIZE ? scan.frontier : scan.settled);
    }
  }

  protected keepOwn(matches: MatchArrays, settled: number): Found {
    return { count: startsOf(matches).length, matches: this.search.countOnly ? undefined : matches, settled };
  }
}

/**
 * The search of one part. A match belongs to the part in which it starts; but with `overlapping`, where matches are
 * ordered by their ends, to the part in which it ends. So the search reads a little past one edge.
 */
export class MatchPartSearch extends WholeSearch {
  /** These two are exact only where a match lies near that edge of the part, which is the only place they matter. */
  firstStart: number = Infinity;
  lastEnd = 0;
  private readonly lengths: ArrayLike<number>;
  /** Every match that is reported in this range belongs to the part, and lies well away from its edges. */
  private readonly middle: Part;

  constructor(
    search: MatchSearch,
    private readonly part: Part,
  ) {
    const { pattern, options } = search;
    const { overlapping, align } = options;
    const { lengths, longest } = pattern.plan(false, overlapping, align);
    const start = overlapping ? Math.max(options.start, part.from - longest + 1) : part.from;
    const end = overlapping ? part.to : Math.min(options.end, part.to + longest - 1);
    const context = pattern.contextOf(false);
    super(
      { ...search, options: { ...options, start, end } },
      {
        from: Math.max(0, start - context),
        to: end + context,
      },
    );
    this.lengths = lengths;
    this.middle = { from: part.from === options.start ? 0 : part.from + longest * 2 + REPORTING_DELAY, to: part.to };
  }

  override get reached(): number {
    return Math.min(this.scan.position, this.part.to);
  }

  /** Listing matches is slower than counting them, so it is done only outside the middle. */
  protected override countIn(chunk: Uint8Array): number {
    const { scan, middle } = this;
    let count = 0;
    for (let rest = chunk; rest.length > 0 && !scan.isDone; ) {
      const { position } = scan;
      const edge = position < middle.from ? middle.from : position < middle.to ? middle.to : Infinity;
      scan.feed(rest.subarray(0, edge - position));
      if (position >= middle.from && position < middle.to) count += scan.count();
      else for (const found of this.list(scan)) count += found.count;
      rest = rest.subarray(scan.position - position);
    }
    return count;
  }

  protected override keepOwn(matches: MatchArrays, settled: number): Found {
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
    return super.keepOwn(end - first === starts.length ? matches : sliceMatches(matches, first, end), settled);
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
      const matches = search.countOnly
        ? undefined
        : joinMatches([NO_MATCHES[search.pattern.isSet ? 'set' : 'needle'](), ...batches]);
      return { count, matches, firstStart: partSearch.firstStart, lastEnd: partSearch.lastEnd };
    },
  };
}
