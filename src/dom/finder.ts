// The finder's state: which query is asked, which results answer it, and which match is current.

import { booleanOption, integerOption, optionsOf, wrongType, wrongValue } from '../common/checks';
import { checkWordEdges } from '../common/options';
import { RowBookmark } from './list/row-bookmark';
import type { AllResults } from './match/all-results';
import { type Bookmark, PageBookmark } from './match/bookmark';
import { nodeOf, toRange } from './match/place';
import type { Query } from './match/results';
import type { Scope } from './page/rendering';
import { LONG_RESTS, runAtOnce, runFor, runInSlices, SHORT_RESTS, Throttle, URGENT_MS, type Work } from './scheduling';
import { MAX_SEARCH_ROUNDS, Searcher, type SearchKind } from './searcher';
import type { Finder, FindOptions, MatchAtOptions, MatchInContext } from './types';
import { HighlightPainter, type Painter } from './view/highlight-painter';
import { canHighlight } from './view/highlights';
import { Revealer } from './view/revealer';
import { RowRevealer } from './view/row-revealer';
import { SelectionPainter } from './view/selection-painter';
import { startingPoint } from './view/starting-point';

const DEFAULT_CONTEXT = 40;

function queryOf(query: unknown, options: FindOptions | undefined): Query {
  const terms: unknown[] = Array.isArray(query) ? [...query] : [query];
  if (!terms.every((term) => typeof term === 'string'))
    throw wrongType('query', 'a string or an array of strings', query);
  const { matchCase, matchDiacritics, termHighlights } = optionsOf(options);
  return {
    terms,
    matchCase: booleanOption(matchCase, 'matchCase'),
    matchDiacritics: booleanOption(matchDiacritics, 'matchDiacritics'),
    ...checkWordEdges(optionsOf(options)),
    termHighlights: booleanOption(termHighlights, 'termHighlights'),
  };
}

function hasSameTerms({ terms }: Query, other: Query | undefined): boolean {
  return terms.length === other?.terms.length && terms.every((term, index) => term === other.terms[index]);
}

/** The node of a match in the page's own text. A list's nodes come and go as it scrolls, so they tell nothing. */
function nodeInPage(allResults: AllResults, index: number): Node | undefined {
  const place = allResults.placeInPage(index);
  return place && nodeOf(place);
}

/** What the find bar needs of a finder, beyond what is public. */
export type BarFinder = Finder & Pick<PageFinder, 'onGoTo' | 'resume'>;

