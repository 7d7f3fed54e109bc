// The finder's state: which query is asked, which results answer it, and which match is current.

import { booleanOption, integerOption, optionsOf, wrongType, wrongValue } from '../common/checks';
import { Bookmark } from './match/bookmark';
import { matchInContext } from './match/context';
import { findMatches } from './match/find-matches';
import { nodeOf, toRange } from './match/place';
import type { Query, Results } from './match/results';
import { PageIndex } from './page/page-index';
import type { Scope } from './page/rendering';
import { LONG_RESTS, runFor, runInSlices, SHORT_RESTS, Throttle, URGENT_MS, type Work } from './scheduling';
import type { Finder, FindOptions, MatchAtOptions, MatchInContext } from './types';
import { HighlightPainter, type Painter } from './view/highlight-painter';
import { canHighlight } from './view/highlights';
import { Revealer } from './view/revealer';
import { SelectionPainter } from './view/selection-painter';
import { startingPoint } from './view/starting-point';

/** A search either only follows the changes that are known, or also audits the page for others. */
type SearchKind = 'follow' | 'audit';

const DEFAULT_CONTEXT = 40;
/** A page that changes all the time must still get an answer. */
const MAX_SEARCH_ROUNDS = 3;

function queryOf(query: unknown, options: FindOptions | undefined): Query {
  const terms: unknown[] = Array.isArray(query) ? [...query] : [query];
  if (!terms.every((term) => typeof term === 'string'))
    throw wrongType('query', 'a string or an array of strings', query);
  const { matchCase, matchDiacritics, wholeWord, termHighlights } = optionsOf(options);
  return {
    terms,
    matchCase: booleanOption(matchCase, 'matchCase'),
    matchDiacritics: booleanOption(matchDiacritics, 'matchDiacritics'),
    wholeWord: booleanOption(wholeWord, 'wholeWord'),
    termHighlights: booleanOption(termHighlights, 'termHighlights'),
  };
}

function hasSameTerms({ terms }: Query, other: Query | undefined): boolean {
  return terms.length === other?.terms.length && terms.every((term, index) => term === other.terms[index]);
}

export class PageFinder extends EventTarget implements Finder {
  private readonly painter: Painter;
  private readonly revealer: Revealer;
  /** Searches again when the text has changed, soon enough that no frame is drawn without its highlights. */
  private readonly following: Throttle;
  /** Searches again, with an audit, when styles may have changed. */
  private readonly auditing: Throttle;
  private page: PageIndex | undefined;
  /** What was last asked for. `results` may still be those of an earlier query. */
  private query: Query | undefined;
  private results: Results | undefined;
  private current = -1;
  private bookmark: Bookmark | undefined;
  /** The search under way, and a promise of its end. */
  private work: Work | undefined;
  private finished: Promise<void> = Promise.resolve();
  /** A listener that writes the same text into the page again must not hear of that, or it would never end. */
  private listenerChangedPage = false;
  private isDestroyed = false;

  constructor(
    private readonly root: Element | ShadowRoot,
    private readonly scope: Scope,
    name: string,
  ) {
    super();
    const { view } = scope;
    this.painter = canHighlight(view) ? new HighlightPainter(view, name) : new SelectionPainter(name);
    this.revealer = new Revealer(view);
    this.following = new Throttle(view, SHORT_RESTS, () => this.searchAgain('follow'));
    this.auditing = new Throttle(view, LONG_RESTS, () => this.searchAgain('audit'));
  }

  get count(): number {
    return this.results?.count ?? 0;
  }

  get index(): number {
    return this.current;
  }

  async find(query: string | readonly string[], options?: FindOptions): Promise<number> {
    if (this.isDestroyed) throw new Error('the finder has been destroyed');
    const asked = queryOf(query, options);
    if (asked.terms.some((term) => term !== '')) {
      this.query = asked;
    } else {
      this.revealer.putBack(undefined);
      this.clear();
    }
    // The first wait lets calls made together count as one, so that each resolves with the last one's count.
    await undefined;
    while (!this.isAnswered) await this.refresh('audit');
    return this.count;
  }

  next(): Range | null {
    return this.step(1);
  }

  previous(): Range | null {
    return this.step(-1);
  }

  goTo(index: number): Range {
    this.resultsWith(index);
    this.catchUp();
    return this.makeCurrent(this.resultsWith(index), index);
  }

  rangeAt(index: number): Range {
    return toRange(this.resultsWith(index).placeAt(index).parts[0]);
  }

  matchAt(index: number, options?: MatchAtOptions): MatchInContext {
    const results = this.resultsWith(index);
    const { context } = optionsOf(options);
    const size = context === Infinity ? context : integerOption(context, 'context', 0, DEFAULT_CONTEXT);
    return matchInContext(results, index, size);
  }

  clear(): void {
    this.query = undefined;
    this.bookmark = undefined;
    this.following.cancel();
    this.auditing.cancel();
    this.revealer.finish();
    this.show(undefined, -1);
  }

  destroy(): void {
    this.isDestroyed = true;
    this.work?.return();
    this.work = undefined;
    this.page?.destroy();
    this.page = undefined;
    this.clear();
    this.painter.destroy();
  }

