// Which modal dialog is on top. The reader can reach nothing behind it, so it is searched alone, and only its bar can be used.

import { elementAt, elementsAround, focusedIn } from '../flat-tree';

export function isModal(element: Element): boolean {
  return element.localName === 'dialog' && element.hasAttribute('open') && element.matches(':modal');
}

export function modalAround(node: Node | null): Element | undefined {
  return node ? elementsAround(node).find(isModal) : undefined;
}

/**
 * No property gives the order of stacking, and no list has the dialogs in shadow roots. But only the top one can have the focus,
 * or be hit by the pointer, which its backdrop is everywhere.
 */
export function topModalOf(document: Document): Element | undefined {
  const focused = focusedIn(document);
  if (focused && focused !== document.body && focused.checkVisibility?.() !== false) return modalAround(focused);
  return modalAround(elementAt(document, 0, 0)) ?? [...document.getElementsByTagName('dialog')].findLast(isModal);
}

/** The top modal if that lies within `root` and is not excluded, or else another that does. */
export function modalWithin(root: Element | ShadowRoot, exclude: string | undefined): Element | undefined {
  const host = 'tagName' in root ? root : root.host;
  const listed = 'tagName' in root ? root.getElementsByTagName('dialog') : root.querySelectorAll('dialog');
  return [...listed, topModalOf(host.ownerDocument)].findLast((modal) => {
    const around = modal && isModal(modal) ? elementsAround(modal) : [];
    const depth = around.indexOf(host);
    return depth >= 0 && !(exclude && around.slice(0, depth + 1).some((element) => element.matches(exclude)));
  });
}
