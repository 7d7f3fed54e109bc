// Works out which matches are on the screen. Measuring each would take seconds, so a few are probed, and whatever lies
// between two probes on the same side of the screen is passed over.

import { isEmpty, isSkipped } from './geometry';
import { ABOVE, BELOW, LEFT, RIGHT, type Screen, type Stretch, sidesOf } from './screen';

/** A stretch is first probed this finely, which finds columns that stand side by side; after that it is halved. */
const FIRST_PROBES = 24;
const SHORT_STRETCH = 12;
/** Between two probes that are both on the screen, this many matches are taken without a look. */
const MAX_UNCHECKED = 256;
/** More than fit on any screen, unless they lie on top of each other. */
const MAX_VISIBLE = 20_000;

/** Adds the stretch's matches that are on the screen to `visible`, and maybe some near them. */
export function addVisibleMatches(screen: Screen, stretch: Stretch, visible: Set<number>): void {
  const { layer } = stretch;
  if (layer?.isConcealed) return;
  const area = screen.areaOf(layer);
  if (isEmpty(area) || (layer && isSkipped(stretch.element))) return;
  const sidesAt = (index: number): number => sidesOf(screen.rectOfMatch(index), area);

  /** The sides from which the text between two matches cannot have come on to the screen and gone back. */
  const safeSides = (first: number, last: number): number => {
    const [from, to] = [screen.rectOfMatch(first), screen.rectOfMatch(last)];
    // Text that has gone back up has begun a new column, and may have crossed the screen from top to bottom.
    if (to.bottom <= from.top) return LEFT | RIGHT;
    // Text that has gone down has begun a new line or row, and may have crossed it from side to side.
    return to.top >= from.bottom ? ABOVE | BELOW : ABOVE | BELOW | LEFT | RIGHT;
  };

  const visit = (first: number, last: number): void => {
    if (visible.size >= MAX_VISIBLE || (sidesAt(first) & sidesAt(last) & safeSides(first, last)) !== 0) return;
    if ((sidesAt(first) | sidesAt(last)) === 0 && last - first < MAX_UNCHECKED) {
      for (let index = first; index <= last; index++) visible.add(index);
    } else if (last - first > 1) {
      const middle = (first + last) >>> 1;
      visit(first, middle);
      visit(middle, last);
    } else {
      for (const index of [first, last]) if (sidesAt(index) === 0) visible.add(index);
    }
  };

  const { first, last } = stretch;
  const stretches = last - first < SHORT_STRETCH ? 1 : Math.min(FIRST_PROBES, last - first);
  const probeAt = (stretch: number): number => first + Math.round(((last - first) * stretch) / stretches);
  for (let stretch = 0; stretch < stretches; stretch++) visit(probeAt(stretch), probeAt(stretch + 1));
}
