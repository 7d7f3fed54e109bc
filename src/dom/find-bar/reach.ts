// What the reader can reach: whether a bar is of any use where it is, and which modal they are in.

import { elementsAround, focusedIn } from '../flat-tree';
import { isModal, modalAround, topModalOf } from '../page/modals';

export function isInHiddenPart(bar: Element): boolean {
  return elementsAround(bar)
    .slice(1)
    .some((element) => getComputedStyle(element).display === 'none');
}

/** Whether a bar is behind a modal dialog, or in an inert part of the page. */
export function isShutOut(bar: Element): boolean {
  const own = modalAround(bar);
  return (
    own !== topModalOf(bar.ownerDocument) ||
    (!own && elementsAround(bar).some((element) => element.hasAttribute('inert')))
  );
}

/**
 * Whether an element is an open modal, the browser's or a library's. Some libraries leave out `aria-modal`. They give
 * themselves away by shutting off the rest of the page, from the pointer or from screen readers.
 */
export function isAnyModal(element: Element, bar: Element): boolean {
  const isPageShutOff = (): boolean =>
    getComputedStyle(element.ownerDocument.body).pointerEvents === 'none' ||
    bar.closest('[aria-hidden=true], [inert]')?.contains(element) === false;
  const isScripted =
    element.matches('[aria-modal=true]') || (element.matches('[role=dialog], [role=alertdialog]') && isPageShutOff());
  return (
    (isModal(element) || isScripted) &&
    element.isConnected &&
    element.checkVisibility?.({ visibilityProperty: true }) !== false
  );
}

/** The innermost modal around the focus, or else the top one. */
export function modalOfReader(bar: Element): Element | undefined {
  const focused = focusedIn(bar.ownerDocument);
  const around = focused ? elementsAround(focused) : [];
  return around.find((each) => isAnyModal(each, bar)) ?? topModalOf(bar.ownerDocument);
}
