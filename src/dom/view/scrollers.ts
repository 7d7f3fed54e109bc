// The boxes whose scrolling moves an element, from the inside out, through frames.

import { elementsAround, frameOf } from '../flat-tree';
import { isModal } from '../page/modals';
import { fromInsideOf, intersect, isEmpty, type Rect, scaleOf, styleOf } from './geometry';

/** Any of these makes an element the containing block of even its fixed descendants. */
const CONTAINING_PROPERTIES = ['transform', 'translate', 'rotate', 'scale', 'perspective', 'filter', 'backdrop-filter'];
const CONTAINING_KEYWORDS = ['paint', 'layout', 'strict', 'content', ...CONTAINING_PROPERTIES];

export interface Scroller {
  /** For a viewport, the element through which it is scrolled. */
  readonly element: Element;
  readonly isViewport: boolean;
  /** The style that has its `overflow`. */
  readonly overflowStyle: CSSStyleDeclaration;
  /** Whether the target sticks to its edge, and so stays put when it scrolls. */
  readonly holdsSticky: boolean;
}

function containsFixed(style: CSSStyleDeclaration): boolean {
  const keywords = `${style.contain} ${style.willChange.replaceAll(',', '')}`.split(' ');
  return (
    CONTAINING_PROPERTIES.some((property) => (style.getPropertyValue(property) || 'none') !== 'none') ||
    keywords.some((keyword) => CONTAINING_KEYWORDS.includes(keyword)) ||
    style.contentVisibility === 'auto'
  );
}

function isInTopLayer(element: Element): boolean {
  return isModal(element) || ((element as HTMLElement).popover != null && element.matches(':popover-open'));
}

function isScrollable(element: Element, { overflowX }: CSSStyleDeclaration): boolean {
  // A field scrolls its text whatever its style says.
  const mayScroll = element.matches('input, textarea') || (overflowX !== 'visible' && overflowX !== 'clip');
  return mayScroll && (element.scrollHeight > element.clientHeight || element.scrollWidth > element.clientWidth);
}

/** A positioned box is moved by the scrollers around its containing block, not by those between. */
export function scrollersAround(node: Node): Scroller[] {
  const document = node.ownerDocument as Document;
  const { documentElement, body } = document;
  // The body's overflow is the viewport's, unless the root has one of its own.
  const overflowOwner = body && styleOf(documentElement).overflowX === 'visible' ? body : documentElement;
  const scrollers: Scroller[] = [];
  let position = 'static';
  let holdsSticky = false;
  for (const element of elementsAround(node)) {
    const style = styleOf(element);
    const escapes = position === 'fixed' || (position === 'absolute' && style.position === 'static');
    if (style.display === 'contents' || (escapes && !containsFixed(style) && !isInTopLayer(element))) continue;
    if (element !== documentElement && element !== overflowOwner && isScrollable(element, style)) {
      scrollers.push({ element, isViewport: false, overflowStyle: style, holdsSticky });
    }
    ({ position } = style);
    holdsSticky ||= position === 'sticky';
    if (isInTopLayer(element)) break;
  }
  if (position !== 'fixed') {
    const element = document.scrollingElement ?? documentElement;
    scrollers.push({ element, isViewport: true, overflowStyle: styleOf(overflowOwner), holdsSticky });
  }
  const frame = frameOf(document);
  return frame ? [...scrollers, ...scrollersAround(frame)] : scrollers;
}

/** The part of its document's viewport through which a scroller shows its content, and how much it is scaled. */
export function scrollportOf({ element, isViewport }: Scroller): { port: Rect; scale: [x: number, y: number] } {
  const inside = { left: 0, top: 0, right: element.clientWidth, bottom: element.clientHeight };
  return isViewport
    ? { port: inside, scale: [1, 1] }
    : { port: fromInsideOf(element, inside), scale: scaleOf(element) };
}

/** The scrollports around a node in its own document. */
export function scrollportsAround(node: Node): Rect[] {
  return scrollersAround(node)
    .filter(({ element }) => element.ownerDocument === node.ownerDocument)
    .map((scroller) => scrollportOf(scroller).port);
}

/** The part of an element that its document's scrollers let through. One without a box of its own gets all that they do. */
export function visiblePartOf(element: Element): Rect {
  const { innerWidth = 0, innerHeight = 0 } = element.ownerDocument.defaultView ?? {};
  const box = element.getBoundingClientRect();
  return scrollportsAround(element)
    .concat(isEmpty(box) ? [] : [box])
    .reduce(intersect, { left: 0, top: 0, right: innerWidth, bottom: innerHeight });
}

/** Whether a reader has no way to scroll it, across and down. */
export function lockedAxesOf({ element, overflowStyle }: Scroller): [x: boolean, y: boolean] {
  return [element.localName === 'input' || overflowStyle.overflowX === 'hidden', overflowStyle.overflowY === 'hidden'];
}

/** Jumps, whatever the page's `scroll-behavior`. WebKit scrolls the text of an input only through its property. */
export function jumpTo(
  element: Element,
  { left = element.scrollLeft, top = element.scrollTop }: ScrollToOptions,
): void {
  if (element.localName === 'input') element.scrollLeft = left;
  else element.scrollTo({ left, top, behavior: 'instant' });
}
