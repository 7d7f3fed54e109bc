// What one finder keeps of the lists that it reaches: their text, their latest results, and what they have drawn.

import type { FoldMode } from '../../common/fold-character';
import type { Span } from '../match/match-list';
import type { Place } from '../match/place';
import type { TermSearch } from '../match/term-search';
import type { ListPosition } from '../page/outline';
import type { Scope } from '../page/rendering';
import { runAtOnce, type Work } from '../scheduling';
import type { TextFolding } from '../text/text-folding';
import { DrawnRows } from './drawn-rows';
import type { List } from './list';
import { ListResults, type RowMatch } from './list-results';
import { RowPlaces } from './row-places';
import { RowReader, readNow } from './row-reader';

export interface ListEvents {
  /** The rows have changed. */
  onChange(): void;
  /** Other rows, or other text, may be drawn. */
  onDraw(): void;
}

export class IndexedList {
  readonly reader: RowReader;
  private readonly drawn: DrawnRows;
  private readonly places: RowPlaces;
  private readonly listening = new AbortController();
  private results: ListResults | undefined;
  /** What `asDrawn` last found, and in which rows. */
  private live: { readonly rows: string; readonly results: ListResults } | undefined;

  constructor(
    readonly list: List,
    scope: Scope,
    events: ListEvents,
  ) {
    this.reader = new RowReader(list);
    this.drawn = new DrawnRows(list, scope, events.onDraw);
    this.places = new RowPlaces(this.drawn);
    list.watchRows(this.listening.signal, (from) => {
      // The caller may be in the middle of its change, so the rows are read only when it is done.
      if (!this.reader.isStale) queueMicrotask(events.onChange);
      this.reader.noteChange(from);
      this.drawn.noteChange();
      this.live = undefined;
    });
  }

  *search(search: TermSearch): Work<ListResults> {
    this.results = yield* ListResults.find(this.reader.reading, search, this.results);
    return this.results;
  }

  /** How many of these results' rows the callbacks may be asked about. The list may have become shorter since. */
  liveRowsOf(results: ListResults): number {
    try {
      return Math.min(results.rowCount, this.list.count());
    } catch {
      // The next reading reports it.
      return 0;
    }
  }

  drawnRows(results: ListResults): number[] {
    this.drawn.catchUp();
    return this.drawn.rows(results, this.liveRowsOf(results));
  }

  /**
   * Results that are true of these drawn rows. Reading a long list again takes many frames, and one that changes all the time has
   * changed again by then. So rows that have changed are searched by themselves meanwhile.
   */
  asDrawn(results: ListResults, rows: readonly number[]): ListResults {
    const { reading, search } = results;
    if ((rows.at(-1) ?? 0) < reading.trueRows || reading.segments.length === 0) return results;
    if (this.live?.results.search !== search || this.live.rows !== rows.join()) {
      const now = readNow(this.list, rows, reading.segments[0].folding);
      this.live = { rows: rows.join(), results: runAtOnce(ListResults.find(now, search, undefined)) };
    }
    return this.live.results;
  }

  /** Where one of the results' matches is shown, wherever its row has moved since. Undefined if that is not drawn. */
  placeOfMatch(results: ListResults, match: RowMatch, folding: TextFolding): Place | undefined {
    if (match.row < results.reading.trueRows)
      return match.row < this.liveRowsOf(results) ? this.placeOf(match, match.occurrence, folding) : undefined;
    const rows = this.drawnRows(results);
    const key = results.reading.keys[match.row];
    const row = rows.find((each) => (key === undefined ? each === match.row : Object.is(this.list.keyOf(each), key)));
    const live = this.asDrawn(results, rows);
    const index = row === undefined ? -1 : live.indexAt({ ...match, row });
    const place = index < 0 ? undefined : this.placeOf(live.at(index), live.at(index).occurrence, folding);
    // The list may not have drawn its change yet, and then the row's element shows some other row.
    return place?.wholeRow ? undefined : place;
  }

  isInView(results: ListResults, row: number): boolean {
    this.drawn.catchUp();
    return row < this.liveRowsOf(results) && this.drawn.isInView(row, results);
  }

  firstRowInView(results: ListResults): number | undefined {
    this.drawn.catchUp();
    return this.drawn.firstInView(results, this.liveRowsOf(results));
  }

  /** See `RowPlaces.placeOf`. */
  placeOf(match: RowMatch, span: Span, folding: TextFolding): Place | undefined {
    this.drawn.catchUp();
    return this.places.placeOf(match, span, folding);
  }

  destroy(): void {
    this.listening.abort();
    this.drawn.destroy();
  }
}

export class ListIndex {
  private readonly indexed = new Map<List, IndexedList>();

  constructor(
    private readonly scope: Scope,
    private readonly events: ListEvents,
  ) {}

  get isStale(): boolean {
    return [...this.indexed.values()].some(({ reader }) => reader.isStale);
  }

  /** Reads the rows of these lists as far as they have changed, and lets go of any other list. */
  *update(positions: readonly ListPosition[], mode: FoldMode): Work<IndexedList[]> {
    this.keepOnly(positions);
    const lists = positions.map(({ list }) => this.indexed.get(list) ?? new IndexedList(list, this.scope, this.events));
    for (const each of lists) this.indexed.set(each.list, each);
    for (const { reader } of lists) yield* reader.update(mode);
    return lists;
  }

  destroy(): void {
    this.keepOnly([]);
  }

  private keepOnly(positions: readonly ListPosition[]): void {
    const kept = new Set(positions.map(({ list }) => list));
    for (const [list, indexed] of this.indexed) {
      if (kept.has(list)) continue;
      indexed.destroy();
      this.indexed.delete(list);
    }
  }
}
