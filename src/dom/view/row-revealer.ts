// Brings a match in a list into sight: asks the list to scroll to its row, waits until that is drawn, and then shows the
// match as any other. A list that measures its rows may then move the match away again, so this is repeated until it stays.
// In this file, each `yield` waits for the next frame.

import type { View } from '../flat-tree';
import { type AllResults, type FoundRow, mayHaveMoved } from '../match/all-results';
import type { Place } from '../match/place';
import type { Work } from '../scheduling';
import { coverOf } from './cover';
import { type Revealer, untilReaderScrolls } from './revealer';
import { isInView, Sighting } from './sighting';

/** How long a row may take to be drawn once the list stands still; and how long `reveal` and the scrolling may take. */
const DRAWING_MS = 2000;
const REVEALING_MS = 30_000;
/** A tab in the background draws nothing, so time alone must not run out. */
const MIN_FRAMES = 20;
/** A list that has drawn the same rows for this many frames has stopped scrolling. */
const STILL_FRAMES = 4;
/** A list may scroll once more, or measure its rows and move them, in the frames after it has drawn them. */
const SETTLING_FRAMES = 5;
/** How often a match that has left the view again is brought back. */
const MAX_TRIES = 8;

/** One wait for a match's row. */
interface Wait extends FoundRow {
  found: FoundRow['found'];
  readonly watching: AbortController;
  /** Where the match is drawn in this frame. */
  placeNow(): Place | undefined;
}

/** Gives a test of whether the time has run out, to be called once in each frame. */
function deadlineIn(milliseconds: number): () => boolean {
  const end = performance.now() + milliseconds;
  let frames = 0;
  return () => ++frames > MIN_FRAMES && performance.now() > end;
}

function firstDrawnRow({ found: { indexed, results } }: FoundRow): number {
  return indexed.drawn.rows(results)[0] ?? -1;
}

/** Gives undefined if the list has scrolled away from the row `from`, but has stopped short. */
function* untilDrawn(wait: Wait, from: number, scrollsUntil: number): Work<Place | undefined> {
  let [top, stillFrames, isLate] = [from, 0, deadlineIn(DRAWING_MS)];
  while (!isLate() || mayHaveMoved(wait)) {
    const place = wait.placeNow();
    if (place) return place;
    const newTop = performance.now() < scrollsUntil ? firstDrawnRow(wait) : top;
    if (newTop !== top) [top, stillFrames, isLate] = [newTop, 0, deadlineIn(DRAWING_MS)];
    else if (++stillFrames === STILL_FRAMES && top !== from) return undefined;
    yield;
  }
  const { row, cell, found } = wait;
  const sign = found.indexed.list.hasOwnElements
    ? `element(${row}, ${cell}) gives none`
    : `no element in the list has data-index="${row}"`;
  throw new Error(
    `row ${row} of a searchable list is not drawn ${DRAWING_MS / 1000} s after reveal(${row}, ${cell}): ${sign}`,
  );
}

export class RowRevealer {
  private wait: Wait | undefined;
  /** The calls of `reveal` whose promises have not settled. */
  private pendingCalls = 0;
  private readonly sighting: Sighting;
  private lookFrame = 0;
  private keepFrame = 0;

  constructor(
    private readonly view: View,
    private readonly revealer: Revealer,
    private readonly currentMatch: () => [allResults: AllResults | undefined, index: number],
  ) {
    this.sighting = new Sighting(view);
  }

  reveal(allResults: AllResults | undefined, index: number): void {
    this.cancel();
    const match = allResults?.rowAt(index);
    if (match) this.sighting.note();
    if (!match?.found.indexed.drawn.stillHas(match.found.results, match.row)) return;
    // A list that is folded away has no height, and so draws no rows.
    this.revealer.openAround(match.found.indexed.list.element);
    this.wait = { ...match, watching: untilReaderScrolls(this.view), placeNow: () => undefined };
    this.runFrame(this.wait, this.bringIntoView(this.wait), allResults, index);
  }

  /** After a change such as a sort: if the current match was in view before it, it is brought back there. */
  keepInView(before: FoundRow | undefined): void {
    const [allResults, index] = this.currentMatch();
    const match = allResults?.rowAt(index);
    if (!match || !this.sighting.wasInView || (before && before.found.indexed !== match.found.indexed)) return;
    // With keys, the rows above one that has kept its number may be others, of other heights.
    const mayBeElsewhere =
      match.row !== before?.row ||
      (!this.isWaiting && mayHaveMoved(before) && match.found.results.reading.keys.length > 0);
    if (mayBeElsewhere) this.keepFor(SETTLING_FRAMES);
  }

