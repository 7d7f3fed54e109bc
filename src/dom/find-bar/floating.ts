// Shows, hides, raises and moves a bar that has `hotkey`.
//
// The bar's attributes are the page's, so it is styled by a sheet of its own. For the same reason the element does not
// enter the top layer itself. A box inside it does, which takes on all its styles (see styles.ts). That is a popover.

import { elementAt, elementsAround } from '../flat-tree';
import type { Cover } from '../view/cover';
import { standInFor } from './stand-in';

/** Between the bar and a match that it makes way for. */
const GAP = 8;

/** Moves the dialog or header around a node, or else the whole page. An animation does so without touching an attribute. */
function pushDown(node: Node, distance: number): Animation {
  const around = elementsAround(node);
  const box = around.findLast((element) => /fixed|sticky|absolute/.test(getComputedStyle(element).position));
  const moved = box ? { translate: `0 ${distance}px` } : { marginTop: `${distance}px` };
  return (box ?? around[around.length - 1]).animate([moved, moved], { fill: 'forwards', composite: 'add' });
}

export class Floating {
  readonly sheet = new CSSStyleSheet();
  readonly panel = document.createElement('div');
  /** The element that has the panel in its shadow root: the bar, or its stand-in in a modal. */
  host: HTMLElement;
  isOpen = false;
  private modal: Element | undefined;
  private shift = 0;
  /** Holds the page's content out from under the bar. */
  private push: Animation | undefined;
  private isRaised = false;

  constructor(
    private readonly bar: HTMLElement,
    private readonly content: HTMLElement,
  ) {
    this.host = bar;
    this.panel.setAttribute('popover', 'manual');
    this.panel.append(content);
    this.apply();
  }

  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    this.goHome(false);
    this.apply();
    this.raise();
  }

  /** With undefined, the panel goes back to the bar. A panel that moves loses the focus. */
  moveInto(modal: Element | undefined): void {
    const { bar, panel, host, isOpen } = this;
    if (host !== bar && modal && modal === this.modal) {
      if (host.parentNode !== modal) modal.append(host);
      this.raise();
      return;
    }
    this.modal = modal;
    if (host !== bar) {
      bar.shadowRoot?.append(panel);
      host.remove();
      for (const part of panel.querySelectorAll('[style]')) part.removeAttribute('style');
      this.host = bar;
    }
    if (modal && getComputedStyle(bar).display !== 'none')
      this.host = standInFor(bar, panel, modal, (isHidden) => this.setOpen(!isHidden));
    if (this.host !== host) this.setOpen(isOpen);
  }

  /** Puts an open bar above all else. One that the page has docked somewhere, by another `position`, stays there. */
  raise(): void {
    const { host, panel } = this;
    if (!panel.showPopover) return;
    if (panel.matches(':popover-open')) panel.hidePopover();
    const floats = host.isConnected && host.hasAttribute('hotkey') && getComputedStyle(host).position === 'fixed';
    this.isRaised = this.isOpen && floats;
    if (this.isRaised) panel.showPopover();
    this.apply();
  }

  /** The top layer is stacked in the order of opening, so a later popover or dialog lies over the bar. */
  get isCovered(): boolean {
    if (!this.isRaised) return false;
    const { left, right, top, bottom } = this.content.getBoundingClientRect();
    return [left + GAP, (left + right) / 2, right - GAP].some((x) => {
      const hit = elementAt(this.bar.ownerDocument, x, (top + bottom) / 2);
      const around = hit ? elementsAround(hit) : [];
      return !around.includes(this.host) && around.some((each) => each.matches(':popover-open, :modal'));
    });
  }

  /** While its content is in the top layer the element is empty, so it is told what size to have. */
  followSize(): void {
    if (this.isRaised) this.apply();
  }

  /** Undoes `makeWayFor`. With `staysPut`, the bar itself does not move. */
  goHome(staysPut: boolean): void {
    this.push?.cancel();
    if (staysPut || this.shift === 0) return;
    this.shift = 0;
    this.apply();
  }

  /** For a match that no scrolling could bring out from under the bar. With `staysPut` the match moves, if it can, and not the bar. */
  makeWayFor({ rect: match, node }: Cover, staysPut: boolean): void {
    if (!staysPut) this.goHome(false);
    const { top, bottom, left, right } = this.content.getBoundingClientRect();
    if (match.bottom <= top || match.top >= bottom || match.right <= left || match.left >= right) return;
    if (staysPut && bottom < innerHeight / 2) {
      this.push?.cancel();
      this.push = pushDown(node, bottom + GAP - match.top);
      return;
    }
    const fitsBelow = match.bottom + GAP + bottom - top <= innerHeight;
    this.shift += fitsBelow ? match.bottom + GAP - top : match.top - GAP - bottom;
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
