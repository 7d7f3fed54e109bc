// What the reader can reach: whether a bar is of any use where it is, and which modal they are in.

import { elementsAround } from '../flat-tree';
import { isModal } from '../page/modals';

/** The reader cannot use a bar in a hidden or inert part of the page, or behind a modal dialog. */
export function isOutOfReach(bar: Element): boolean {
  const around = elementsAround(bar);
  if (around.slice(1).some((element) => getComputedStyle(element).display === 'none')) return true;
  if (around.some(isModal)) return false;
  const isBehindModal = [...bar.ownerDocument.getElementsByTagName('dialog')].some(isModal);
  return isBehindModal || around.some((element) => element.hasAttribute('inert'));
}

/**
 * Whether an element is an open modal that a library has made, and not the browser. Some leave out `aria-modal`. They
 * give themselves away by shutting off the rest of the page, from the pointer or from screen readers.
 */
export function isScriptedModal(element: Element, bar: Element): boolean {
  const isPageShutOff = (): boolean =>
    getComputedStyle(element.ownerDocument.body).pointerEvents === 'none' ||
    bar.closest('[aria-hidden=true]')?.contains(element) === false;
  return (
    (element.matches('[aria-modal=true]') ||
      (element.matches('[role=dialog], [role=alertdialog]') && isPageShutOff())) &&
    element.isConnected &&
    element.checkVisibility?.({ visibilityProperty: true }) !== false
  );
}

/** The innermost such modal around an element. */
export function scriptedModalAround(element: Element | null, bar: Element): Element | undefined {
  return element ? elementsAround(element).find((each) => isScriptedModal(each, bar)) : undefined;
}
