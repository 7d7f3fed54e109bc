import type { AllResults, FoundList, FoundRow } from '../match/all-results';
import type { Bookmark } from '../match/bookmark';
import type { Work } from '../scheduling';
import type { List } from './list';
import type { RowPosition } from './list-results';

const KEYS_PER_PAUSE = 4096;

/** Where the first of keys[from, to) that is still there stands in the new keys; or -1. */
function* firstLeftOf(keys: readonly unknown[], from: number, to: number, newKeys: readonly unknown[]): Work<number> {
  const sought = new Map<unknown, number>();
  for (let row = Math.min(to, keys.length) - 1; row >= from; row--) {
    sought.set(keys[row], row);
    if (row % KEYS_PER_PAUSE === 0) yield;
  }
  let [first, found] = [Infinity, -1];
  for (let row = 0; row < newKeys.length && first > from; row++) {
    const oldRow = sought.get(newKeys[row]) ?? Infinity;
    if (oldRow < first) [first, found] = [oldRow, row];
    if (row % KEYS_PER_PAUSE === 0) yield;
  }
  return found;
}

/** Remembers a match in a list by its row's key, or else by the row's number. */
export class RowBookmark implements Bookmark {
  private readonly list: List;
  /** Those of the rows that `position` counts. */
  private keys: readonly unknown[];
  private position: RowPosition;

  constructor({ row, cell, offset, found: { indexed, results } }: FoundRow) {
    this.list = indexed.list;
    this.position = { row, cell, offset };
    this.keys = results.reading.keys;
  }

  /** Looks for its row among the new keys. If that is gone, it takes the next of the old rows that is left. */
  *prepareFor(allResults: AllResults): Work {
    const { keys, position } = this;
    const newKeys = this.listIn(allResults)?.results.reading.keys ?? [];
    const { row: from } = position;
    if (keys[from] === undefined || Object.is(newKeys[from], keys[from])) return;
    // Most changes leave one of the next few rows, so those are tried before all.
    for (const to of [from + KEYS_PER_PAUSE, Infinity]) {
      const row = yield* firstLeftOf(keys, from, to, newKeys);
      if (row < 0) continue;
      this.position = Object.is(newKeys[row], keys[from]) ? { ...position, row } : { row, cell: 0, offset: 0 };
      this.keys = newKeys;
      return;
    }
  }

  indexIn(allResults: AllResults): number {
    const found = this.listIn(allResults);
    const index = found?.results.indexAt(this.position) ?? -1;
    return found && index >= 0 ? found.first + index : -1;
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
