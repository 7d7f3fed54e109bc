// Takes the focus for the bar, keeps it there, and gives it back.
//
// A modal's focus trap pulls the focus back as soon as it hears that it has left, and the reader then types over their
// own draft. So the page hears nothing of the focus going to a floating bar. The element that had it gets its `blur` and
// `focusout` late, when the focus leaves the bar again, so that a field that saves itself on `blur` still does.

import { elementsAround, focusedIn, isText, parentAcrossFrames } from '../flat-tree';
import { topModalOf } from '../page/modals';
import { listenFirst } from './shield';

export interface FocusRules {
  /** The element that has the bar's panel in its shadow root. */
  host(): Element;
  isFloating(): boolean;
  /** The modal over which the bar was opened, if a library made that. */
  modal(): Element | undefined;
}

/** The element that has the focus, also inside frames of the same origin. */
export function deepFocus(document: Document): Element | null {
  const focused = focusedIn(document);
  const inner = (focused as HTMLIFrameElement | null)?.contentDocument;
  return (inner && deepFocus(inner)) ?? focused;
}

/**
 * As a browser's own find does, leaves the match selected and has Tab go on from there. Only having had the focus tells Chromium
 * and WebKit where that is, so the match's element is lent a `tabindex` for a moment.
 */
function startTabbingAt({ startContainer, startOffset, endContainer, endOffset }: Range): void {
  const element = (
    isText(startContainer) ? startContainer.parentElement : startContainer.childNodes[startOffset]
  ) as HTMLElement | null;
  if (!element?.focus || !element.isConnected) return;
  const isLent = !element.hasAttribute('tabindex');
  if (isLent) element.tabIndex = -1;
  element.focus({ preventScroll: true });
  if (isLent) element.removeAttribute('tabindex');
  if (isText(startContainer))
    element.ownerDocument.getSelection()?.setBaseAndExtent(startContainer, startOffset, endContainer, endOffset);
}

export class BarFocus {
  /** Where the focus was before it came to the bar. */
  private previous: WeakRef<Element> | undefined;
  /** The same for the first time since the bar was closed. */
  private origin: WeakRef<Element> | undefined;
  /** The element that has not yet been told that it lost the focus. */
  private untold: EventTarget | undefined;
  private isTaking = false;
  /** Whether the reader's last act was one that moves the focus out of the bar. */
  isLeaving = false;
  private click: Event | undefined;
  /** Sees the element go on which the focus was left at closing. */
  private strandedObserver: IntersectionObserver | undefined;

  constructor(private readonly rules: FocusRules) {}

  get isInBar(): boolean {
    return Boolean(this.rules.host().shadowRoot?.activeElement);
  }

  listen(signal: AbortSignal): void {
    const types = ['blur', 'focusout', 'focus', 'focusin', 'keydown', 'pointerdown', 'click'];
    listenFirst(this.rules.host(), types, { handleEvent: (event) => this.handleEvent(event) }, signal);
    signal.addEventListener('abort', () => this.tellOfBlur());
  }

  /** `moveFocus` focuses something in the bar. */
  take(moveFocus: () => void): void {
    if (!this.isInBar) this.remember(deepFocus(this.rules.host().ownerDocument));
    this.isTaking = true;
    moveFocus();
    this.isTaking = false;
  }

  /** After a click on one of a list of results, the reader goes on in the bar. A finger does not bring up a keyboard. */
  takeAfterPick(moveFocus: () => void): void {
    const { click, origin } = this;
    if (!click?.eventPhase || (click as PointerEvent).pointerType === 'touch') return;
    this.take(moveFocus);
    this.previous = origin;
  }

  /**
   * If the reader has gone elsewhere since, the focus stays there; unless that goes with the search, as a list of results does.
   * If nothing had it, Tab goes on from the match.
   */
  giveBack(match: Range | undefined): void {
    const { ownerDocument: document, shadowRoot } = this.rules.host();
    const [previous, origin] = [this.previous?.deref(), this.origin?.deref()];
    this.previous = undefined;
    this.origin = undefined;
    if (this.isInBar && (previous || this.rules.isFloating())) {
      (shadowRoot?.activeElement as HTMLElement | null)?.blur();
      this.moveTo(previous, match);
    }
    const leftOn = focusedIn(document);
    const rescue = (): void => {
      const focused = focusedIn(document);
      if (origin && (focused === document.body || focused?.checkVisibility?.() === false)) this.moveTo(origin, match);
    };
    rescue();
    // A framework takes its list away a little later.
    if (!leftOn || leftOn === document.body || leftOn === origin) return;
    this.strandedObserver?.disconnect();
    this.strandedObserver = new IntersectionObserver(rescue);
    this.strandedObserver.observe(leftOn);
  }

  private handleEvent(event: Event): void {
    const { type, relatedTarget } = event as FocusEvent;
    const path = event.composedPath();
    const host = this.rules.host();
    const isAtBar = path.includes(host);
    if (type === 'click') this.click = event;
    if (type === 'keydown' || type === 'pointerdown') {
      this.isLeaving = !isAtBar || (event as KeyboardEvent).key === 'Tab';
      this.strandedObserver?.disconnect();
    }
    if (type !== 'blur' && !type.startsWith('focus')) return;
    const isGoingToBar = (type === 'blur' || type === 'focusout') && (this.isTaking || relatedTarget === host);
    if (isAtBar && type === 'focusin') this.onEnter(relatedTarget as Element | null);
    if (isAtBar && type === 'focusout') this.onLeave(path[0] as HTMLElement, relatedTarget as Element | null);
    if (!this.rules.isFloating() || !(isAtBar || isGoingToBar)) return;
    event.stopImmediatePropagation();
    if (!isAtBar && this.untold !== path[0]) {
      this.tellOfBlur();
      this.untold = path[0];
    }
  }

  private moveTo(element: Element | undefined, match: Range | undefined): void {
    const { ownerDocument: document } = this.rules.host();
    if (element?.isConnected && element !== document.body) {
      // WebKit would give the focus to an element behind a dialog that is just opening.
      const top = topModalOf(document);
      if (top && !elementsAround(element, parentAcrossFrames).includes(top)) return;
      // A frame's body takes the focus only through its window.
      if (element.ownerDocument !== document) element.ownerDocument.defaultView?.focus();
      (element as HTMLElement).focus?.({ preventScroll: true });
    } else if (match) {
      startTabbingAt(match);
    }
  }

  private onEnter(from: Element | null): void {
    this.isLeaving = false;
    if (!this.previous) this.remember(from);
  }

  private onLeave(control: HTMLElement, to: Element | null): void {
    const modal = this.rules.modal();
    // Some traps do not wait to be told, and look where the focus is on a timer or at each render.
    if (to && modal && this.rules.isFloating() && !this.isLeaving && elementsAround(to).includes(modal)) {
      queueMicrotask(() => this.take(() => control.focus({ preventScroll: true })));
      return;
    }
    if (to) this.previous = undefined;
    this.tellOfBlur();
  }

  private tellOfBlur(): void {
    const { untold } = this;
    this.untold = undefined;
    untold?.dispatchEvent(new FocusEvent('blur', { composed: true }));
    untold?.dispatchEvent(new FocusEvent('focusout', { composed: true, bubbles: true }));
  }

  private remember(element: Element | null): void {
    this.previous = element ? new WeakRef(element) : undefined;
    this.origin ??= this.previous;
  }
}
