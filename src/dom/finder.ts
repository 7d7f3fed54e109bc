import { booleanOption, optionsOf } from '../common/checks';
import { wrongType, wrongValue } from '../common/errors';
import { DOCUMENT_NODE, ELEMENT_NODE, FRAGMENT_NODE } from './flat-tree';
import { followMatch } from './match/follow';
import { findMatches } from './match/matches';
import { Results } from './match/results';
import { runAtOnce, runInSlices, type Work } from './slices';
import { PageIndex } from './text/page-index';
import type { Finder, FinderOptions, FindOptions, Root, View } from './types';
import { createPainter, type Painter } from './view/painter';
import { reveal, scrollTo } from './view/reveal';
import { firstNotAbove } from './view/viewport';

interface Request extends Required<FindOptions> {
  readonly terms: readonly string[];
}

/** Changes to a page come in bursts, which this gathers. A slow reindex waits longer, so that it never hogs the page. */
const MIN_REINDEX_DELAY_MS = 20;
const MAX_REINDEX_DELAY_MS = 250;

function requestOf(query: unknown, options: FindOptions | undefined): Request {
  const terms: unknown[] = Array.isArray(query) ? [...query] : [query];
  if (!terms.every((term) => typeof term === 'string'))
    throw wrongType('query', 'a string or an array of strings', query);
  const { matchCase, matchDiacritics, wholeWord } = optionsOf(options);
  return {
    terms: terms.filter((term) => term !== ''),
    matchCase: booleanOption(matchCase, 'matchCase'),
    matchDiacritics: booleanOption(matchDiacritics, 'matchDiacritics'),
    wholeWord: booleanOption(wholeWord, 'wholeWord'),
  };
}

class PageFinder extends EventTarget implements Finder {
  private readonly root: Element | ShadowRoot;
  private readonly view: View;
  private readonly exclude: string | undefined;
  private readonly painter: Painter;
  private page: PageIndex | undefined;
  /** What was last asked for, and what `results` answer. */
  private request: Request | undefined;
  private answered: Request | undefined;
  private results: Results | undefined;
  private current = -1;
  /** A live range over the match that was last current. */
  private tracker: Range | undefined;
  private work: Work | undefined;
  private finished: Promise<void> = Promise.resolve();
  private reindexDelay: number = MIN_REINDEX_DELAY_MS;
  private reindexTimer = 0;
  private paintFrame = 0;
  private isDestroyed = false;

  constructor(root: Element | ShadowRoot, view: View, name: string, exclude: string | undefined) {
    super();
    this.root = root;
    this.view = view;
    this.exclude = exclude;
    this.painter = createPainter(view, name);
  }

  get count(): number {
    return this.results?.count ?? 0;
  }

  get index(): number {
    return this.current;
  }

  async find(query: string | readonly string[], options?: FindOptions): Promise<number> {
    if (this.isDestroyed) throw new Error('the finder has been destroyed');
    const request = requestOf(query, options);
    if (request.terms.length === 0) this.clear();
    else this.request = request;
    // The first wait lets calls made together count as one, so that each resolves with the last one's count.
    await undefined;
    while (this.request !== this.answered) await this.refresh();
    return this.count;
  }

  next(): Range | null {
    return this.step(1);
  }

  previous(): Range | null {
    return this.step(-1);
  }

  rangeAt(index: number): Range {
    if (typeof index !== 'number') throw wrongType('index', 'a number', index);
    if (!this.results || !Number.isInteger(index) || index < 0 || index >= this.count) {
      throw wrongValue('index', `an integer of 0 or more below count, which is ${this.count}`, index);
    }
    return this.results.rangeAt(index);
  }

  clear(): void {
    this.request = undefined;
    this.answered = undefined;
    this.tracker = undefined;
    this.show(undefined, -1);
  }

  destroy(): void {
    this.isDestroyed = true;
    this.view.clearTimeout(this.reindexTimer);
    this.view.cancelAnimationFrame(this.paintFrame);
    if (this.work) this.work = void this.work.return();
    this.page?.destroy();
    this.page = undefined;
    this.clear();
    this.painter.destroy();
  }

