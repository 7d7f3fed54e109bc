// Shows a bar's panel from inside a modal, outside which nothing can be used. The bar's own element stays where it is, since a
// framework may own it. A temporary child of the modal stands in for it.

import { MAKE_WAY_EVENT, STAND_IN_TAG } from '../flat-tree';

/** Not every browser lists custom properties among the computed ones. */
const VARIABLES = ['background', 'color', 'accent', 'border', 'radius'].map((name) => `--kmp-bar-${name}`);
/** These differ because the bar's own place is inert. */
const OF_INERTNESS = /interactivity|user-(select|modify)|pointer-events|cursor/;

export function defineStandIn(): void {
  class StandIn extends HTMLElement {
    /** A page that copies its modal's markup gets an empty copy of this too. */
    connectedCallback(): void {
      if (!this.shadowRoot) this.remove();
    }
  }
  customElements.define(STAND_IN_TAG, StandIn);
}

function stylesOf(element: Element): [name: string, value: string][] {
  const style = getComputedStyle(element);
  const names = [...VARIABLES, ...style].filter((name) => !OF_INERTNESS.test(name));
  return names.map((name) => [name, style.getPropertyValue(name)]);
}

/**
 * The page's rules for the bar and its parts do not reach the stand-in, and its rules for the modal's children do. So each style
 * that the move has changed is put back. Styles are read while the bar is hidden, or sizes would come out as they are laid out now.
 */
export function standInFor(
  bar: HTMLElement,
  panel: HTMLElement,
  modal: Element,
  hide: (isHidden: boolean) => void,
): HTMLElement {
  const parts = [...panel.querySelectorAll<HTMLElement>('[part]')];
  hide(true);
  const wanted = [bar, ...parts].map(stylesOf);
  const standIn = document.createElement(STAND_IN_TAG);
  const shadow = standIn.attachShadow({ mode: 'open', delegatesFocus: true });
  shadow.adoptedStyleSheets = [...(bar.shadowRoot as ShadowRoot).adoptedStyleSheets];
  shadow.append(panel);
  standIn.setAttribute('hotkey', '');
  modal.append(standIn);
  // WebKit keeps a hidden element's styles through a move, until it is laid out.
  hide(false);
  standIn.getBoundingClientRect();
  hide(true);
  [standIn, ...parts].forEach((element, index) => {
    const style = getComputedStyle(element);
    for (const [name, value] of wanted[index])
      if (style.getPropertyValue(name) !== value) element.style.setProperty(name, value);
  });
  standIn.style.position = 'fixed';
  standIn.addEventListener(MAKE_WAY_EVENT, (event) => bar.dispatchEvent(new CustomEvent(event.type, event)));
  standIn.addEventListener('input', (event) => {
    event.stopPropagation();
    bar.dispatchEvent(new InputEvent(event.type, event));
  });
  return standIn;
}
