// Shows, hides, raises and moves a bar that has `hotkey`.
//
// The bar's attributes are the page's, so it is styled by a sheet of its own. For the same reason the element does not
// enter the top layer itself. A box inside it does, which takes on all its styles (see styles.ts). That is a popover; or where a
// modal has made the rest of the page inert, a modal dialog, since nothing else can be used then.

import { elementAt, elementsAround } from '../flat-tree';
import { type BarDialog, BENEATH } from '../page/modals';
import type { Rect } from '../view/geometry';

/** Between the bar and a match that it makes way for. */
const GAP = 8;

export class Floating {
  readonly sheet = new CSSStyleSheet();
  readonly panel = document.createElement('div');
  readonly dialog: HTMLDialogElement & BarDialog = document.createElement('dialog');
  isOpen = false;
  private shift = 0;
  private isRaised = false;

  constructor(
    private readonly bar: HTMLElement,
    private readonly content: HTMLElement,
  ) {
    this.panel.setAttribute('popover', 'manual');
    this.panel.append(content);
    this.apply();
  }

  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    this.shift = 0;
    this.apply();
    this.raise();
  }

  /** Becomes a modal over another, or with undefined stops being one. The browser moves the focus, there and back. */
  cover(modal: Element | undefined): void {
    const { dialog, content, panel } = this;
    if (modal === dialog[BENEATH] && dialog.open === (modal !== undefined)) return;
    dialog.close();
    dialog[BENEATH] = modal;
    (modal ? dialog : panel).append(content);
    if (modal) dialog.showModal();
    this.raise();
  }

  /** Puts an open bar above all else. One that the page has docked somewhere, by another `position`, stays there. */
  raise(): void {
    const { bar, panel, dialog } = this;
    if (!panel.showPopover) return;
    if (panel.matches(':popover-open')) panel.hidePopover();
    const floats =
      this.isOpen && bar.isConnected && bar.hasAttribute('hotkey') && getComputedStyle(bar).position === 'fixed';
    this.isRaised = floats || dialog.open;
    if (floats && !dialog.open) panel.showPopover();
    this.apply();
  }

  /** The top layer is stacked in the order of opening, so the bar enters it again once a later popover lies over it. */
  stayOnTop(): void {
    if (!this.isRaised) return;
    const { left, right, top, bottom } = this.content.getBoundingClientRect();
    const isCovered = [left + GAP, (left + right) / 2, right - GAP].some((x) => {
      const hit = elementAt(this.bar.ownerDocument, x, (top + bottom) / 2);
      return (
        hit &&
        !elementsAround(hit).includes(this.bar) &&
        elementsAround(hit).some((each) => each.matches(':popover-open'))
      );
    });
    if (isCovered) this.raise();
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
    const { top, bottom, left, right } = this.content.getBoundingClientRect();
    if (match.bottom <= top || match.top >= bottom || match.right <= left || match.left >= right) return;
    const fitsBelow = match.bottom + GAP + bottom - top <= innerHeight;
    this.shift = fitsBelow ? match.bottom + GAP - top : match.top - GAP - bottom;
    this.apply();
  }

  private apply(): void {
    const rules = this.isOpen ? [] : ['display: none !important'];
    if (this.shift !== 0) rules.push(`translate: 0 ${this.shift}px`);
    if (this.isRaised) {
      const { width, height } = this.content.getBoundingClientRect();
      rules.push('clip-path: inset(50%)', 'contain: size', `contain-intrinsic-size: ${width}px ${height}px`);
    }
    this.sheet.replaceSync(`:host([hotkey]) { ${rules.join('; ')} }`);
  }
}