  /** Joins the search under way, or starts one. */
  private refresh(): Promise<void> {
    if (this.work) return this.finished;
    const started = performance.now();
    this.work = this.search();
    this.finished = runInSlices(this.work).finally(() => {
      this.reindexDelay = Math.min(MAX_REINDEX_DELAY_MS, MIN_REINDEX_DELAY_MS + (performance.now() - started) * 2);
      if (this.page?.isStale) this.scheduleReindex();
    });
    return this.finished;
  }

  private *search(): Work {
    const { request } = this;
    let results: Results | undefined;
    try {
      if (!request) return;
      this.painter.prepare?.();
      this.page ??= new PageIndex(
        this.root,
        this.view,
        this.exclude,
        () => this.scheduleReindex(),
        () => this.schedulePaint(),
      );
      const text = yield* this.page.textFor(request);
      if (request !== this.request) return;
      results = new Results(text, yield* findMatches(text, request.terms, request.wholeWord));
    } catch (error) {
      if (request === this.request) this.request = this.answered;
      throw error;
    } finally {
      this.work = undefined;
    }
    if (request !== this.request) return;
    const follows = request === this.answered && this.results && this.current >= 0;
    this.answered = request;
    this.show(results, follows ? followMatch(this.results as Results, this.current, this.tracker, results) : -1);
  }

  private step(direction: 1 | -1): Range | null {
    if (!this.work && this.request === this.answered && this.page?.isStale) runAtOnce(this.search());
    const { results, count } = this;
    if (!results || count === 0) return null;
    const target = this.current >= 0 ? this.current + direction : this.startingPoint(results) + Math.min(direction, 0);
    const index = (target + count) % count;
    const range = results.rangeAt(index);
    reveal(range.startContainer);
    scrollTo(range, this.view);
    this.show(results, index);
    return range;
  }

  /** A query that is being typed keeps its place. Otherwise stepping starts from what is in view. */
  private startingPoint(results: Results): number {
    const { tracker } = this;
    const position = tracker
      ? results.text.positionOf({ node: tracker.startContainer, offset: tracker.startOffset })
      : -1;
    const index = results.firstFrom(position);
    return index < results.count && results.matches.starts[index] === position
      ? index
      : firstNotAbove(results, this.view);
  }

  private show(results: Results | undefined, current: number): void {
    const changed = (results?.count ?? 0) !== this.count || current !== this.current;
    this.results = results;
    this.current = current;
    if (results && current >= 0) this.tracker = results.rangeAt(current);
    this.painter.paint(results, current);
    if (changed) this.dispatchEvent(new Event('change'));
  }

  private scheduleReindex(): void {
    if (!this.request || this.reindexTimer) return;
    this.reindexTimer = this.view.setTimeout(() => {
      this.reindexTimer = 0;
      if (this.page?.isStale) void this.refresh();
    }, this.reindexDelay);
  }

  private schedulePaint(): void {
    if (this.count === 0 || this.paintFrame) return;
    this.paintFrame = this.view.requestAnimationFrame(() => {
      this.paintFrame = 0;
      this.painter.paint(this.results, this.current);
    });
  }
}

/**
 * Searches the rendered text under `root`, the whole document by default, without changing its nodes.
 * @param root An element, a shadow root or a document.
 * @returns A finder, which follows changes to the page until it is destroyed.
 * @throws {TypeError} where there is no document; a RangeError for an empty name or an invalid selector.
 * @example const finder = createFinder(article); await finder.find('owl'); finder.next();
 */
export function createFinder(root: Root = globalThis.document, options?: FinderOptions): Finder {
  const isDocument = root?.nodeType === DOCUMENT_NODE;
  const top = isDocument ? (root as Document).documentElement : (root as Element | ShadowRoot);
  const isRoot = top?.nodeType === ELEMENT_NODE || (top?.nodeType === FRAGMENT_NODE && 'host' in top);
  const view = isRoot ? top.ownerDocument.defaultView : null;
  if (!view) throw wrongType('root', 'an element, a shadow root or a document that is shown in a window', root);
  const { name = 'kmp', exclude } = optionsOf(options);
  if (typeof name !== 'string') throw wrongType('name', 'a string', name);
  if (name === '') throw wrongValue('name', 'a name for the highlights', name);
  if (exclude !== undefined && typeof exclude !== 'string') throw wrongType('exclude', 'a selector', exclude);
  try {
    if (exclude) view.document.documentElement.matches(exclude);
  } catch {
    throw wrongValue('exclude', 'a valid selector', exclude);
  }
  return new PageFinder(top, view, name, exclude);
}
