// Finds the drawn rows of a list that has an `element` callback. That can only be asked about one row at a time, and asking
// about all would take a second. So the likeliest rows are tried until one is in view, and then its neighbours.

import type { Work } from '../scheduling';
import { enclose, intersect, isEmpty, type Rect } from '../view/geometry';

/** More than fit on a screen. */
export const MAX_DRAWN_ROWS = 400;
/** Fewer rows than this together may be a frozen header, with the list's body still to be found. */
const MIN_BODY_ROWS = 8;
/** How many rows may be folded away between two that are drawn. */
const MAX_GAP = 1000;
/** A row that comes this near the edge of the view leaves no room for another. */
const EDGE_PIXELS = 64;
/** Lists draw more rows than this, so the first pass over all rows need try only one in so many. */
const STRIDE = 4;
const PROBES_PER_PAUSE = 64;

export interface Probed {
  readonly list: Element;
  /** The part of the list that can be seen. */
  readonly area: Rect;
  readonly rowCount: number;
  elementOf(row: number): Element | undefined;
}

/** The row that would be in the middle of the view if all were equally tall. */
function likeliestRow({ list, area, rowCount }: Probed): number {
  const content = [...(list.shadowRoot ?? list).querySelectorAll('*')].reduce(
    (tallest, element) => (element.scrollHeight > tallest.scrollHeight ? element : tallest),
    list,
  );
  const top = content.getBoundingClientRect().top - content.scrollTop;
  const share = ((area.top + area.bottom) / 2 - top) / content.scrollHeight || 0;
  return Math.max(0, Math.min(rowCount - 1, Math.round(share * rowCount)));
}

function* candidates(probed: Probed, lastDrawn: readonly number[]): Generator<number> {
  const { rowCount } = probed;
  // The first row may be a frozen header, which is no neighbour of the others.
  yield* [0, ...lastDrawn].filter((row) => row < rowCount);
  const middle = likeliestRow(probed);
  for (let pass = 0; pass < STRIDE; pass++) {
    for (let distance = pass; distance < rowCount; distance += STRIDE) {
      if (middle + distance < rowCount) yield middle + distance;
      if (distance > 0 && middle - distance >= 0) yield middle - distance;
    }
  }
}

/** The drawn rows next to one, in one direction, with their elements. */
function neighboursOf(probed: Probed, from: number, element: Element, step: 1 | -1): [number, Element][] {
  const { area, rowCount } = probed;
  const found: [number, Element][] = [];
  const leavesRoom = (): boolean => {
    const { top, bottom } = (found.at(-1)?.[1] ?? element).getBoundingClientRect();
    return top > area.top + EDGE_PIXELS && bottom < area.bottom - EDGE_PIXELS;
  };
  for (let row = from + step, gap = 0; row >= 0 && row < rowCount && found.length < MAX_DRAWN_ROWS; row += step) {
    const next = probed.elementOf(row);
    gap = next ? 0 : gap + 1;
    if (next) found.push([row, next]);
    else if (gap > MAX_GAP || (gap === 1 && !leavesRoom())) break;
  }
  return found;
}

/** Adds rows to `drawn` as it finds them. */
export function* probeRows(probed: Probed, lastDrawn: readonly number[], drawn: Set<number>): Work {
  const { area } = probed;
  const middle = (area.top + area.bottom) / 2;
  let probes = 0;
  for (const row of candidates(probed, lastDrawn)) {
    if (++probes % PROBES_PER_PAUSE === 0) yield;
    const element = drawn.has(row) ? undefined : probed.elementOf(row);
    if (!element) continue;
    // Only up and down counts, since the element may be a cell that is scrolled aside.
    const { top, bottom } = element.getBoundingClientRect();
    if (isEmpty(intersect({ ...area, top, bottom }, area))) continue;
    const body = new Map([
      [row, element],
      ...neighboursOf(probed, row, element, -1),
      ...neighboursOf(probed, row, element, 1),
    ]);
    for (const each of body.keys()) drawn.add(each);
    if (body.size >= MIN_BODY_ROWS) return;
    const extent = enclose([...body.values()].map((each) => each.getBoundingClientRect()));
    if (extent.top <= middle && extent.bottom >= middle) return;
  }
}
