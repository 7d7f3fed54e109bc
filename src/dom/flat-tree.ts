// The tree as it is rendered, with shadow roots in place of their hosts' children and slots filled.

export const ELEMENT_NODE = 1;
export const DOCUMENT_NODE = 9;
export const FRAGMENT_NODE = 11;
const TEXT_NODE = 3;
const CDATA_SECTION_NODE = 4;

export const FIND_BAR_TAG = 'kmp-find-bar';
/** The temporary child of a modal, from which a bar shows its panel there. */
export const STAND_IN_TAG = 'kmp-find-panel';

/** A finder fires this at a bar that covers the current match, with the `Cover` as its `detail`. */
export const MAKE_WAY_EVENT = 'kmp-make-way';

export type View = Window & typeof globalThis;

/** The bar is never searched, and its changes are not the page's. */
export function isFindBar(node: Node): boolean {
  return (node as Element).localName === FIND_BAR_TAG || (node as Element).localName === STAND_IN_TAG;
}

export function isText(node: Node): node is Text {
  const { nodeType } = node;
  return nodeType === TEXT_NODE || nodeType === CDATA_SECTION_NODE;
}

export function flatParent(node: Node): Node | null {
  return (
    (node as Element).assignedSlot ??
    node.parentNode ??
    (node.nodeType === FRAGMENT_NODE ? (node as ShadowRoot).host : null) ??
    null
  );
}

/** The frame that shows a document. Null for the top document, and where the frame belongs to another origin. */
export function frameOf(document: Document): Element | null {
  return document.defaultView?.frameElement ?? null;
}

/** As `flatParent`, but it also leads from a document to its frame. */
export function parentAcrossFrames(node: Node): Node | null {
  return node.nodeType === DOCUMENT_NODE ? frameOf(node as Document) : flatParent(node);
}

/** The node if it is an element, then the elements around it, from the inside out. */
export function elementsAround(node: Node, parentOf: (node: Node) => Node | null = flatParent): Element[] {
  const elements: Element[] = [];
  for (let next: Node | null = node; next; next = parentOf(next)) {
    if (next.nodeType === ELEMENT_NODE) elements.push(next as Element);
  }
  return elements;
}

/** The children of a shadow root, or of an element that has none. A copy, since the page may change while a walk is paused. */
export function flatChildren(parent: Node): Node[] {
  const assigned = (parent as Partial<HTMLSlotElement>).assignedNodes?.();
  if (assigned?.length) return assigned;
  const { firstChild } = parent;
  if (!firstChild) return [];
  const children = [firstChild];
  for (let child = firstChild.nextSibling; child; child = child.nextSibling) children.push(child);
  return children;
}

/** The element that has a document's focus, also inside open shadow roots. */
export function focusedIn(document: Document): Element | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

/** What the pointer would hit at a point, also inside open shadow roots. */
export function elementAt(tree: Document | ShadowRoot, x: number, y: number): Element | null {
  const hit = tree.elementFromPoint?.(x, y) ?? null;
  const inner = hit?.shadowRoot;
  return (inner && inner !== tree && elementAt(inner, x, y)) || hit;
}
