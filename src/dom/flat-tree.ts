// The tree as it is rendered, with shadow roots in place of their hosts' children and slots filled.

export const ELEMENT_NODE = 1;
export const TEXT_NODE = 3;
export const CDATA_SECTION_NODE = 4;
export const DOCUMENT_NODE = 9;
export const FRAGMENT_NODE = 11;

/** The bar is never searched, and its changes are not the page's. */
export const FIND_BAR_TAG = 'kmp-find-bar';

export function flatParent(node: Node): Node | null {
  return (
    (node as Element).assignedSlot ??
    node.parentNode ??
    (node.nodeType === FRAGMENT_NODE ? (node as ShadowRoot).host : null) ??
    null
  );
}

/** The elements around a node, from the inside out. */
export function* flatAncestors(node: Node): Generator<Element> {
  for (let parent = flatParent(node); parent; parent = flatParent(parent)) {
    if (parent.nodeType === ELEMENT_NODE) yield parent as Element;
  }
}

/** A copy, since the page may change while a walk is paused. */
export function flatChildren(parent: Node): Node[] {
  const element = parent as Element;
  const children = element.localName === 'slot' ? ((parent as HTMLSlotElement).assignedNodes?.() ?? []) : [];
  if (children.length > 0) return children;
  for (let child = (element.shadowRoot ?? parent).firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}
