import { flatAncestors } from '../flat-tree';
import { isClosedDetails, isUntilFound } from '../text/rendering';

/** Opens whatever conceals a node, as the browser's own find does. */
export function reveal(node: Node): void {
  let child: Node = node;
  for (const element of [...flatAncestors(node)]) {
    if (isClosedDetails(element) && child !== element.querySelector(':scope > summary')) element.open = true;
    if (isUntilFound(element)) {
      element.dispatchEvent(new Event('beforematch', { bubbles: true }));
      element.removeAttribute('hidden');
    }
    child = element;
  }
}

/** How far to scroll so that [start, end] is centred in [from, to], unless it is already clear of the edges. */
function distance(start: number, end: number, from: number, to: number, margin: number): number {
  const inset = (to - from) * margin;
  return start >= from + inset && end <= to - inset ? 0 : (start + end - from - to) / 2;
}

/** Sticky headers and footers cover the top and bottom of many pages. */
const VERTICAL_MARGIN = 0.15;

/** Scrolls every container around a range. `scrollIntoView` would go to its element, which may be screens long. */
export function scrollTo(range: Range, view: Window): void {
  const { documentElement, scrollingElement } = view.document;
  const scroll = (scroller: Element | Window, left: number, top: number, width: number, height: number): void => {
    const box = range.getBoundingClientRect();
    scroller.scrollBy({
      left: distance(box.left, box.right, left, left + width, 0),
      top: distance(box.top, box.bottom, top, top + height, VERTICAL_MARGIN),
      behavior: 'instant',
    });
  };
  for (const element of flatAncestors(range.startContainer)) {
    if (element === documentElement || element === scrollingElement) break;
    if (element.scrollHeight > element.clientHeight || element.scrollWidth > element.clientWidth) {
      const frame = element.getBoundingClientRect();
      scroll(
        element,
        frame.left + element.clientLeft,
        frame.top + element.clientTop,
        element.clientWidth,
        element.clientHeight,
      );
    }
    if (view.getComputedStyle(element).position === 'fixed') return;
  }
  scroll(view, 0, 0, view.innerWidth, view.innerHeight);
}
