/** A count that runs faster than this cannot be read. */
const QUIET_INTERVAL_MS = 500;
/** A search that is over sooner than this seems instant, and a word about it would only flicker. */
const BUSY_AFTER_MS = 100;

/** The bar's status line, which is a live region: a screen reader speaks each change unless told not to. */
export class Status {
  private timer = 0;
  private busyTimer = 0;
  private waiting: string | undefined;

  constructor(private readonly element: HTMLElement) {}

  /** For a search that has begun. Unless its result comes soon, this is shown, but not spoken. */
  showBusySoon(text: string): void {
    this.busyTimer ||= window.setTimeout(() => {
      this.write(text, 'off');
      this.element.setAttribute('aria-busy', 'true');
    }, BUSY_AFTER_MS);
  }

  endBusy(): void {
    clearTimeout(this.busyTimer);
    this.busyTimer = 0;
    this.element.removeAttribute('aria-busy');
  }

  /** For the result of what the reader did. */
  announce(text: string): void {
    clearTimeout(this.timer);
    this.timer = 0;
    this.waiting = undefined;
    this.write(text, 'polite');
  }

  /** For a change that the page made, as a chat does many times a second. It is shown, but not spoken. */
  showQuietly(text: string): void {
    if (this.timer) {
      this.waiting = text;
      return;
    }
    this.write(text, 'off');
    this.timer = window.setTimeout(() => {
      const { waiting } = this;
      this.timer = 0;
      this.waiting = undefined;
      if (waiting !== undefined) this.showQuietly(waiting);
    }, QUIET_INTERVAL_MS);
  }

  private write(text: string, politeness: 'polite' | 'off'): void {
    const { element } = this;
    if (element.textContent === text) return;
    if (element.getAttribute('aria-live') !== politeness) element.setAttribute('aria-live', politeness);
    element.textContent = text;
  }
}
