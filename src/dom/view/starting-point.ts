// Chooses the match at which stepping starts, from what is in view.

import { firstIndexWhere } from '../../common/collections';
import type { AllResults } from '../match/all-results';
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

function startInPage(screen: Screen, results: Results): number {
  let fallback = results.count;
  for (const stretch of stretchesOf(results)) {
    const index = firstNotPassed(screen, stretch);
    // A stretch that the reader is part of the way through beats a header or sidebar that is always in view.
    if (index > stretch.first && index <= stretch.last) return index;
    fallback = index > stretch.last ? results.count : Math.min(fallback, index);
  }
  return fallback;
}

/** Where stepping through the matches begins: the first that the reader has not scrolled past, or `count`. */
export function startingPoint(allResults: AllResults, document: Document): number {
  const screen = new Screen(allResults.page, document, 0);
  if (isEmpty(screen.viewport)) return 0;
  const inPage = startInPage(screen, allResults.page);
  let start = allResults.fromPageIndex(inPage);
  for (const { position, indexed, results, first, pageMatchesBefore } of allResults.lists) {
    if (results.count === 0) continue;
    const row = indexed.drawn.firstInView(results);
    const isAbove = (): boolean =>
      (sidesOf(rectOfElement(position.block.element), screen.areaOf(position.block.layer)) & ABOVE) !== 0;
    const passed = row === undefined ? (isAbove() ? results.count : 0) : results.firstInRow(row);
    // As with a stretch, a list that the reader is part of the way through beats all else that is in view.
    if (passed > 0 && passed < results.count) return first + passed;
    if (passed > 0) start = Math.max(start, first + passed);
    else if (pageMatchesBefore >= inPage) start = Math.min(start, first);
  }
  return start;
}
