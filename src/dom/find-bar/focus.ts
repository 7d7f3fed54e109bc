import { focusedIn } from '../flat-tree';

/** The element that has the focus, also inside frames of the same origin. */
export function deepFocus(document: Document): Element | null {
  const focused = focusedIn(document);
  const inner = (focused as HTMLIFrameElement | null)?.contentDocument;
  return (inner && deepFocus(inner)) ?? focused;
}

/** Remembers where the focus was before it came to the bar. */
export class FocusReturn {
  private previous: WeakRef<Element> | undefined;

  constructor(private readonly bar: HTMLElement) {
    bar.addEventListener(
      'focusin',
      ({ relatedTarget }) => this.previous ?? this.remember(relatedTarget as Element | null),
    );
    bar.addEventListener('focusout', ({ relatedTarget }) => {
      if (relatedTarget) this.previous = undefined;
    });
  }

  /** For just before the bar takes the focus. */
  rememberFocused(): void {
    if (!this.hasFocus) this.remember(deepFocus(this.bar.ownerDocument));
  }

  /** If the reader has gone elsewhere since, the focus stays there. */
  giveBack(): void {
    const previous = this.previous?.deref() as HTMLElement | undefined;
    this.previous = undefined;
    if (!this.hasFocus || !previous?.isConnected) return;
    (this.bar.shadowRoot?.activeElement as HTMLElement | null)?.blur();
    // A frame's body takes the focus only through its window.
    if (previous.ownerDocument !== this.bar.ownerDocument) previous.ownerDocument.defaultView?.focus();
    previous.focus?.({ preventScroll: true });
  }

  private get hasFocus(): boolean {
    return Boolean(this.bar.shadowRoot?.activeElement);
  }

  private remember(element: Element | null): void {
    this.previous = element ? new WeakRef(element) : undefined;
  }
}
