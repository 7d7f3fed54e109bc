import type { AllResults, FoundList, FoundRow } from '../match/all-results';
import type { Bookmark } from '../match/bookmark';
import type { Work } from '../scheduling';
import type { List } from './list';
import type { RowPosition } from './list-results';

const KEYS_PER_PAUSE = 1024;

/** Remembers a match in a list by its row's key, or else by the row's number. */
export class RowBookmark implements Bookmark {
  private readonly list: List;
  private readonly key: unknown;
  private position: RowPosition;

  constructor({ row, cell, offset, found: { indexed, results } }: FoundRow, earlier: Bookmark | undefined) {
    this.list = indexed.list;
    this.position = { row, cell, offset };
    // If the rows have changed again since they were read, the list would give the key of some other row.
    if (!indexed.reader.isStale && row < indexed.liveRowsOf(results)) this.key = this.list.keyOf(row);
    else if (earlier instanceof RowBookmark && earlier.list === this.list) this.key = earlier.key;
  }

  /** Looks for the key's row, outwards from where it was, since most changes move it a little or not at all. */
  *prepareFor(allResults: AllResults): Work {
    const found = this.listIn(allResults);
    if (!found || this.key === undefined) return;
    const { row: from } = this.position;
    let rowCount = found.indexed.liveRowsOf(found.results);
    const hasKey = (row: number): boolean => row >= 0 && row < rowCount && Object.is(this.list.keyOf(row), this.key);
    for (let distance = 0; distance <= Math.max(from, rowCount - from); distance++) {
      const row = [from + distance, from - distance].find(hasKey);
      if (row !== undefined) {
        this.position = { ...this.position, row };
        return;
      }
      if (distance % KEYS_PER_PAUSE !== KEYS_PER_PAUSE - 1) continue;
      yield;
      rowCount = found.indexed.liveRowsOf(found.results);
    }
  }

  indexIn(allResults: AllResults): number {
    const found = this.listIn(allResults);
    const index = found?.results.firstFrom(this.position) ?? 0;
    if (!found || index === found.results.count) return -1;
    const { row, cell, offset } = found.results.at(index);
    const { position } = this;
    return row === position.row && cell === position.cell && offset === position.offset ? found.first + index : -1;
  }

  /** If the match is gone, the nearest in its row takes its place, or else the next. */
  follow(_before: AllResults, _index: number, after: AllResults): number {
    const found = this.listIn(after);
    if (!found || found.results.count === 0) return -1;
    const { results, first } = found;
    const { row } = this.position;
    const next = results.firstFrom(this.position);
    const isInRow = (index: number): boolean => index >= 0 && index < results.count && results.at(index).row === row;
    return first + (next === results.count || (!isInRow(next) && isInRow(next - 1)) ? next - 1 : next);
  }

  private listIn({ lists }: AllResults): FoundList | undefined {
    return lists.find(({ indexed }) => indexed.list === this.list);
  }
}
