// Answers a query: brings the text of the page and of its lists up to date, and searches what it has not searched yet.

import { IndexedList, type ListEvents } from './list/indexed-list';
import type { List } from './list/list';
import { AllResults, FoundList } from './match/all-results';
import { type Query, Results } from './match/results';
import { TermSearch } from './match/term-search';
import { PageIndex } from './page/page-index';
import type { Scope } from './page/rendering';
import type { WatcherEvents } from './page/watcher';
import { type Work, whileWanted } from './scheduling';
import type { PageText } from './text/page-text';

/** A search either only follows the changes that are known, or also audits the page for others. */
export type SearchKind = 'follow' | 'audit';

/** A page that changes all the time must still get an answer. */
export const MAX_SEARCH_ROUNDS = 3;

export class Searcher {
  readonly page: PageIndex;
  /** In the order in which they stand in the page. */
  private lists: IndexedList[] = [];
  private terms: TermSearch | undefined;

  constructor(
    root: Element | ShadowRoot,
    private readonly scope: Scope,
    private readonly events: WatcherEvents & ListEvents,
  ) {
    this.page = new PageIndex(root, scope, events);
  }

  /** Whether changes are known of that the last results do not have. */
  get isStale(): boolean {
    return this.page.isStale || this.hasStaleList;
  }

  /** Gives `shown` itself if that still holds, and nothing if the query is no longer wanted. */
  *search(
    query: Query,
    kind: SearchKind,
    shown: AllResults | undefined,
    isWanted: () => boolean,
  ): Work<AllResults | undefined> {
    const { page } = this;
    for (let round = 1; ; round++) {
      if (kind === 'audit') yield* page.checkPage();
      // Reading is never given up, since the next query needs the text too.
      const text = yield* page.textFor(query, shown?.page.text);
      this.keepLists(page.lists.map(({ list }) => list));
      for (const { reader } of this.lists) yield* reader.update(query);
      const allResults = yield* whileWanted(isWanted, this.findAll(query, text, shown));
      if (!allResults || kind === 'follow') return allResults;
      const isConfirmed = yield* page.confirmMatching(() => allResults.matchingBlocks());
      if ((isConfirmed && !this.hasStaleList) || round === MAX_SEARCH_ROUNDS) return allResults;
    }
  }

  destroy(): void {
    this.page.destroy();
    this.keepLists([]);
  }

  private get hasStaleList(): boolean {
    return this.lists.some(({ reader }) => reader.isStale);
  }

  private keepLists(wanted: readonly List[]): void {
    const known = new Map(this.lists.map((indexed) => [indexed.list, indexed]));
    this.lists = wanted.map((list) => known.get(list) ?? new IndexedList(list, this.scope, this.events));
    for (const list of wanted) known.delete(list);
    for (const gone of known.values()) gone.destroy();
  }

  private *findAll(query: Query, text: PageText, shown: AllResults | undefined): Work<AllResults> {
    if (this.terms?.query !== query) this.terms = new TermSearch(query, text.folding);
    const { terms } = this;
    const isKnown = shown?.page.text === text && shown.query === query;
    const results = isKnown ? shown.page : new Results(text, query, yield* terms.matchesIn(text));
    const lists: FoundList[] = [];
    for (const [index, indexed] of this.lists.entries())
      lists.push(new FoundList(this.page.lists[index], indexed, yield* indexed.search(terms), results, lists.at(-1)));
    return shown?.isMadeOf(results, lists) ? shown : new AllResults(results, lists);
  }
}
