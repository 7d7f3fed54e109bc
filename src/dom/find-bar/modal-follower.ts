// Keeps a bar where the reader can reach it, as dialogs and popovers open, close or are redrawn. The page hears no event of one in
// a shadow root. But the focus moves or the reader acts when it opens, and a modal that is known can be watched.

import { elementAt, elementsAround } from '../flat-tree';
import { topModalOf } from '../page/modals';
import { scrollersAround } from '../view/scrollers';
import type { Floating } from './floating';
import type { BarFocus } from './focus';
import { isAnyModal, isInHiddenPart, isShutOut, modalOfReader } from './reach';
import type { Session } from './session';
import { listenFirst } from './shield';
import type { FindBarElement } from './types';

/** A page that takes the bar out of its modal as often as it is put back must still get to draw. */
const MAX_LOOKS_PER_FRAME = 8;
/** How much of a box's height PageDown scrolls. */
const PAGE_SHARE = 0.875;

export interface FollowedParts {
  readonly floating: Floating;
  readonly focus: BarFocus;
  readonly session: Session;
  isInUse(): boolean;
  focusField(): void;
  /** For a bar that does not float: a modal may have come over it, or gone. */
  followVisibility(): void;
}

export class ModalFollower {
  private readonly observer = new MutationObserver(() => {
    if (++this.looks <= MAX_LOOKS_PER_FRAME) this.look();
    this.lookSoon();
  });
  /** The modal dialog that the bar was last used in. If a script opens it again, the bar goes back into it. */
  private lastDialog: Element | undefined;
  private visiting: AbortController | undefined;
  private frame = 0;
  private looks = 0;

  constructor(
    private readonly bar: FindBarElement,
    private readonly parts: FollowedParts,
  ) {}

  listen(signal: AbortSignal): void {
    listenFirst(this.bar, ['close', 'toggle'], { handleEvent: (event) => this.onToggle(event) }, signal);
    listenFirst(
      this.bar,
      ['focusin', 'focusout', 'click', 'keyup'],
      { handleEvent: () => this.parts.isInUse() && this.lookSoon() },
      signal,
    );
  }

  /** Turns to the modal that the reader is in, if any, and has `moveFocus` focus the bar there. */
  enter(moveFocus?: () => void): void {
    const { bar, parts } = this;
    const modal = bar.isConnected ? modalOfReader(bar) : undefined;
    parts.session.modal = modal;
    this.lastDialog = topModalOf(bar.ownerDocument) ?? this.lastDialog;
    this.moveInto(bar.hotkey && isShutOut(bar) && !isInHiddenPart(bar) ? modal : undefined);
    if (moveFocus) parts.focus.take(moveFocus);
  }

  leave(): void {
    this.lastDialog = undefined;
    this.moveInto(undefined);
  }

  lookSoon(): void {
    this.frame ||= requestAnimationFrame(() => {
      [this.frame, this.looks] = [0, 0];
      this.look();
    });
  }

  /** The bar lies outside the modal's flow, so the browser would scroll the page behind. */
  turnPage(event: KeyboardEvent): void {
    const { modal, currentRange } = this.parts.session;
    if (!modal) return;
    const middle = elementAt(modal.ownerDocument, innerWidth / 2, innerHeight / 2);
    const box = scrollersAround(currentRange?.startContainer ?? middle ?? modal)[0]?.element;
    event.preventDefault();
    box?.scrollBy(0, box.clientHeight * (event.key === 'PageUp' ? -PAGE_SHARE : PAGE_SHARE));
  }

  private onToggle(event: Event): void {
    const { bar, parts } = this;
    const target = event.target as HTMLElement;
    if (target === parts.floating.host || !parts.isInUse()) return;
    const hasClosed = event.type === 'close' || (event as ToggleEvent).newState === 'closed';
    if (hasClosed && target.matches?.('dialog, [popover]') && elementsAround(bar).includes(target)) bar.close();
    else this.look();
  }

  private look(): void {
    const { bar, parts } = this;
    const { floating, focus } = parts;
    if (!bar.isConnected || !parts.isInUse()) return;
    const top = topModalOf(bar.ownerDocument);
    if (!bar.hotkey || !floating.isOpen) {
      this.watch(top);
      parts.followVisibility();
      return;
    }
    const { host } = floating;
    const isPutOut = host !== bar && !(host.isConnected && isAnyModal(host.parentElement as Element, bar));
    const isBehind = !isPutOut && top !== undefined && isShutOut(host);
    const isCovered = !isPutOut && !isBehind && floating.isCovered;
    // The reader has gone on to a new dialog, from which the bar cannot be reached.
    if (isBehind && (top !== this.lastDialog || focus.isLeaving)) bar.close();
    else if (isPutOut || isBehind || (host !== bar && isCovered)) {
      this.enter(focus.isLeaving ? undefined : parts.focusField);
      parts.session.followTarget();
    } else {
      // A script has moved the focus for reasons of its own, so it is no longer the bar's to take back.
      focus.isLeaving ||= !focus.isInBar;
      if (isCovered) floating.raise();
    }
  }

  private moveInto(modal: Element | undefined): void {
    this.visiting?.abort();
    this.visiting = new AbortController();
    this.parts.floating.moveInto(modal);
    this.watch(modal);
    // The window does not hear the focus move within a shadow root, where the modal may be.
    if (modal) this.parts.focus.listen(this.visiting.signal);
  }

  private watch(modal: Element | undefined): void {
    this.observer.disconnect();
    for (const tree of new Set(modal && elementsAround(modal).map((element) => element.getRootNode())))
      this.observer.observe(tree, { subtree: true, childList: true, attributes: true });
  }
}
