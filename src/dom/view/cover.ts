// Asks the browser what the reader would see at a match, since anything may lie over it.

import { elementAt, elementsAround, frameOf, isFindBar } from '../flat-tree';
import { documentOf, nodeOf, type Place, toRange } from '../match/place';
import { outOfFrames, type Rect } from './geometry';
import { rectsOf } from './measure';

export interface Cover {
  /** What lies over the match, or null if the match is off the screen. */
  readonly element: Element | null;
  /** The match, in the viewport of that element's document; and its node there, which may be a frame. */
  readonly rect: Rect;
  readonly node: Node;
}

/** Glyphs do not fill their line, so a header may overlap the very edge. */
const INSET = 2;

function coverOfRect(rect: Rect, node: Node, isOwn: (hit: Element) => boolean): Cover | undefined {
  const document = node.ownerDocument as Document;
  const tree = node.getRootNode() as Document | ShadowRoot;
  const around = elementsAround(node);
  const insetX = Math.min(INSET, (rect.right - rect.left) / 2);
  const insetY = Math.min(INSET, (rect.bottom - rect.top) / 2);
  const corners = [
    [rect.left + insetX, rect.top + insetY],
    [rect.right - insetX, rect.bottom - insetY],
    [rect.right - insetX, rect.top + insetY],
  ];
  for (const [x, y] of corners) {
    const hit = tree.elementFromPoint?.(x, y) ?? null;
    // A bar in a component's dialog would pass for the component, which is around the text that is slotted into it.
    const innermost = hit?.shadowRoot && elementAt(hit.shadowRoot, x, y);
    const element = (innermost && elementsAround(innermost).find(isFindBar)) ?? hit;
    if (!element || !(around.includes(element) || isOwn(element))) return { element, rect, node };
  }
  const frame = frameOf(document);
  return frame ? coverOfRect(outOfFrames(rect, document, frame.ownerDocument), frame, () => false) : undefined;
}

/** Undefined if the match can be seen. */
export function coverOf(place: Place): Cover | undefined {
  if (!documentOf(place).defaultView) return undefined;
  const range = toRange(place.pieces[0]);
  const isOwn = (hit: Element): boolean => range.intersectsNode(hit);
  const rects = rectsOf(place);
  return coverOfRect(rects[0], nodeOf(place), isOwn) ?? coverOfRect(rects[rects.length - 1], nodeOf(place), isOwn);
}