export class PageFinder extends EventTarget implements Finder {
  onGoTo: (() => void) | undefined;
  private readonly painter: Painter;
  private readonly revealer: Revealer;
  private readonly rowRevealer: RowRevealer;
  /** Searches again when the text has changed, soon enough that no frame is drawn without its highlights. */
  private readonly following: Throttle;
  /** Searches again, with an audit, when styles may have changed. */
  private readonly auditing: Throttle;
  private searcher: Searcher | undefined;
  /** What was last asked for. `allResults` may still be those of an earlier query. */
  private query: Query | undefined;
  private allResults: AllResults | undefined;
  private current = -1;
  private bookmark: Bookmark | undefined;
  /** Whether the bookmark is waiting for its row to come back, while another match or none is current. */
  private isRowMissing = false;
  /** The bookmark that `clear` last dropped. */
  private cleared: Bookmark | undefined;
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
    this.rowRevealer = new RowRevealer(view, this.revealer, () => [this.allResults, this.current]);
    this.following = new Throttle(view, SHORT_RESTS, () => this.searchAgain('follow'));
    this.auditing = new Throttle(view, LONG_RESTS, () => this.searchAgain('audit'));
  }

  get count(): number {
    return this.allResults?.count ?? 0;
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
    this.allResultsWith(index);
    this.catchUp();
    const range = this.makeCurrent(this.allResultsWith(index), index);
    this.onGoTo?.();
    return range;
  }

  /** Steps on from the match that was current before `clear`. */
  resume(direction: 1 | -1): void {
    const { allResults, cleared, count } = this;
    if (!allResults || count === 0) return;
    if (cleared?.prepareFor) runAtOnce(cleared.prepareFor(allResults));
    const same = cleared?.indexIn(allResults) ?? -1;
    const successor = cleared instanceof RowBookmark ? cleared.follow(allResults, -1, allResults) : -1;
    const index = same >= 0 ? same + direction : successor + Math.min(direction, 0);
    if (same < 0 && successor < 0) this.step(direction);
    else this.makeCurrent(allResults, (index + count) % count);
  }

  rangeAt(index: number): Range {
    return this.allResultsWith(index).rangeAt(index);
  }

  matchAt(index: number, options?: MatchAtOptions): MatchInContext {
    const allResults = this.allResultsWith(index);
    const { context } = optionsOf(options);
    const size = context === Infinity ? context : integerOption(context, 'context', 0, DEFAULT_CONTEXT);
    return allResults.matchAt(index, size);
  }

  clear(): void {
    this.query = undefined;
    this.cleared = this.isDestroyed ? undefined : (this.bookmark ?? this.cleared);
    this.bookmark = undefined;
    this.following.cancel();
    this.auditing.cancel();
    this.rowRevealer.cancel();
    this.revealer.finish();
    this.show(undefined, -1);
  }

  destroy(): void {
    this.isDestroyed = true;
    this.work?.return();
    this.work = undefined;
    this.searcher?.destroy();
    this.searcher = undefined;
    this.clear();
    this.painter.destroy();
  }

  private get isAnswered(): boolean {
    return this.query === this.allResults?.query;
  }

  /** The results, if they have a match with this index. */
  private allResultsWith(index: number): AllResults {
    if (typeof index !== 'number') throw wrongType('index', 'a number', index);
    if (!this.allResults || !Number.isInteger(index) || index < 0 || index >= this.count) {
      throw wrongValue('index', `an integer of 0 or more below count, which is ${this.count}`, index);
    }
    return this.allResults;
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
      if (this.query && this.searcher?.isStale) this.following.runSoon();
    });
    return this.finished;
  }

  /** Brings the results up to date at once with the changes that are known, for a caller that cannot wait. */
  private catchUp(): void {
    if (!this.isAnswered) return;
    if (this.work) runAtOnce(this.work);
    if (this.searcher?.isStale) runAtOnce(this.search('follow'));
  }

  private *search(kind: SearchKind): Work {
    const { query } = this;
    let allResults: AllResults | undefined;
    try {
      if (!query) return;
      this.painter.prepare?.(query);
      allResults = yield* this.openSearcher().search(query, kind, this.allResults, () => query === this.query);
      if (allResults && allResults !== this.allResults && this.bookmark?.prepareFor)
        yield* this.bookmark.prepareFor(allResults);
    } catch (error) {
      if (query === this.query) this.query = this.allResults?.query;
      throw error;
    } finally {
      this.work = undefined;
    }
    if (allResults && allResults !== this.allResults && query === this.query) this.accept(allResults);
  }

  private openSearcher(): Searcher {
    this.searcher ??= new Searcher(this.root, this.scope, {
      onChange: () => this.query && this.following.runUrgently(),
      onPossibleChange: () => this.query && this.auditing.runSoon(),
      onMove: () => {
        this.painter.noteMove?.();
        this.rowRevealer.lookSoon();
      },
      onDraw: () => {
        this.painter.paintRows();
        this.rowRevealer.lookSoon();
      },
    });
    return this.searcher;
  }

  private accept(allResults: AllResults): void {
    const { allResults: before, current, bookmark } = this;
    if (before?.query === allResults.query) {
      this.rowRevealer.look();
      const followed = this.follow(before, allResults);
      const [oldNode, newNode] = [nodeInPage(before, current), nodeInPage(allResults, followed)];
      const isReplaced = newNode !== undefined && newNode !== oldNode && !this.listenerChangedPage;
      this.show(allResults, followed, isReplaced || !allResults.readsAs(before));
      if (this.allResults === allResults && !this.isRowMissing) this.rowRevealer.keepInView(before.rowAt(current));
      return;
    }
    this.rowRevealer.cancel();
    this.isRowMissing = false;
    if (!hasSameTerms(allResults.query, before?.query)) {
      const kept = bookmark?.indexIn(allResults) ?? -1;
      this.revealer.putBack(kept >= 0 ? allResults.placeAt(kept) : undefined);
    }
    this.show(allResults, -1);
  }

  /** What has become of the current match. If its list or the page's own text has none left, its index is kept. */
  private follow(before: AllResults, after: AllResults): number {
    const { bookmark, current } = this;
    if (!bookmark || (current < 0 && !this.isRowMissing)) return -1;
    this.isRowMissing = bookmark.isInDoubt === true;
    const followed = bookmark.follow(before, current, after);
    return followed >= 0 ? followed : Math.min(current, after.count - 1);
  }

  private step(direction: 1 | -1): Range | null {
    for (let round = 1; ; round++) {
      this.catchUp();
      const { allResults, count, current } = this;
      if (!allResults || count === 0) return null;
      const target = current >= 0 ? current + direction : this.firstStep(allResults) + Math.min(direction, 0);
      const index = (target + count) % count;
      // A style rule may have hidden it since the search, without anything that says so.
      this.searcher?.page.checkBlock(allResults.blockAt(index));
      if (!this.isAnswered || !this.searcher?.isStale || round === MAX_SEARCH_ROUNDS)
        return this.makeCurrent(allResults, index);
    }
  }

  /** A query that is being typed keeps its place. Otherwise stepping starts from what is in view. */
  private firstStep(allResults: AllResults): number {
    const kept = this.bookmark?.indexIn(allResults) ?? -1;
    return kept >= 0 ? kept : startingPoint(allResults, this.scope.view.document);
  }

  private makeCurrent(allResults: AllResults, index: number): Range {
    const place = allResults.placeInPage(index);
    // Revealing runs the page's listeners, which may change its nodes. A range that is made first follows that.
    const range = place && toRange(place.pieces[0]);
    this.rowRevealer.cancel();
    this.isRowMissing = false;
    if (place) this.revealer.reveal(place);
    else this.rowRevealer.reveal(allResults, index);
    this.painter.noteMove?.();
    // They may also have cleared or destroyed the finder.
    if (this.allResults === allResults) this.show(allResults, index);
    return range ?? allResults.rangeAt(index);
  }

  private show(allResults: AllResults | undefined, current: number, hasOtherText = false): void {
    const changed = hasOtherText || (allResults?.count ?? 0) !== this.count || current !== this.current;
    this.allResults = allResults;
    this.current = current;
    const [row, place] = this.isRowMissing ? [] : [allResults?.rowAt(current), allResults?.placeInPage(current)];
    if (row) this.bookmark = new RowBookmark(row);
    else if (place) this.bookmark = new PageBookmark(place);
    this.painter.paint(allResults, current);
    if (changed) this.dispatchEvent(new Event('change'));
    this.listenerChangedPage = changed && this.searcher?.isStale === true;
  }
}
