// All of one query's matches in document order: those in the page's own text, with each list's where its element stands.
import type { IndexedList } from '../list/list-index';
import type { ListResults, RowMatch } from '../list/list-results';
import type { Block } from '../page/block';
import type { ListPosition } from '../page/outline';
import type { MatchInContext } from '../types';
import { matchInContext } from './context';
import { type Place, selecting, toRange } from './place';
import type { Query, Results } from './results';

export interface SearchedList {
  readonly position: ListPosition;
  readonly indexed: IndexedList;
  readonly results: ListResults;
}

export interface FoundList extends SearchedList {
  /** How many matches in the page's own text come before it. */
  readonly pageMatchesBefore: number;
  /** The index of its first match among all. */
  readonly first: number;
}

/** A match in a list, with that list. */
export interface FoundRow extends RowMatch {
  readonly found: FoundList;
}

export class AllResults {
  readonly lists: readonly FoundList[];
  readonly count: number;

  constructor(
    readonly page: Results,
    lists: readonly SearchedList[],
  ) {
    let inLists = 0;
    this.lists = lists.map((list) => {
      const pageMatchesBefore = page.matches.firstFrom(page.text.runStarts[list.position.runsBefore]);
      const first = pageMatchesBefore + inLists;
      inLists += list.results.count;
      return { ...list, pageMatchesBefore, first };
    });
    this.count = page.count + inLists;
  }

  get query(): Query {
    return this.page.query;
  }

  isMadeOf(page: Results, lists: readonly SearchedList[]): boolean {
    const isSame = ({ position, results }: SearchedList, index: number): boolean =>
      position === this.lists[index].position && results === this.lists[index].results;
    return page === this.page && lists.length === this.lists.length && lists.every(isSame);
  }

  /** Undefined for a match in the page's own text. */
  rowAt(index: number): FoundRow | undefined {
    const found = this.listAt(index);
    return found && { ...found.results.at(index - found.first), found };
  }

  /** A match's index among those in the page's own text, or -1 if it is none of them. */
  toPageIndex(index: number): number {
    if (index < 0 || this.listAt(index)) return -1;
    return this.lists.reduce((rest, { first, results }) => (first <= index ? rest - results.count : rest), index);
  }

  /** The reverse of `toPageIndex`. */
  fromPageIndex(pageIndex: number): number {
    return this.lists.reduce(
      (index, { pageMatchesBefore, results }) => (pageMatchesBefore <= pageIndex ? index + results.count : index),
      pageIndex,
    );
  }

  /** Undefined unless the match lies in the page's own text. */
  placeInPage(index: number): Place | undefined {
    const pageIndex = this.toPageIndex(index);
    return pageIndex >= 0 ? this.page.placeAt(pageIndex) : undefined;
  }

  /** Undefined while the match's row is not drawn. */
  placeAt(index: number): Place | undefined {
    const match = this.rowAt(index);
    if (!match) return this.placeInPage(index);
    const { indexed, results } = match.found;
    if (match.row >= indexed.liveRowsOf(results)) return undefined;
    return indexed.placeOf(match, match.occurrence, this.page.text.folding);
  }

  rangeAt(index: number): Range {
    return toRange(this.placeAt(index)?.pieces[0] ?? selecting(this.blockAt(index).element));
  }

  /** For a match in a list, that is the list's own block. */
  blockAt(index: number): Block {
    return this.listAt(index)?.position.block ?? this.page.blockAt(this.toPageIndex(index));
  }

  /** The blocks in which matches start. */
  matchingBlocks(): Block[] {
    const lists = this.lists.filter(({ results }) => results.count > 0);
    return [...this.page.matchingBlocks(), ...lists.map(({ position }) => position.block)];
  }

  matchAt(index: number, context: number): MatchInContext {
    const match = this.rowAt(index);
    if (!match) return matchInContext(this.page.text, this.page.matches.at(this.toPageIndex(index)), context);
    return { ...matchInContext(match.segment, match.occurrence, context), row: match.row, cell: match.cell };
  }

  /** Whether the matches, and the text around them, read the same as those of earlier results for the query. */
  readsAs(earlier: AllResults): boolean {
    const [lists, earlierLists] = [this, earlier].map((each) => each.lists.filter(({ results }) => results.count > 0));
    const isSame = ({ first, results }: FoundList, index: number): boolean =>
      first === earlierLists[index].first && results.readsAs(earlierLists[index].results);
    const isPageSame = this.page === earlier.page || this.page.readsAs(earlier.page);
    return isPageSame && lists.length === earlierLists.length && lists.every(isSame);
  }

  private listAt(index: number): FoundList | undefined {
    return this.lists.find(({ first, results }) => index >= first && index < first + results.count);
  }
}
