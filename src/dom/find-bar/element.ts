// The custom element: its attributes, properties and life cycle.

import { wrongType } from '../../common/checks';
import { elementsAround, focusedIn, MAKE_WAY_EVENT } from '../flat-tree';
import type { Finder } from '../types';
import { Controls } from './controls';
import { Floating } from './floating';
import { BarFocus } from './focus';
import { type Command, commandOf, Hotkeys } from './hotkeys';
import { builtInLabels, checkedLabels, describeMatches } from './labels';
import { isOutOfReach, scriptedModalAround } from './reach';
import { REFLECTED_PROPERTIES, reflectAttributes } from './reflection';
import { type Cause, Session } from './session';
import { Shield } from './shield';
import { Status } from './status';
import { FIND_BAR_CSS } from './styles';
import type { FindBarElement, FindBarLabels } from './types';

const FINDER_ATTRIBUTES = ['for', 'name', 'exclude', 'frames', 'fields'];

/** A function, because a server has no HTMLElement to extend. */
export function createFindBarClass(): CustomElementConstructor {
  const connected = new Set<FindBar>();

  // Its own members are private with #, so that a framework does not take an attribute of the same name for one.
  class FindBar extends HTMLElement implements FindBarElement {
    static readonly observedAttributes: readonly string[] = [...FINDER_ATTRIBUTES, 'hotkey', 'value', 'hidden', 'lang'];

    declare htmlFor: string;
    declare hotkey: boolean;
    declare name: string;
    declare exclude: string;
    declare frames: boolean;
    declare fields: boolean;

    readonly #controls = new Controls({
      onQuery: () => this.#search(),
      onStep: (backwards) => this.#step(backwards),
      onEscape: (event) => this.#onEscape(event),
      onCloseButton: () => this.close(),
    });
    readonly #session = new Session(this, (cause) => this.#onChange(cause));
    readonly #status = new Status(this.#controls.status);
    readonly #floating = new Floating(this, this.#controls.bar);
    readonly #focus = new BarFocus(this, { isFloating: () => this.hotkey, modal: () => this.#session.modal });
    readonly #shield = new Shield(this, {
      ownsKey: (event, isInBar) => this.#ownsKey(event, isInBar),
      isFloating: () => this.hotkey,
      deliver: (event) => this.#controls.handleEvent(event),
    });
    /** A bar that any rule hides has no size. */
    readonly #sizeObserver = new ResizeObserver(() => {
      this.#floating.followSize();
      this.#followVisibility();
    });
    readonly #languageObserver = new MutationObserver(() => this.#showLabels());
    #listening: AbortController | undefined;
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
      shadow.append(this.#floating.panel);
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
      if (!this.#focus.isInBar) this.#session.modal = scriptedModalAround(focusedIn(this.ownerDocument), this);
      this.removeAttribute('hidden');
      this.#floating.setOpen(true);
      this.#focus.take(() => this.#controls.selectQuery());
      if (this.isConnected && this.value !== '') this.#search();
    }

    close(): void {
      this.#isSuspended = false;
      this.#session.clear();
      this.#session.modal = undefined;
      this.#focus.giveBack();
      this.#floating.setOpen(false);
      this.dispatchEvent(new Event('close', { bubbles: true, composed: true }));
    }

    connectedCallback(): void {
      connected.add(this);
      this.#listening = new AbortController();
      // The shield comes last, since no later listener hears what it stops.
      for (const part of [this.#floating, this.#focus, this.#shield]) part.listen(this.#listening.signal);
      this.#adoptEarlyProperties();
      this.#sizeObserver.observe(this.#controls.bar);
      this.#languageObserver.observe(this.ownerDocument, { subtree: true, attributeFilter: ['lang'] });
      this.#showLabels();
      this.#followHotkeyAttribute();
      // The query of the attribute waits until the bar is shown.
      const isDefault = this.value === this.#controls.field.defaultValue;
      if (this.#isSuspended && !this.hidden && (!isDefault || this.#hasBox)) this.#search();
    }

    disconnectedCallback(): void {
      connected.delete(this);
      this.#listening?.abort();
      this.#isSuspended ||= this.#session.isActive;
      this.#session.release();
      this.#status.endBusy();
      this.#sizeObserver.disconnect();
      this.#languageObserver.disconnect();
      this.#followHotkeyAttribute();
    }

    attributeChangedCallback(name: string, before: string | null, after: string | null): void {
      if (before === after) return;
      if (name === 'lang') {
        this.#showLabels();
      } else if (name === 'hotkey') {
        this.#followHotkeyAttribute();
      } else if (name === 'value') {
        this.#followValueAttribute();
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
      for (const name of [...REFLECTED_PROPERTIES, 'labels', 'value']) {
        const early = Object.getOwnPropertyDescriptor(this, name);
        if (early && Reflect.deleteProperty(this, name)) Reflect.set(this, name, early.value);
      }
    }

    #followHotkeyAttribute(): void {
      const hasHotkey = this.hasAttribute('hotkey');
      const view = this.isConnected && hasHotkey ? this.ownerDocument.defaultView : null;
      this.#controls.showCloseButton(hasHotkey);
      this.#floating.raise();
      this.#hotkeys?.stop();
      this.#hotkeys = view ? new Hotkeys(view, (command) => this.#offerCommand(command)) : undefined;
    }

    /** The field knows whether it has been typed in or set, after which a default no longer counts. */
    #followValueAttribute(): void {
      const before = this.value;
      this.#controls.field.defaultValue = this.getAttribute('value') ?? '';
      if (this.value === before) return;
      if (this.#session.isActive || (connected.has(this) && this.#hasBox)) this.#search();
      else this.#isSuspended = this.value !== '';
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

    get #isOpen(): boolean {
      return (this.#floating.isOpen || !this.hotkey) && !this.hidden;
    }

    #ownsKey(event: KeyboardEvent, isInBar: boolean): boolean {
      const command = commandOf(event);
      // The keys of finding go on to the page, which may claim them.
      if (command !== 'close') return isInBar && !command;
      // A bar in the page has nothing to close once it is empty. Escape is then for whatever is around it.
      if (!this.hotkey) return isInBar && this.value !== '';
      return isInBar || (this.#isOpen && this.#session.modal?.contains(event.target as Node) === true);
    }

    /** A modal's own bar comes before this one. Returns whether a bar took the key. */
    #offerCommand(command: Command): boolean {
      const modal = scriptedModalAround(focusedIn(this.ownerDocument), this);
      const inModal = [this, ...connected].filter(
        (bar) => modal && elementsAround(bar).includes(modal) && !isOutOfReach(bar),
      );
      const chosen = inModal.find((bar) => bar.hotkey) ?? inModal[0];
      return (chosen && command !== 'close' ? chosen : this).#runCommand(command);
    }

    #runCommand(command: Command): boolean {
      const isOpen = this.#isOpen;
      if (isOutOfReach(this) || (command === 'close' && !isOpen)) return false;
      if (command === 'close') this.close();
      else if (command === 'open' || !isOpen) this.open();
      else this.#step(command === 'previous');
      return true;
    }

    #onEscape(event: KeyboardEvent): void {
      // Or it would also close a `dialog` or a popover around the bar.
      if (this.hotkey || this.value !== '') event.preventDefault();
      // A floating bar keeps its query for the next time.
      if (!this.hotkey) this.#controls.field.value = '';
      this.close();
    }

    #search(): void {
      this.#isSuspended = false;
      this.#isShown = this.#hasBox;
      this.#floating.goHome();
      this.#session.search(this.value, this.#controls.options);
      this.#status.showBusySoon(this.labels.searching ?? '');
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
      const { finder, isActive, isSearching, hasFailed } = this.#session;
      const { labels } = this;
      if (!isSearching) this.#status.endBusy();
      let text = isActive && finder ? describeMatches(labels, finder.index, finder.count) : '';
      if (hasFailed) text = labels.failed;
      if (cause === 'reader') this.#status.announce(text);
      else this.#status.showQuietly(text);
      this.#controls.enableStepping(Boolean(finder?.count));
    }
  }

  reflectAttributes(FindBar.prototype);
  return FindBar;
}
