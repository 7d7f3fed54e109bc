// Scrolls a match to where the reader can see it. `scrollIntoView` would go to its element, which may be screens long.

import { elementsAround, frameOf, isFindBar, MAKE_WAY_EVENT } from '../flat-tree';
import { documentOf, nodeOf, type Place } from '../match/place';
import { coverOf } from './cover';
import { boxAround, enclose, intersect, isEmpty, isSkipped, outOfFrames, pixels, styleOf } from './geometry';
import { rectsOf } from './measure';
import { jumpTo, type Scroller, scrollportOf } from './scrollers';

type Span = readonly [start: number, end: number];

/** Where in a scrollport to put the match, from 0 to 1 across and down. Undefined leaves it, if it is in view. */
type Alignment = readonly [x: number | undefined, y: number | undefined];

/** A match this near the top or bottom is centred, so that the reader sees the lines around it. */
const VERTICAL_MARGIN = 0.15;
/** Tried in turn while something covers the match: a header, a footer, a sticky column or the bar. */
const ALIGNMENTS: readonly Alignment[] = [
  [undefined, 0.5],
  [undefined, 0.75],
  [undefined, 0.25],
  [undefined, 0.97],
  [undefined, 0.03],
  [0.5, 0.5],
  [0.95, 0.75],
  [0.05, 0.25],
];

const NEAREST: ScrollIntoViewOptions = { block: 'nearest', inline: 'nearest', behavior: 'instant' };

/** How far to scroll along one axis. Of a match that does not fit, the first line is shown. */
function distance(whole: Span, firstLine: Span, [from, to]: Span, margin: number, share: number | undefined): number {
  const [start, end] = whole[1] - whole[0] <= to - from ? whole : firstLine;
  const inset = (to - from) * margin;
  if (share === undefined && start >= from + inset && end <= to - inset) return 0;
  return start - from - Math.max(0, to - from - (end - start)) * (share ?? 0.5);
}

/** What `scroll-padding` leaves of a scrollport along one axis. */
function withoutPadding([from, to]: Span, before: string, after: string, scale: number): Span {
  const sizeOf = (padding: string): number => pixels(padding) * (padding.endsWith('%') ? (to - from) / 100 : scale);
  const padded: Span = [from + sizeOf(before), to - sizeOf(after)];
  return padded[0] < padded[1] ? padded : [from, to];
}

function align(scroller: Scroller, place: Place, [shareX, shareY]: Alignment): void {
  const { element, isViewport, holdsSticky } = scroller;
  const rects = rectsOf(place);
  const [whole, line] = [enclose(rects), rects[0]].map((rect) =>
    outOfFrames(rect, documentOf(place), element.ownerDocument),
  );
  const { port, scale } = scrollportOf(scroller);
  let across: Span = [port.left, port.right];
  let down: Span = [port.top, port.bottom];
  // The padding and the margin are there to keep clear of sticky boxes, not for what is inside one.
  if (!holdsSticky) {
    const style = styleOf(isViewport ? element.ownerDocument.documentElement : element);
    across = withoutPadding(across, style.scrollPaddingLeft, style.scrollPaddingRight, scale[0]);
    down = withoutPadding(down, style.scrollPaddingTop, style.scrollPaddingBottom, scale[1]);
  }
  const margin = holdsSticky ? 0 : VERTICAL_MARGIN;
  const left = distance([whole.left, whole.right], [line.left, line.right], across, 0, shareX) / scale[0];
  const top = distance([whole.top, whole.bottom], [line.top, line.bottom], down, margin, shareY) / scale[1];
  if (left !== 0 || top !== 0) jumpTo(element, { left: element.scrollLeft + left, top: element.scrollTop + top });
}

/** Whether a page of another origin shows this document in a frame. Only the browser can scroll that page. */
function isInForeignFrame(document: Document): boolean {
  const frame = frameOf(document);
  return frame ? isInForeignFrame(frame.ownerDocument) : document.defaultView?.parent !== document.defaultView;
}

/** Lets the browser do what a script cannot: lay out a section that it has skipped, or scroll a foreign page. */
export function prepareScroll(place: Place): void {
  const element = boxAround(nodeOf(place));
  if (element && (isSkipped(element) || isInForeignFrame(element.ownerDocument))) element.scrollIntoView(NEAREST);
}

/** The `content-visibility: auto` section around a match that still has a guessed size, too small to hold the match. */
function unsizedSectionOf(place: Place): Element | undefined {
  const [rect] = rectsOf(place);
  return elementsAround(nodeOf(place)).findLast(
    (element) =>
      styleOf(element).contentVisibility === 'auto' && isEmpty(intersect(rect, element.getBoundingClientRect())),
  );
}

export function scrollTo(place: Place, scrollers: readonly Scroller[]): void {
  const alignAll = (alignment: Alignment): void => {
    for (const scroller of scrollers) align(scroller, place, alignment);
  };
  alignAll([undefined, undefined]);
  if (!coverOf(place)) return;
  const section = unsizedSectionOf(place);
  if (section) {
    // It gets its true size once it is on the screen, and then this is called again.
    section.scrollIntoView(NEAREST);
    return;
  }
  const positions = scrollers.map(({ element }) => ({ left: element.scrollLeft, top: element.scrollTop }));
  for (const alignment of ALIGNMENTS) {
    alignAll(alignment);
    if (!coverOf(place)) return;
  }
  // What covers it moves with it, or it cannot move at all. Then the first try is as good as any.
  scrollers.forEach(({ element }, index) => {
    jumpTo(element, positions[index]);
  });
  const cover = coverOf(place);
  if (cover?.element && isFindBar(cover.element))
    cover.element.dispatchEvent(new CustomEvent(MAKE_WAY_EVENT, { detail: cover }));
}
