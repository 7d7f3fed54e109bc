// Whether the reader has a list's current match in view. By the time that a list tells of a change it may have drawn the new
// rows, so this is noted all along, and what a change does to the match is not taken for the reader looking away.

import type { View } from '../flat-tree';
import { type AllResults, mayHaveMoved } from '../match/all-results';
import { nodeOf, type Place } from '../match/place';
import { enclose } from './geometry';
import { rectsOf } from './measure';
import { untilReaderScrolls } from './revealer';
import { scrollersAround, scrollportsAround } from './scrollers';

/** By its height alone, so that a menu that lies over it for a moment does not count. */
export function isInView(place: Place | undefined): place is Place {
  if (!place) return false;
  const { top, bottom } = enclose(rectsOf(place));
  return scrollportsAround(nodeOf(place)).every((port) => Math.min(bottom, port.bottom) - Math.max(top, port.top) > 1);
}

export class Sighting {
  private watching: AbortController | undefined;
  /** The boxes around the match when it was last seen, with their offsets and heights then. */
  private boxes: [box: Element, top: number, height: number][] = [];

  constructor(private readonly view: View) {}

  get wasInView(): boolean {
    return this.watching?.signal.aborted === false;
  }

  get hasScrolled(): boolean {
    return this.boxes.some(([box, top]) => box.scrollTop !== top);
  }

  /** Without a place, for a match that is on its way into view. */
  note(place?: Place): void {
    if (!this.wasInView) this.watching = untilReaderScrolls(this.view);
    const scrollers = place ? scrollersAround(nodeOf(place)) : [];
    this.boxes = scrollers.map(({ element }) => [element, element.scrollTop, element.scrollHeight]);
  }

  forget(): void {
    this.watching?.abort();
    this.boxes = [];
  }

  look(allResults: AllResults | undefined, index: number): void {
    const match = allResults?.rowAt(index);
    const place = match && allResults?.placeAt(index);
    // A list whose height has changed scrolls by itself: it has become too short, or makes up for rows that it has measured.
    const isResized = (): boolean => this.boxes.some(([box, , height]) => box.scrollHeight !== height);
    if (isInView(place)) this.note(place);
    else if (match && (!mayHaveMoved(match) || (this.hasScrolled && !isResized()))) this.forget();
  }
}
