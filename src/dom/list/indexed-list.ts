// What one finder keeps of a list: its text, its latest results, and what it has drawn.

import type { Place } from '../match/place';
import type { TermSearch } from '../match/term-search';
import type { Scope } from '../page/rendering';
import { runAtOnce, type Work } from '../scheduling';
import type { TextFolding } from '../text/text-folding';
import { DrawnRows } from './drawn-rows';
import type { List } from './list';
import { ListResults, type RowMatch } from './list-results';
import { placeInCell } from './row-places';
import { RowReader, readNow } from './row-reader';

export interface ListEvents {
  /** The rows have changed. */
  onChange(): void;
  /** Other rows, or other text, may be drawn. */
  onDraw(): void;
}

export class IndexedList {
  readonly reader: RowReader;
  readonly drawn: DrawnRows;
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
  placeOf(results: ListResults, found: RowMatch, folding: TextFolding): Place | undefined {
    const { drawn } = this;
    const mayHaveMoved = found.row >= results.reading.trueRows;
    const match = mayHaveMoved ? this.drawnNow(results, found) : found;
    const element = match && drawn.stillHas(results, match.row) && drawn.elementOf(match.row, match.cell);
    const place = element ? placeInCell(drawn, element, match, folding) : undefined;
    // The list may not have drawn its change yet, and then the row's element shows some other row.
    return mayHaveMoved && place?.wholeRow ? undefined : place;
  }

  destroy(): void {
    this.listening.abort();
    this.drawn.destroy();
  }

  /** The same match in the rows that are drawn, by its row's key or else its number. */
  private drawnNow(results: ListResults, match: RowMatch): RowMatch | undefined {
    const rows = this.drawn.rows(results);
    const key = results.reading.keys[match.row];
    const row = rows.find((each) => (key === undefined ? each === match.row : Object.is(this.list.keyOf(each), key)));
    const live = this.asDrawn(results, rows);
    const index = row === undefined ? -1 : live.indexAt({ ...match, row });
    return index < 0 ? undefined : live.at(index);
  }
}
