import type { Rect } from '../view/geometry';

/** Between the bar and a match that it makes way for. */
const GAP = 8;

/** Shows, hides and moves a bar that has `hotkey`. It uses a sheet of its own, since the bar's attributes are the page's. */
export class Floating {
  readonly sheet = new CSSStyleSheet();
  private shift = 0;
  private isShown = false;

  constructor(private readonly bar: HTMLElement) {
    this.apply();
  }

  get isOpen(): boolean {
    return this.isShown;
  }

  setOpen(isOpen: boolean): void {
    this.isShown = isOpen;
    this.shift = 0;
    this.apply();
  }

  goHome(): void {
    if (this.shift !== 0) this.setOpen(this.isShown);
  }

  /** Moves off a match that no scrolling could bring out from under it. */
  makeWayFor(match: Rect): void {
    this.goHome();
    const { top, bottom } = this.bar.getBoundingClientRect();
    if (match.bottom <= top || match.top >= bottom) return;
    const fitsBelow = match.bottom + GAP + bottom - top <= innerHeight;
    this.shift = fitsBelow ? match.bottom + GAP - top : match.top - GAP - bottom;
    this.apply();
  }

  private apply(): void {
    const shown = this.shift === 0 ? '' : `translate: 0 ${this.shift}px`;
    this.sheet.replaceSync(`:host([hotkey]) { ${this.isShown ? shown : 'display: none !important'} }`);
  }
}
