// One query's matches in one state of a list's rows.

import { firstIndexWhere } from '../../common/collections';
import type { MatchList, Occurrence } from '../match/match-list';
import type { TermSearch } from '../match/term-search';
import { runAtOnce, type Work } from '../scheduling';
import type { Reading } from './row-reader';
import { SEGMENT_UNITS, type Segment } from './segment';

/** A point in a list. `offset` is in the folded text of the cell. */
export interface RowPosition {
  readonly row: number;
  readonly cell: number;
  readonly offset: number;
}

/** A match in a list. The occurrence's positions are in the segment. */
export interface RowMatch extends RowPosition {
  readonly segment: Segment;
  readonly occurrence: Occurrence;
}

/** One segment's matches. Of a million only a few are ever shown, so most segments' are counted and never listed. */
interface SegmentMatches {
  readonly segment: Segment;
  readonly count: number;
  matches: MatchList | undefined;
}

/** A segment with an enormous row must be listed in slices, and so cannot wait until its matches are asked for. */
const MAX_UNLISTED_UNITS = 4 * SEGMENT_UNITS;

function* searchSegment(segment: Segment, search: TermSearch): Work<SegmentMatches> {
  const count =
    segment.units.length <= MAX_UNLISTED_UNITS ? search.quickCountIn(segment, segment.jointUnits) : undefined;
  if (count !== undefined) return { segment, count, matches: undefined };
  const matches = yield* search.matchesIn(segment);
  return { segment, count: matches.count, matches };
}

function rowMatchOf(segment: Segment, occurrence: Occurrence): RowMatch {
  const run = segment.runIndexAt(occurrence.start);
  const [row, cell] = [segment.runs.rows[run], segment.runs.cells[run]];
  return { row, cell, offset: occurrence.start - segment.startOf(row, cell), segment, occurrence };
}

export class ListResults {
  /** The index of each segment's first match, and then the number of all. */
  private readonly firsts = [0];

  private constructor(
    readonly reading: Reading,
    readonly search: TermSearch,
    private readonly bySegment: readonly SegmentMatches[],
  ) {
    for (const { count } of bySegment) this.firsts.push(this.count + count);
  }

  /** What `earlier` has found with the same search is not searched for again. */
  static *find(reading: Reading, search: TermSearch, earlier: ListResults | undefined): Work<ListResults> {
    const known = earlier?.search === search ? earlier : undefined;
    if (known?.reading === reading) return known;
    const bySegment: SegmentMatches[] = [];
    for (const [index, segment] of reading.segments.entries()) {
      const found = known?.bySegment[index];
      bySegment.push(found?.segment === segment ? found : yield* searchSegment(segment, search));
      yield;
    }
    return new ListResults(reading, search, bySegment);
  }

  private get segments(): readonly Segment[] {
    return this.reading.segments;
  }

  get count(): number {
    return this.firsts[this.firsts.length - 1];
  }

  get rowCount(): number {
    return this.segments.at(-1)?.endRow ?? 0;
  }

  at(index: number): RowMatch {
    const which = this.partWithMatch(index);
    return rowMatchOf(this.segments[which], this.matchesOf(which).at(index - this.firsts[which]));
  }

  /** What to paint for a match: see `MatchList.paintedAt`. */
  paintedAt(index: number): RowMatch[] {
    const which = this.partWithMatch(index);
    const painted = this.matchesOf(which).paintedAt(index - this.firsts[which], this.search.query.termHighlights);
    return painted.map((occurrence) => rowMatchOf(this.segments[which], occurrence));
  }

  /** The first match that starts at or after a position, or `count`. */
  firstFrom({ row, cell, offset }: RowPosition): number {
    const which = this.partWithRow(row);
    const segment = this.segments[which];
    if (!segment || this.bySegment[which].count === 0) return this.firsts[which];
    // The cell may have become shorter than the offset.
    const position = Math.min(segment.startOf(row, cell) + offset, segment.startOf(row, cell + 1));
    return this.firsts[which] + this.matchesOf(which).firstFrom(position);
  }

  /** The match that starts just there, or -1. */
  indexAt(position: RowPosition): number {
    const index = this.firstFrom(position);
    const found = index < this.count ? this.at(index) : undefined;
    return found?.row === position.row && found.cell === position.cell && found.offset === position.offset ? index : -1;
  }

  firstInRow(row: number): number {
    return this.firstFrom({ row, cell: 0, offset: 0 });
  }

  segmentWith(row: number): Segment | undefined {
    return this.segments[this.partWithRow(row)];
  }

  /** Whether the matches and their rows surely read the same as those of earlier results for the query. */
  readsAs(earlier: ListResults): boolean {
    const isSame = (found: SegmentMatches, other: SegmentMatches | undefined): boolean =>
      found === other || found.count === 0 || (found.count === other?.count && found.segment.startsAs(other.segment));
    return (
      this.count === earlier.count && this.bySegment.every((found, index) => isSame(found, earlier.bySegment[index]))
    );
  }

  private partWithMatch(index: number): number {
    return firstIndexWhere(this.bySegment.length, (at) => this.firsts[at + 1] > index);
  }

  private partWithRow(row: number): number {
    return firstIndexWhere(this.segments.length, (at) => this.segments[at].endRow > row);
  }

  private matchesOf(which: number): MatchList {
    const found = this.bySegment[which];
    found.matches ??= runAtOnce(this.search.matchesIn(found.segment));
    return found.matches;
  }
}
