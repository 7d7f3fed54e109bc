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
  isInDoubt = false;
  private readonly list: List;
  /** Those of the rows as they were when the match was marked. */
  private readonly keys: readonly unknown[];
  private readonly marked: RowPosition;
  /** In the latest results: where the match is, or if its row is gone, the next of the old rows that is left. */
  private position: RowPosition;
  private isGone = false;

  constructor({ row, cell, offset, found: { indexed, results } }: FoundRow) {
    this.list = indexed.list;
    this.marked = { row, cell, offset };
    this.position = this.marked;
    this.keys = results.reading.keys;
  }

  *prepareFor(allResults: AllResults): Work {
    const { keys, marked } = this;
    const results = this.listIn(allResults)?.results;
    const newKeys = results?.reading.keys ?? [];
    const { row: from } = marked;
    const hasStayed = keys[from] === undefined || Object.is(newKeys[from], keys[from]);
    // Most changes leave one of the next few rows, so those are tried before all.
    let row = hasStayed ? from : yield* firstLeftOf(keys, from, from + KEYS_PER_PAUSE, newKeys);
    this.isGone = !hasStayed && !Object.is(newKeys[row], keys[from]);
    // A reading that a change has crossed has some old rows and some new ones, and may have missed any row.
    this.isInDoubt = !!results && (results.count === 0 || (this.isGone && results.reading.trueRows !== Infinity));
    if (row < 0 && !this.isInDoubt) row = yield* firstLeftOf(keys, from, Infinity, newKeys);
    if (row >= 0) this.position = this.isGone ? { row, cell: 0, offset: 0 } : { ...marked, row };
  }

  indexIn(allResults: AllResults): number {
    const found = this.listIn(allResults);
    const index = found && !this.isGone ? found.results.indexAt(this.position) : -1;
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
