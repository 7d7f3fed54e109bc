// Shows, hides, raises and moves a bar that has `hotkey`.
//
// The bar's attributes are the page's, so it is styled by a sheet of its own. For the same reason the element does not
// become a popover to enter the top layer. A panel inside it does, which takes on all its styles (see styles.ts).

import type { Rect } from '../view/geometry';

/** Between the bar and a match that it makes way for. */
const GAP = 8;

export class Floating {
  readonly sheet = new CSSStyleSheet();
  readonly panel = document.createElement('div');
  private shift = 0;
  private isShown = false;
  private isRaised = false;

  constructor(
    private readonly bar: HTMLElement,
    private readonly content: HTMLElement,
  ) {
    this.panel.setAttribute('popover', 'manual');
    this.panel.append(content);
    this.apply();
  }

  get isOpen(): boolean {
    return this.isShown;
  }

  /** The top layer is stacked in the order of opening, so the bar enters it again after each popover. */
  listen(signal: AbortSignal): void {
    const onToggle = ({ target }: Event): void => {
      if (this.isRaised && (target as HTMLElement).popover) this.raise();
    };
    this.bar.ownerDocument.addEventListener('toggle', onToggle, { capture: true, signal });
  }

  setOpen(isOpen: boolean): void {
    this.isShown = isOpen;
    this.shift = 0;
    this.apply();
    this.raise();
  }

  /** Puts an open bar above all else. One that the page has docked somewhere, by another `position`, stays there. */
  raise(): void {
    const { bar, panel } = this;
    if (!panel.showPopover) return;
    if (panel.matches(':popover-open')) panel.hidePopover();
    this.isRaised =
      this.isShown && bar.isConnected && bar.hasAttribute('hotkey') && getComputedStyle(bar).position === 'fixed';
    if (this.isRaised) panel.showPopover();
    this.apply();
  }

  /** While its content is in the top layer the element is empty, so it is told what size to have. */
  followSize(): void {
    if (this.isRaised) this.apply();
  }

  goHome(): void {
    if (this.shift === 0) return;
    this.shift = 0;
    this.apply();
  }

  /** Moves off a match that no scrolling could bring out from under it. */
  makeWayFor(match: Rect): void {
    this.goHome();
    const { top, bottom } = (this.isRaised ? this.panel : this.bar).getBoundingClientRect();
    if (match.bottom <= top || match.top >= bottom) return;
    const fitsBelow = match.bottom + GAP + bottom - top <= innerHeight;
    this.shift = fitsBelow ? match.bottom + GAP - top : match.top - GAP - bottom;
    this.apply();
  }

  private apply(): void {
    const rules = this.isShown ? [] : ['display: none !important'];
    if (this.shift !== 0) rules.push(`translate: 0 ${this.shift}px`);
    if (this.isRaised) {
      const { width, height } = this.content.getBoundingClientRect();
      rules.push('clip-path: inset(50%)', 'contain: size', `contain-intrinsic-size: ${width}px ${height}px`);
    }
    this.sheet.replaceSync(`:host([hotkey]) { ${rules.join('; ')} }`);
  }
}
