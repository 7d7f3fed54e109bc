// The bar's search: it keeps a finder on the element that `for` names, whichever that is now, or on the reader's modal.

import type { BarFinder } from '../finder';
import { elementsAround } from '../flat-tree';
import { createFinder } from '../index';
import type { Finder, FindOptions } from '../types';
import { canHighlight } from '../view/highlights';
import { isAnyModal } from './reach';

/** Whether the reader caused a change, or the page did. */
export type Cause = 'reader' | 'page';

interface Request {
  readonly query: string;
  readonly options: FindOptions;
}

function isInViewport(range: Range): boolean {
  const { top, bottom, height } = range.getBoundingClientRect();
  return height > 0 && top >= 0 && bottom <= (range.startContainer.ownerDocument?.defaultView?.innerHeight ?? 0);
}

function showCurrentAgain(finder: Finder): void {
  if (finder.index >= 0 && !isInViewport(finder.rangeAt(finder.index))) finder.goTo(finder.index);
}

export class Session {
  finder: BarFinder | null = null;
  hasFailed = false;
  /** The modal from which the bar was opened. While it is open, it alone is searched. */
  modal: Element | undefined;
  /** Sees the target replaced, as React does when its key changes, or the modal closed. */
  private readonly observer = new MutationObserver(() => this.followTarget());
  private target: Element | Document | null = null;
  private request: Request | undefined;
  /** The latest search, while it is under way. */
  private searching: Promise<void> | undefined;
  private count = 0;
  /** The match that was last current. It outlasts the target, so that its replacement can go on from there. */
  private index = -1;
  private lastQuery = '';

  constructor(
    private readonly bar: HTMLElement,
    private readonly onChange: (cause: Cause) => void,
    /** The page has gone to a match of its own choice. */
    private readonly onGoTo: () => void,
  ) {}

  /** Whether a query's matches are being shown. */
  get isActive(): boolean {
    return this.request !== undefined;
  }

  get currentRange(): Range | undefined {
    const { finder } = this;
    return finder && finder.index >= 0 ? finder.rangeAt(finder.index) : undefined;
  }

  get isSearching(): boolean {
    return this.searching !== undefined;
  }

  /** With a direction, it steps on from the match that was current when the same query was last cleared. */
  search(query: string, options: FindOptions, direction?: 1 | -1): void {
    const isResumed = query === this.lastQuery;
    this.lastQuery = query;
    const request = { query, options };
    this.index = -1;
    this.observer.disconnect();
    this.request = query === '' ? undefined : request;
    if (this.request && (this.modal || this.bar.getAttribute('for'))) {
      const attributeFilter = this.modal ? undefined : ['id'];
      for (const tree of [this.bar.getRootNode(), this.bar.ownerDocument])
        this.observer.observe(tree, { subtree: true, childList: true, attributes: true, attributeFilter });
    }
    // Without highlights the current match is selected, which would interrupt the typing.
    this.run(request, 'reader', (finder) => {
      if (!canHighlight(window) || finder.count === 0) return;
      if (direction && isResumed) finder.resume(direction);
      else finder.next();
      // After a key has been typed, the browser scrolls back to a field that lies in the page's flow.
      if (!this.bar.hasAttribute('hotkey'))
        requestAnimationFrame(() => this.request === request && showCurrentAgain(finder));
    });
  }

  step(backwards: boolean): void {
    const move = (): unknown => (backwards ? this.finder?.previous() : this.finder?.next());
    if (this.searching) void this.searching.then(move);
    else move();
  }

  /** Removes the matches, and keeps the finder's index of the page for the next search. */
  clear(): void {
    this.stop();
    this.finder?.clear();
    this.onChange('reader');
  }

  release(): void {
    this.stop();
    this.dropFinder();
  }

  private stop(): void {
    this.observer.disconnect();
    this.request = undefined;
    this.searching = undefined;
    this.hasFailed = false;
  }

  private dropFinder(): void {
    const { finder } = this;
    this.finder = null;
    this.target = null;
    finder?.destroy();
  }

  private lookUpTarget(): Element | Document | null {
    const { bar, modal } = this;
    const id = bar.getAttribute('for');
    const exclude = bar.getAttribute('exclude');
    if (modal && isAnyModal(modal, bar) && !(exclude && modal.closest(exclude))) {
      // A modal's own bar may say what it is for.
      if (!id || !elementsAround(bar).includes(modal)) return modal;
    }
    if (!id) return bar.ownerDocument;
    return (bar.getRootNode() as Document | ShadowRoot).getElementById?.(id) ?? bar.ownerDocument.getElementById(id);
  }

  followTarget(): void {
    const { request, index } = this;
    const target = this.lookUpTarget();
    if (!request || !target || target === this.target) return;
    const isBeingTyped = this.searching !== undefined && index < 0;
    if (isBeingTyped) {
      this.search(request.query, request.options);
      return;
    }
    // The reader did nothing, so the page must not jump to a match.
    this.run(request, 'page', (finder) => {
      const nearest = Math.min(Math.max(index, 0), finder.count - 1);
      if (nearest >= 0 && canHighlight(window) && isInViewport(finder.rangeAt(nearest))) finder.goTo(nearest);
    });
  }

  private run(request: Request, cause: Cause, whenFound: (finder: BarFinder) => unknown): void {
    const finish = (hasFailed: boolean): void => {
      this.searching = undefined;
      this.hasFailed = hasFailed;
      this.onChange(cause);
    };
    const searching = this.find(request).then(
      (finder) => {
        if (this.searching !== searching) return;
        whenFound(finder);
        finish(false);
      },
      (error: unknown) => {
        if (this.searching === searching) finish(true);
        reportError(error);
      },
    );
    this.searching = searching;
  }

  /** The target is looked up each time, since it may be parsed after the bar. */
  private async find({ query, options }: Request): Promise<BarFinder> {
    const { bar } = this;
    const target = this.lookUpTarget();
    if (!target && bar.ownerDocument.readyState === 'loading') {
      await new Promise((resolve) => bar.ownerDocument.addEventListener('readystatechange', resolve, { once: true }));
      return this.find(this.request ?? { query: '', options });
    }
    if (!target) {
      const id = bar.getAttribute('for');
      throw new RangeError(`the for attribute of <kmp-find-bar> must be the id of an element; got "${id}"`);
    }
    if (target !== this.target) this.dropFinder();
    this.finder ??= this.createFinderFor(target);
    this.target = target;
    const { finder } = this;
    await finder.find(query, options);
    return finder;
  }

  private createFinderFor(target: Element | Document): BarFinder {
    const { bar } = this;
    const finder = createFinder(target, {
      name: bar.getAttribute('name') || undefined,
      exclude: bar.getAttribute('exclude') ?? undefined,
      frames: bar.hasAttribute('frames'),
      fields: bar.hasAttribute('fields'),
    }) as BarFinder;
    finder.onGoTo = this.onGoTo;
    finder.addEventListener('change', () => {
      if (finder !== this.finder) return;
      const cause = finder.count === this.count && finder.index !== this.index ? 'reader' : 'page';
      this.count = finder.count;
      if (finder.index >= 0) this.index = finder.index;
      // Not during a search, or a screen reader would hear each state on the way.
      if (!this.searching && this.request?.query) this.onChange(cause);
    });
    return finder;
  }
}
