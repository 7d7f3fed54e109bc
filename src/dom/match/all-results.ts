// All of one query's matches in document order: those in the page's own text, with each list's where its element stands.
import type { IndexedList } from '../list/indexed-list';
import type { ListResults, RowMatch } from '../list/list-results';
import type { Block } from '../page/block';
import type { ListPosition } from '../page/outline';
import type { MatchInContext } from '../types';
import { matchInContext } from './context';
import { type Place, selecting, toRange } from './place';
import type { MatchSource, Query, Results } from './results';

/** A list's matches, where its element stands in the page. */
export class FoundList implements MatchSource {
  readonly count: number;
  /** How many matches in the page's own text come before it. */
  readonly pageMatchesBefore: number;
  /** The index of its first match among all. */
  readonly first: number;

  constructor(
    readonly position: ListPosition,
    readonly indexed: IndexedList,
    readonly results: ListResults,
    private readonly page: Results,
    previous: FoundList | undefined,
  ) {
    this.count = results.count;
    this.pageMatchesBefore = page.matches.firstFrom(page.text.runStarts[position.runsBefore]);
    this.first = this.pageMatchesBefore + (previous ? previous.first + previous.count - previous.pageMatchesBefore : 0);
  }

  placeAt(index: number): Place | undefined {
    return this.indexed.placeOf(this.results, this.results.at(index), this.page.text.folding);
  }

  blockAt(): Block {
    return this.position.block;
  }

  matchAt(index: number, context: number): MatchInContext {
    const { segment, occurrence, row, cell } = this.results.at(index);
    return { ...matchInContext(segment, occurrence, context), row, cell };
  }

  matchingBlocks(): Block[] {
    return this.count > 0 ? [this.position.block] : [];
  }
}

/** A match in a list, with that list. */
export interface FoundRow extends RowMatch {
  readonly found: FoundList;
}

/** Whether the list has changed, at or above a match's row, since that was read. */
export function mayHaveMoved({ row, found }: FoundRow): boolean {
  return row >= found.results.reading.trueRows;
}

export class AllResults implements MatchSource {
  readonly count: number;

  constructor(
    readonly page: Results,
    readonly lists: readonly FoundList[],
  ) {
    this.count = lists.reduce((sum, { count }) => sum + count, page.count);
  }

  get query(): Query {
    return this.page.query;
  }

  isMadeOf(page: Results, lists: readonly FoundList[]): boolean {
    const isSame = ({ position, results }: FoundList, index: number): boolean =>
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

  placeAt(index: number): Place | undefined {
    const [source, own] = this.sourceOf(index);
    return source.placeAt(own);
  }

  rangeAt(index: number): Range {
    return toRange(this.placeAt(index)?.pieces[0] ?? selecting(this.blockAt(index).element));
  }

  blockAt(index: number): Block {
    const [source, own] = this.sourceOf(index);
    return source.blockAt(own);
  }

  matchAt(index: number, context: number): MatchInContext {
    const [source, own] = this.sourceOf(index);
    return source.matchAt(own, context);
  }

  matchingBlocks(): Block[] {
    return [this.page, ...this.lists].flatMap((source) => source.matchingBlocks());
  }

  /** Whether the matches, and the text around them, read the same as those of earlier results for the query. */
  readsAs(earlier: AllResults): boolean {
    const [lists, earlierLists] = [this, earlier].map((each) => each.lists.filter(({ results }) => results.count > 0));
    const isSame = ({ first, results }: FoundList, index: number): boolean =>
      first === earlierLists[index].first && results.readsAs(earlierLists[index].results);
    const isPageSame = this.page === earlier.page || this.page.readsAs(earlier.page);
    return isPageSame && lists.length === earlierLists.length && lists.every(isSame);
  }

  /** The source of a match, and its index there. */
  private sourceOf(index: number): [MatchSource, number] {
    const list = this.listAt(index);
    return list ? [list, index - list.first] : [this.page, this.toPageIndex(index)];
  }

  private listAt(index: number): FoundList | undefined {
    return this.lists.find(({ first, results }) => index >= first && index < first + results.count);
  }
}
