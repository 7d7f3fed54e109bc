// Chooses the match at which stepping starts, from what is in view.

import { firstIndexWhere } from '../../common/collections';
import type { Results } from '../match/results';
import type { Layer } from '../page/block';
import { isEmpty } from './geometry';
import { ABOVE, rectOfElement, Screen, type Stretch, sidesOf, stretchesOf } from './screen';
import { addVisibleMatches } from './visible-matches';

/** The outermost of a layer and those around it whose text cannot be seen, if there is one. */
function outermostUnseen(screen: Screen, innermost: Layer | undefined): Layer | undefined {
  let unseen: Layer | undefined;
  for (let layer = innermost; layer && (layer.isConcealed || isEmpty(screen.areaOf(layer))); layer = layer.parent)
    unseen = layer;
  return unseen;
}

/** The first match of a stretch that the reader has not scrolled past, or the one after its last. */
function firstNotPassed(screen: Screen, stretch: Stretch): number {
  const { first, last, layer } = stretch;
  const unseen = outermostUnseen(screen, layer);
  if (unseen) return sidesOf(rectOfElement(unseen.element), screen.areaOf(unseen.parent)) & ABOVE ? last + 1 : first;
  const area = screen.areaOf(layer);
  const sidesAt = (index: number): number => sidesOf(screen.rectOfMatch(index), area);
  if (sidesAt(first) === 0) return first;
  // Text also scrolls sideways, and a chat may run from the bottom up.
  const visible = new Set<number>();
  addVisibleMatches(screen, stretch, visible);
  const inView = [...visible].sort((one, other) => one - other).find((index) => sidesAt(index) === 0);
  return inView ?? first + firstIndexWhere(last - first + 1, (offset) => (sidesAt(first + offset) & ABOVE) === 0);
}

/** Where stepping through the matches begins: the first that the reader has not scrolled past, or `count`. */
export function startingPoint(results: Results, document: Document): number {
  const screen = new Screen(results, document, 0);
  if (isEmpty(screen.viewport)) return 0;
  let fallback = results.count;
  for (const stretch of stretchesOf(results)) {
    const index = firstNotPassed(screen, stretch);
    // A stretch that the reader is part of the way through beats a header or sidebar that is always in view.
    if (index > stretch.first && index <= stretch.last) return index;
    fallback = index > stretch.last ? results.count : Math.min(fallback, index);
  }
  return fallback;
}