  /** Notes whether the current match is in view. One that is on its way there counts as that. */
  look(): void {
    if (!this.isWaiting) this.sighting.look(...this.currentMatch());
  }

  lookSoon(): void {
    const [allResults] = this.currentMatch();
    if (!allResults?.lists.length) return;
    this.lookFrame ||= this.view.requestAnimationFrame(() => {
      this.lookFrame = 0;
      this.look();
    });
  }

  cancel(): void {
    this.wait?.watching.abort();
    this.wait = undefined;
    this.view.cancelAnimationFrame(this.keepFrame);
    this.sighting.forget();
  }

  private get isWaiting(): boolean {
    return this.wait?.watching.signal.aborted === false;
  }

  /** A match that a change has left in view may yet be pushed out, when the list measures its new rows. */
  private keepFor(frames: number): void {
    const [allResults, index] = this.currentMatch();
    const match = allResults?.rowAt(index);
    const place = match && allResults?.placeAt(index);
    if (!match || (frames < SETTLING_FRAMES && (this.sighting.hasScrolled || mayHaveMoved(match)))) return;
    this.cancel();
    if (!isInView(place)) this.reveal(allResults, index);
    else this.sighting.note(place);
    if (!this.wait && frames > 0) this.keepFrame = this.view.requestAnimationFrame(() => this.keepFor(frames - 1));
  }

  private runFrame(wait: Wait, work: Work, allResults: AllResults | undefined, index: number): void {
    if (wait.watching.signal.aborted) return;
    const current = allResults?.rowAt(index);
    wait.placeNow = () => allResults?.placeAt(index);
    try {
      if (current?.row !== wait.row || current.found.indexed !== wait.found.indexed || work.next().done) {
        wait.watching.abort();
        this.look();
      } else {
        wait.found = current.found;
        this.view.requestAnimationFrame(() => this.runFrame(wait, work, ...this.currentMatch()));
      }
    } catch (error) {
      giveUp(wait, error);
    }
  }

  private *bringIntoView(wait: Wait): Work {
    const scrollsUntil = performance.now() + REVEALING_MS;
    for (let tries = 0; tries < MAX_TRIES; ) {
      const from = firstDrawnRow(wait);
      yield* this.callReveal(wait);
      const place = yield* untilDrawn(wait, from, scrollsUntil);
      // A list that has to guess its rows' heights stops short of a far one. It knows better each time that it is asked.
      if (!place) continue;
      if (yield* this.show(wait, place)) return;
      tries++;
    }
  }

  private *callReveal(wait: Wait): Work {
    const { row, cell, found } = wait;
    let pending = found.indexed.list.reveal(row, cell)?.catch((error) => giveUp(wait, error));
    if (pending) this.pendingCalls++;
    void pending?.then(() => {
      pending = undefined;
      // An earlier step's call has ended after the latest one's, and may have scrolled away from that.
      if (--this.pendingCalls === 0 && this.wait && this.wait !== wait) this.reveal(...this.currentMatch());
    });
    for (const isLate = deadlineIn(REVEALING_MS); pending; yield)
      if (isLate())
        throw new Error(`a searchable list's reveal(${row}, ${cell}) has not settled in ${REVEALING_MS / 1000} s`);
  }

  /** Returns whether the match has stayed. A row without the match's text may be a placeholder, about to get that. */
  private *show(wait: Wait, first: Place): Work<boolean> {
    let [shown, stillFrames] = [first, 0];
    this.revealer.reveal(first);
    for (const isLate = deadlineIn(DRAWING_MS); (stillFrames < SETTLING_FRAMES || shown.wholeRow) && !isLate(); ) {
      yield;
      const place = wait.placeNow();
      if (!place || (place.wholeRow && !isInView(place))) return stillFrames >= SETTLING_FRAMES;
      stillFrames = isInView(place) ? stillFrames + 1 : 0;
      if (place.wholeRow || !(shown.wholeRow || coverOf(place))) continue;
      shown = place;
      this.revealer.reveal(place);
    }
    return true;
  }
}

function giveUp({ watching }: Wait, error: unknown): void {
  watching.abort();
  reportError(error);
}
