// Rectangles on the screen, through transforms and frames.

import { elementsAround, frameOf } from '../flat-tree';

export interface Rect {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export function isEmpty({ left, top, right, bottom }: Rect): boolean {
  return right <= left || bottom <= top;
}

export function intersect(one: Rect, other: Rect): Rect {
  return {
    left: Math.max(one.left, other.left),
    top: Math.max(one.top, other.top),
    right: Math.min(one.right, other.right),
    bottom: Math.min(one.bottom, other.bottom),
  };
}

export function enclose(rects: readonly Rect[]): Rect {
  return rects.reduce((one, other) => ({
    left: Math.min(one.left, other.left),
    top: Math.min(one.top, other.top),
    right: Math.max(one.right, other.right),
    bottom: Math.max(one.bottom, other.bottom),
  }));
}

export function expand({ left, top, right, bottom }: Rect, sideways: number, upAndDown: number): Rect {
  return { left: left - sideways, top: top - upAndDown, right: right + sideways, bottom: bottom + upAndDown };
}

export function moveBy({ left, top, right, bottom }: Rect, x: number, y: number): Rect {
  return { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
}

/** The number in a computed length. A keyword such as `auto` counts as 0. */
export function pixels(value: string): number {
  return Number.parseFloat(value) || 0;
}

/** How many pixels of the screen one of the element's own takes, across and down. */
export function scaleOf(element: Element): [x: number, y: number] {
  const { width, height } = element.getBoundingClientRect();
  const { offsetWidth, offsetHeight } = element as HTMLElement;
  // The offset sizes are rounded, so a difference of less than a pixel is no scaling.
  const ratio = (shown: number, own: number): number =>
    own > 0 && shown > 0 && Math.abs(shown - own) >= 1 ? shown / own : 1;
  return [ratio(width, offsetWidth), ratio(height, offsetHeight)];
}

/** Where a rectangle that is measured from the inside of an element's border lies in the element's viewport. */
export function fromInsideOf(element: Element, rect: Rect): Rect {
  const { left, top } = element.getBoundingClientRect();
  const [scaleX, scaleY] = scaleOf(element);
  return {
    left: left + (element.clientLeft + rect.left) * scaleX,
    top: top + (element.clientTop + rect.top) * scaleY,
    right: left + (element.clientLeft + rect.right) * scaleX,
    bottom: top + (element.clientTop + rect.bottom) * scaleY,
  };
}

/** The reverse of `fromInsideOf`. */
export function toInsideOf(element: Element, rect: Rect): Rect {
  const { left, top, right, bottom } = fromInsideOf(element, { left: 0, top: 0, right: 1, bottom: 1 });
  const [scaleX, scaleY] = [right - left, bottom - top];
  return {
    left: (rect.left - left) / scaleX,
    top: (rect.top - top) / scaleY,
    right: (rect.right - left) / scaleX,
    bottom: (rect.bottom - top) / scaleY,
  };
}

export function styleOf(element: Element, pseudoElement?: string): CSSStyleDeclaration {
  return (element.ownerDocument.defaultView ?? window).getComputedStyle(element, pseudoElement);
}

/** Converts a rectangle from the viewport of `from` to that of `to`, a document around it, by default the outermost. */
export function outOfFrames(rect: Rect, from: Document, to?: Document): Rect {
  const frame = from === to ? null : frameOf(from);
  if (!frame) return rect;
  const style = styleOf(frame);
  const padded = moveBy(rect, pixels(style.paddingLeft), pixels(style.paddingTop));
  return outOfFrames(fromInsideOf(frame, padded), frame.ownerDocument, to);
}

/** Whether the element lies in a `content-visibility: auto` box that the browser has not laid out. */
export function isSkipped(element: Element): boolean {
  return element.checkVisibility?.({ contentVisibilityAuto: true }) === false && element.checkVisibility();
}

/** The element in whose box a node is laid out. */
export function boxAround(node: Node): Element | undefined {
  return elementsAround(node).find((element) => styleOf(element).display !== 'contents');
}
