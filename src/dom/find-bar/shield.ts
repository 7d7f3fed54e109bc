// Keeps what the reader does in the bar from the page's listeners, as the browser's own bar does. A page's shortcut would
// otherwise swallow a letter, and a modal would take Escape, or a click on the bar, as the signal to close.
//
// Libraries listen on the document in the capture phase, so an event has to be stopped before that, at the window. It
// then never reaches the bar's own listeners either, and is handed to the bar from here. Its default action, such as
// typing a letter, still happens.

import { elementsAround, FRAGMENT_NODE } from '../flat-tree';

export interface ShieldRules {
  /** The element that has the bar's panel in its shadow root. */
  host(): Element;
  /** Whether a key press is the bar's alone. `isInBar` tells where it was made. */
  ownsKey(event: KeyboardEvent, isInBar: boolean): boolean;
  /** Whether the bar floats over the page. A click on one that does not is a click on the page. */
  isFloating(): boolean;
  /** Gets each event that was stopped. */
  deliver(event: Event): void;
}

const TEXT_EVENTS = 'keypress beforeinput compositionstart compositionupdate compositionend cut copy paste'.split(' ');
const POINTER_EVENTS = 'pointerdown pointerup mousedown mouseup touchstart touchend click dblclick'.split(' ');

/** Listens before the page does. The window cannot see into every shadow root, so those around the bar get listeners too. */
export function listenFirst(
  bar: Element,
  types: readonly string[],
  listener: EventListenerObject,
  signal: AbortSignal,
): void {
  const trees = elementsAround(bar).map((element) => element.getRootNode());
  const targets = [bar.ownerDocument.defaultView, ...trees.filter(({ nodeType }) => nodeType === FRAGMENT_NODE)];
  for (const target of targets) {
    for (const type of types)
      target?.addEventListener(type, listener, { capture: true, passive: type.startsWith('touch'), signal });
  }
}

export class Shield {
  /** The keys whose press was stopped. Their release is too, though Escape has by then moved the focus to the page. */
  private readonly held = new Set<string>();
  private isPressedInBar = false;

  constructor(
    private readonly bar: HTMLElement,
    private readonly rules: ShieldRules,
  ) {
    // This one goes as far as the bar itself, where a framework's two-way binding listens for it.
    bar.addEventListener('input', (event) => event.stopPropagation());
  }

  listen(signal: AbortSignal): void {
    listenFirst(this.bar, ['keydown', 'keyup', ...TEXT_EVENTS, ...POINTER_EVENTS], this, signal);
  }

  handleEvent(event: Event): void {
    if (!this.stops(event)) return;
    event.stopImmediatePropagation();
    this.rules.deliver(event);
  }

  private stops(event: Event): boolean {
    const { type, code } = event as KeyboardEvent;
    if (type === 'keyup') return this.held.delete(code);
    const host = this.rules.host();
    const isInBar = event.composedPath().includes(host);
    // A page has one history of edits, so once the bar's own are undone, the next Undo would go to one of the page's fields.
    if (!isInBar && host.shadowRoot?.activeElement && (event as InputEvent).inputType?.startsWith('history')) {
      event.preventDefault();
      return true;
    }
    if (type === 'pointerdown') this.isPressedInBar = isInBar;
    // A drag from the bar that ends on a dialog's backdrop is a click on the dialog, which many pages take as the signal to close it.
    const endsDrag = this.isPressedInBar && type === 'click' && (event as MouseEvent).detail > 0;
    if (endsDrag && this.rules.isFloating()) return true;
    if (type !== 'keydown') return isInBar && (TEXT_EVENTS.includes(type) || this.rules.isFloating());
    const isOwn = this.rules.ownsKey(event as KeyboardEvent, isInBar);
    if (isOwn) this.held.add(code);
    else this.held.delete(code);
    return isOwn;
  }
}