  private get isAnswered(): boolean {
    return this.query === this.results?.query;
  }

  /** The results, if they have a match with this index. */
  private resultsWith(index: number): Results {
    if (typeof index !== 'number') throw wrongType('index', 'a number', index);
    if (!this.results || !Number.isInteger(index) || index < 0 || index >= this.count) {
      throw wrongValue('index', `an integer of 0 or more below count, which is ${this.count}`, index);
    }
    return this.results;
  }

  private async searchAgain(kind: SearchKind): Promise<void> {
    // The search under way may have read the page before it changed. Its caller gets any error that it ends in.
    if (this.work && kind === 'follow' && this.isAnswered) runFor(URGENT_MS, this.work);
    if (this.work) await this.finished.catch(() => {});
    await this.refresh(this.isAnswered ? kind : 'audit');
  }

  /** Joins the search under way, or starts one. */
  private refresh(kind: SearchKind): Promise<void> {
    if (this.work) return this.finished;
    this.work = this.search(kind);
    this.finished = runInSlices(this.work, kind === 'follow' ? URGENT_MS : undefined).finally(() => {
      if (this.query && this.page?.isStale) this.following.runSoon();
    });
    return this.finished;
  }

  /** Brings the results up to date at once with the changes that are known, for a caller that cannot wait. */
  private catchUp(): void {
    if (!this.isAnswered) return;
    if (this.work) runFor(Infinity, this.work);
    if (this.page?.isStale) runFor(Infinity, this.search('follow'));
  }

  private *search(kind: SearchKind): Work {
    const { query } = this;
    let results: Results | undefined;
    try {
      if (!query) return;
      this.painter.prepare?.(query);
      const page = this.openPage();
      for (let round = 0; round < MAX_SEARCH_ROUNDS; round++) {
        if (kind === 'audit') yield* page.checkPage();
        const text = yield* page.textFor(query, this.results?.text);
        if (query !== this.query) return;
        const isKnown = this.results?.text === text && this.isAnswered;
        const found: Results = isKnown && this.results ? this.results : yield* findMatches(text, query);
        results = found;
        if (kind === 'follow' || (yield* page.confirmMatching(() => found.matchingBlocks()))) break;
      }
    } catch (error) {
      if (query === this.query) this.query = this.results?.query;
      throw error;
    } finally {
      this.work = undefined;
    }
    if (results && results !== this.results && query === this.query) this.accept(results);
  }

  private openPage(): PageIndex {
    this.page ??= new PageIndex(this.root, this.scope, {
      onChange: () => this.query && this.following.runUrgently(),
      onPossibleChange: () => this.query && this.auditing.runSoon(),
      onMove: () => this.painter.noteMove?.(),
    });
    return this.page;
  }

  private accept(results: Results): void {
    const { results: before, current, bookmark } = this;
    if (before?.query === results.query) {
      const followed = bookmark && current >= 0 ? bookmark.follow(before, current, results) : -1;
      const isReplaced = followed >= 0 && nodeOf(results.placeAt(followed)) !== nodeOf(before.placeAt(current));
      this.show(results, followed, !results.readsAs(before) || (isReplaced && !this.listenerChangedPage));
      return;
    }
    if (!hasSameTerms(results.query, before?.query)) {
      const kept = bookmark?.indexIn(results) ?? -1;
      this.revealer.putBack(kept >= 0 ? results.placeAt(kept) : undefined);
    }
    this.show(results, -1);
  }

  private step(direction: 1 | -1): Range | null {
    for (let round = 1; ; round++) {
      this.catchUp();
      const { results, count, current } = this;
      if (!results || count === 0) return null;
      const target = current >= 0 ? current + direction : this.firstStep(results) + Math.min(direction, 0);
      const index = (target + count) % count;
      // A style rule may have hidden it since the search, without anything that says so.
      this.page?.checkBlock(results.blockAt(index));
      if (!this.isAnswered || !this.page?.isStale || round === MAX_SEARCH_ROUNDS)
        return this.makeCurrent(results, index);
    }
  }

  /** A query that is being typed keeps its place. Otherwise stepping starts from what is in view. */
  private firstStep(results: Results): number {
    const kept = this.bookmark?.indexIn(results) ?? -1;
    return kept >= 0 ? kept : startingPoint(results, this.scope.view.document);
  }

  private makeCurrent(results: Results, index: number): Range {
    const place = results.placeAt(index);
    const range = toRange(place.parts[0]);
    this.revealer.reveal(place);
    this.painter.noteMove?.();
    this.show(results, index);
    return range;
  }

  private show(results: Results | undefined, current: number, hasOtherText = false): void {
    const changed = hasOtherText || (results?.count ?? 0) !== this.count || current !== this.current;
    this.results = results;
    this.current = current;
    if (results && current >= 0) this.bookmark = new Bookmark(results.placeAt(current));
    this.painter.paint(results, current);
    if (changed) this.dispatchEvent(new Event('change'));
    this.listenerChangedPage = changed && this.page?.isStale === true;
  }
}
