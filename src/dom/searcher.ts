// Answers a query: brings the text of the page and of its lists up to date, and searches what it has not searched yet.

import { type IndexedList, ListIndex } from './list/list-index';
import { AllResults, type SearchedList } from './match/all-results';
import { type Query, Results } from './match/results';
import { TermSearch } from './match/term-search';
import type { Block } from './page/block';
import { PageIndex } from './page/page-index';
import type { Scope } from './page/rendering';
import type { WatcherEvents } from './page/watcher';
import { type Work, whileWanted } from './scheduling';
import type { PageText } from './text/page-text';

/** A search either only follows the changes that are known, or also audits the page for others. */
export type SearchKind = 'follow' | 'audit';

export interface SearcherEvents extends WatcherEvents {
  /** A list may have drawn other rows. */
  onDraw(): void;
}

/** A page that changes all the time must still get an answer. */
export const MAX_SEARCH_ROUNDS = 3;

export class Searcher {
  private readonly page: PageIndex;
  private readonly lists: ListIndex;
  private terms: TermSearch | undefined;

  constructor(root: Element | ShadowRoot, scope: Scope, events: SearcherEvents) {
    this.page = new PageIndex(root, scope, events);
    this.lists = new ListIndex(scope, events);
  }

  /** Whether changes are known of that the last results do not have. */
  get isStale(): boolean {
    return this.page.isStale || this.lists.isStale;
  }

  /** Gives `shown` itself if that still holds, and nothing if the query is no longer wanted. */
  *search(
    query: Query,
    kind: SearchKind,
    shown: AllResults | undefined,
    isWanted: () => boolean,
  ): Work<AllResults | undefined> {
    const { page, lists } = this;
    for (let round = 1; ; round++) {
      if (kind === 'audit') yield* page.checkPage();
      // Reading is never given up, since the next query needs the text too.
      const text = yield* page.textFor(query, shown?.page.text);
      const indexed = yield* lists.update(page.lists, query);
      const allResults = yield* whileWanted(isWanted, this.findAll(query, text, indexed, shown));
      if (!allResults || kind === 'follow') return allResults;
      const isConfirmed = yield* page.confirmMatching(() => allResults.matchingBlocks());
      if ((isConfirmed && !lists.isStale) || round === MAX_SEARCH_ROUNDS) return allResults;
    }
  }

  /** Makes it stale if this block is no longer rendered as it was. */
  checkBlock(block: Block): void {
    this.page.checkBlock(block);
  }

  destroy(): void {
    this.page.destroy();
    this.lists.destroy();
  }

  private *findAll(
    query: Query,
    text: PageText,
    lists: readonly IndexedList[],
    shown: AllResults | undefined,
  ): Work<AllResults> {
    if (this.terms?.query !== query) this.terms = new TermSearch(query, text.folding);
    const { terms } = this;
    const isKnown = shown?.page.text === text && shown.query === query;
    const results = isKnown ? shown.page : new Results(text, query, yield* terms.matchesIn(text));
    const searched: SearchedList[] = [];
    for (const [index, indexed] of lists.entries())
      searched.push({ position: this.page.lists[index], indexed, results: yield* indexed.search(terms) });
    return shown?.isMadeOf(results, searched) ? shown : new AllResults(results, searched);
  }
}
