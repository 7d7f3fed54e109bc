// The custom element: its attributes, properties and life cycle.

import { wrongType } from '../../common/checks';
import { elementsAround, MAKE_WAY_EVENT } from '../flat-tree';
import { topModalOf } from '../page/modals';
import type { Finder } from '../types';
import { Controls } from './controls';
import { Floating } from './floating';
import { BarFocus } from './focus';
import { type Command, commandOf, Hotkeys } from './hotkeys';
import { builtInLabels, checkedLabels, describeMatches } from './labels';
import { ModalFollower } from './modal-follower';
import { isAnyModal, isInHiddenPart, isShutOut, modalOfReader } from './reach';
import { REFLECTED_PROPERTIES, reflectAttributes } from './reflection';
import { type Cause, Session } from './session';
import { Shield } from './shield';
import { Status } from './status';
import { colorSchemeCss, FIND_BAR_CSS } from './styles';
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
      onPageKey: (event) => this.#modals.turnPage(event),
      onCloseButton: () => this.close(),
    });
    readonly #session: Session = new Session(
      this,
      (cause) => this.#onChange(cause),
      () => this.#focus.takeAfterPick(() => this.#controls.focusField()),
    );
    readonly #status = new Status(this.#controls.status);
    readonly #floating = new Floating(this, this.#controls.bar);
    readonly #focus = new BarFocus({
      host: () => this.#floating.host,
      isFloating: () => this.hotkey,
      modal: () => {
        const { modal } = this.#session;
        return modal?.localName === 'dialog' ? undefined : modal;
      },
    });
    readonly #shield = new Shield(this, {
      host: () => this.#floating.host,
      ownsKey: (event, isInBar) => this.#ownsKey(event, isInBar),
      isFloating: () => this.hotkey,
      deliver: (event) => this.#controls.handleEvent(event),
    });
    readonly #modals: ModalFollower = new ModalFollower(this, {
      floating: this.#floating,
      focus: this.#focus,
      session: this.#session,
      isInUse: () => this.#floating.isOpen || this.#session.isActive || this.#isSuspended,
      focusField: () => this.#controls.focusField(),
      followVisibility: () => this.#followVisibility(),
    });
    /** A bar that any rule hides has no size. */
    readonly #sizeObserver = new ResizeObserver(() => {
      this.#floating.followSize();
      this.#followVisibility();
    });
    readonly #languageObserver = new MutationObserver(() => this.#showLabels());
    readonly #themeObserver = new MutationObserver(() => this.#followColorScheme());
    readonly #colorScheme = new CSSStyleSheet();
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
      shadow.adoptedStyleSheets = [sheet, this.#colorScheme, this.#floating.sheet];
      shadow.append(this.#floating.panel);
      this.addEventListener(MAKE_WAY_EVENT, (event) =>
        this.#floating.makeWayFor((event as CustomEvent).detail, this.#isPointedAt),
      );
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
      this.#open();
    }

    override focus(options?: FocusOptions): void {
      this.#controls.field.focus(options);
    }

    close(): void {
      const match = this.#session.currentRange;
      this.#isSuspended = false;
      this.#session.clear();
      this.#session.modal = undefined;
      this.#focus.giveBack(match);
      this.#modals.leave();
      this.#floating.setOpen(false);
      this.dispatchEvent(new Event('close', { bubbles: true, composed: true }));
    }

    connectedCallback(): void {
      connected.add(this);
      this.#listening = new AbortController();
      const { signal } = this.#listening;
      // The shield comes last, since no later listener hears what it stops.
      for (const part of [this.#modals, this.#focus, this.#shield]) part.listen(signal);
      for (const element of elementsAround(this).slice(1)) this.#themeObserver.observe(element, { attributes: true });
      this.#followColorScheme();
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
      this.#themeObserver.disconnect();
      this.#floating.goHome(false);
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
        if (this.hidden) this.#modals.leave();
        if (this.isConnected) this.#followVisibility();
      } else {
        const wasActive = this.#session.isActive;
        this.#session.release();
        if (wasActive) this.#search();
      }
    }

    /** `direction` is as for `Session.search`. */
    #open(direction?: 1 | -1): void {
      this.removeAttribute('hidden');
      this.#floating.setOpen(true);
      this.#controls.pointerType = '';
      if (!this.#focus.isInBar) this.#modals.enter(() => this.#controls.selectQuery());
      else this.#focus.take(() => this.#controls.selectQuery());
      this.#followColorScheme();
      if (this.isConnected && this.value !== '') this.#search(direction);
    }

    #followColorScheme(): void {
      this.#colorScheme.replaceSync(colorSchemeCss(this));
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
      this.#modals.leave();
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

    /** A bar in the page counts as hidden while it is behind a modal dialog, whose own bar may be searching. */
    #followVisibility(): void {
      const isShown = this.#hasBox && (this.hotkey || !topModalOf(this.ownerDocument) || !isShutOut(this));
      if (isShown === this.#isShown) return;
      this.#isShown = isShown;
      if (isShown && this.#isSuspended) {
        this.#search();
      } else if (!isShown && this.#session.isActive) {
        this.#session.clear();
        this.#isSuspended = true;
      }
    }

    /** A bar that moved now would be missed by the next click or tap. */
    get #isPointedAt(): boolean {
      return this.#controls.pointerType !== '';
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
      return isInBar || (this.#isOpen && event.composedPath().includes(this.#session.modal as Element));
    }

    /** The bar that has the focus comes before this one, and so does a modal's own. Returns whether a bar took the key. */
    #offerCommand(command: Command): boolean {
      const bars = [this, ...connected];
      const modal = modalOfReader(this);
      const inModal = bars.filter(
        (bar) => modal && elementsAround(bar).includes(modal) && !isInHiddenPart(bar) && !isShutOut(bar),
      );
      const chosen =
        bars.find((bar) => bar.hotkey && bar.#focus.isInBar) ?? inModal.find((bar) => bar.hotkey) ?? inModal[0];
      if (chosen && command !== 'close') return chosen.#runCommand(command);
      return !isInHiddenPart(this) && (modal !== undefined || !isShutOut(this)) && this.#runCommand(command);
    }

    #runCommand(command: Command): boolean {
      const isOpen = this.#isOpen;
      if (command === 'close' && !isOpen) return false;
      if (command === 'close') this.close();
      else if (command === 'open') this.open();
      else if (!isOpen) this.#open(command === 'next' ? 1 : -1);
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

    #search(direction?: 1 | -1): void {
      const ownModal = elementsAround(this).find((element) => isAnyModal(element, this));
      // A floating bar that is still open outside this one's modal would show a second search.
      for (const bar of ownModal ? connected : [])
        if (bar.hotkey && bar.#isOpen && !elementsAround(bar).includes(ownModal as Element)) bar.close();
      this.#isSuspended = false;
      this.#isShown = this.#hasBox;
      this.#floating.goHome(this.#isPointedAt);
      this.#session.search(this.value, this.#controls.options, direction);
      this.#status.showBusySoon(this.labels.searching ?? '');
    }

    #step(backwards: boolean): void {
      this.#floating.goHome(this.#isPointedAt);
      if (this.#session.isActive) this.#session.step(backwards);
      else if (this.value !== '') this.#search();
    }

    #onChange(cause: Cause): void {
      this.#showStatus(cause);
      this.#modals.lookSoon();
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
