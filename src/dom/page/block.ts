// What is kept of the page's layout: its blocks, and the layers that they lie in.

import { isClosedDetails, isUntilFound, type Placement, type Rendering } from './rendering';

/** A part of the page that scrolls or is hidden on its own, so that its place says nothing of its neighbours'. */
export interface Layer {
  readonly element: Element;
  readonly placement: Placement;
  /** Inside a closed `details` or `hidden="until-found"`. */
  readonly isConcealed: boolean;
  readonly parent: Layer | undefined;
}

/** An element, and how it was rendered when it was last read. */
export interface Snapshot {
  readonly element: Element;
  readonly rendering: Rendering;
}

/** An element that no match runs into or out of. */
export interface Block extends Snapshot {
  readonly parent: Block | undefined;
  /** Undefined for the page's own flow. */
  readonly layer: Layer | undefined;
  /** The elements in its text that are not blocks themselves. */
  inlines: Snapshot[] | undefined;
}

/** The layer of an element that lies in the layer `around`. */
export function layerOf(element: Element, placement: Placement, around: Layer | undefined): Layer | undefined {
  const conceals = isClosedDetails(element) || isUntilFound(element);
  const isShownSummary = element.localName === 'summary' && around?.element === element.parentNode;
  const parent = isShownSummary && isClosedDetails(around.element) ? around.parent : around;
  if (placement === 'flow' && !conceals) return parent;
  return { element, placement, isConcealed: conceals || parent?.isConcealed === true, parent };
}
