// The custom element: its attributes, properties and life cycle.

import { wrongType } from '../../common/checks';
import { elementsAround, MAKE_WAY_EVENT } from '../flat-tree';
import { isModal } from '../page/modals';
import type { Finder } from '../types';
import { Controls } from './controls';
import { Floating } from './floating';
import { FocusReturn } from './focus';
import { type Command, Hotkeys } from './hotkeys';
import { builtInLabels, checkedLabels, describeMatches } from './labels';
import { type Cause, Session } from './session';
import { Status } from './status';
import { FIND_BAR_CSS } from './styles';
import type { FindBarElement, FindBarLabels } from './types';

const FINDER_ATTRIBUTES = ['for', 'name', 'exclude', 'frames', 'fields'];

/** The reader cannot use a bar in a hidden or inert part of the page, or behind a modal dialog. */
function isOutOfReach(bar: Element): boolean {
  const around = elementsAround(bar);
  if (around.slice(1).some((element) => getComputedStyle(element).display === 'none')) return true;
  if (around.some(isModal)) return false;
  const isBehindModal = [...bar.ownerDocument.getElementsByTagName('dialog')].some(isModal);
  return isBehindModal || around.some((element) => element.hasAttribute('inert'));
}

/** A function, because a server has no HTMLElement to extend. */
export function createFindBarClass(): CustomElementConstructor {
  // Its own members are private with #, so that a framework does not take an attribute of the same name for one.
  return class FindBar extends HTMLElement implements FindBarElement {
    static readonly observedAttributes: readonly string[] = [...FINDER_ATTRIBUTES, 'hotkey', 'hidden', 'lang'];

    readonly #controls = new Controls({
      onQuery: () => this.#search(),
      onStep: (backwards) => this.#step(backwards),
      onEscape: (event) => this.#onEscape(event),
      onCloseButton: () => this.close(),
    });
    readonly #session = new Session(this, (cause) => this.#onChange(cause));
    readonly #status = new Status(this.#controls.status);
    readonly #floating = new Floating(this);
    readonly #focusReturn = new FocusReturn(this);
    /** A bar that any rule hides has no size. */
    readonly #sizeObserver = new ResizeObserver(() => this.#followVisibility());
    readonly #languageObserver = new MutationObserver(() => this.#showLabels());
    #hotkeys: Hotkeys | undefined;
    #ownLabels: Partial<FindBarLabels> = {};
    #isShown = false;
    /** Whether a search was cut short by hiding or removing the bar, and goes on when it is back. */
    #isSuspended = false;

    constructor() {
      super();
      const shadow = this.attachShadow({ mode: 'open', delegatesFocus: true });
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(FIND_BAR_CSS);
      shadow.adoptedStyleSheets = [sheet, this.#floating.sheet];
      shadow.append(this.#controls.bar);
      this.addEventListener(MAKE_WAY_EVENT, (event) => this.#floating.makeWayFor((event as CustomEvent).detail));
      this.#showLabels();
    }

    get value(): string {
      return this.#controls.field.value;
    }

    set value(query: string) {
      if (query !== null && query !== undefined && typeof query !== 'string')
        throw wrongType('value', 'a string', query);
      // A `change` listener that sets the value it was told of must not start the search again, for ever.
      if ((query ?? '') === this.value && (this.#session.isActive || !query)) return;
      this.#controls.field.value = query ?? '';
      if (this.isConnected) this.#search();
      else this.#isSuspended = this.value !== '';
    }

    get finder(): Finder | null {
      return this.#session.finder;
    }

    get labels(): FindBarLabels {
      return { ...builtInLabels(this), ...this.#ownLabels };
    }

    set labels(labels: Partial<FindBarLabels>) {
      this.#ownLabels = checkedLabels(labels);
      this.#showLabels();
    }

    open(): void {
      this.#focusReturn.rememberFocused();
      this.removeAttribute('hidden');
      this.#floating.setOpen(true);
      this.#controls.selectQuery();
      if (this.isConnected && this.value !== '') this.#search();
    }

    close(): void {
      this.#isSuspended = false;
      this.#session.clear();
      this.#focusReturn.giveBack();
      this.#floating.setOpen(false);
      this.dispatchEvent(new Event('close', { bubbles: true, composed: true }));
    }

    connectedCallback(): void {
      this.#adoptEarlyProperties();
      this.#sizeObserver.observe(this.#controls.bar);
      this.#languageObserver.observe(this.ownerDocument, { subtree: true, attributeFilter: ['lang'] });
      this.#showLabels();
      this.#followHotkeyAttribute();
      if (this.#isSuspended && !this.hidden) this.#search();
    }

    disconnectedCallback(): void {
      this.#isSuspended ||= this.#session.isActive;
      this.#session.release();
      this.#sizeObserver.disconnect();
      this.#languageObserver.disconnect();
      this.#followHotkeyAttribute();
    }

    attributeChangedCallback(name: string): void {
      if (name === 'lang') {
        this.#showLabels();
      } else if (name === 'hotkey') {
        this.#followHotkeyAttribute();
      } else if (name === 'hidden') {
        if (this.isConnected) this.#followVisibility();
      } else {
        const wasActive = this.#session.isActive;
        this.#session.release();
        if (wasActive) this.#search();
      }
    }

    /** A property that was set before the element was defined hides the class's own. */
    #adoptEarlyProperties(): void {
      for (const name of ['labels', 'value']) {
        const early = Object.getOwnPropertyDescriptor(this, name);
        if (early && Reflect.deleteProperty(this, name)) Reflect.set(this, name, early.value);
      }
    }

    #followHotkeyAttribute(): void {
      const hasHotkey = this.hasAttribute('hotkey');
      const view = this.isConnected && hasHotkey ? this.ownerDocument.defaultView : null;
      this.#controls.showCloseButton(hasHotkey);
      this.#hotkeys?.stop();
      this.#hotkeys = view ? new Hotkeys(view, (command) => this.#runCommand(command)) : undefined;
    }

    get #hasBox(): boolean {
      return this.#controls.bar.getClientRects().length > 0;
    }

    #followVisibility(): void {
      const isShown = this.#hasBox;
      if (isShown === this.#isShown) return;
      this.#isShown = isShown;
      if (isShown && this.#isSuspended) {
        this.#search();
      } else if (!isShown && this.#session.isActive) {
        this.#session.clear();
        this.#isSuspended = true;
      }
    }

    /** Returns whether the bar took the key. */
    #runCommand(command: Command): boolean {
      const isOpen = this.#floating.isOpen && !this.hidden;
      if (isOutOfReach(this) || (command === 'close' && !isOpen)) return false;
      if (command === 'close') this.close();
      else if (command === 'open' || !isOpen) this.open();
      else this.#step(command === 'previous');
      return true;
    }

    #onEscape(event: KeyboardEvent): void {
      // A floating bar keeps its query for the next time, and Escape must not also close a dialog around it.
      if (this.hasAttribute('hotkey')) event.preventDefault();
      else this.#controls.field.value = '';
      this.close();
    }

    #search(): void {
      this.#isSuspended = false;
      this.#isShown = this.#hasBox;
      this.#floating.goHome();
      this.#session.search(this.value, this.#controls.options);
    }

    #step(backwards: boolean): void {
      this.#floating.goHome();
      if (this.#session.isActive) this.#session.step(backwards);
      else if (this.value !== '') this.#search();
    }

    #onChange(cause: Cause): void {
      this.#showStatus(cause);
      this.dispatchEvent(new Event('change'));
    }

    #showLabels(): void {
      this.#controls.showLabels(this.labels);
      this.#showStatus('reader');
    }

    #showStatus(cause: Cause): void {
      const { finder, isActive, hasFailed } = this.#session;
      const { labels } = this;
      let text = isActive && finder ? describeMatches(labels, finder.index, finder.count) : '';
      if (hasFailed) text = labels.failed;
      if (cause === 'reader') this.#status.announce(text);
      else this.#status.showQuietly(text);
      this.#controls.enableStepping(Boolean(finder?.count));
    }
  };
}
