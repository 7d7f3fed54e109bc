// Brings a match in a list into sight: asks the list to scroll to its row, waits until that is drawn, and then shows the
// match as any other. In this file, each `yield` waits for the next frame.

import type { View } from '../flat-tree';
import type { AllResults, FoundRow } from '../match/all-results';
import type { Place } from '../match/place';
import type { Work } from '../scheduling';
import { coverOf } from './cover';
import { rectsOf } from './measure';
import { type Revealer, untilReaderScrolls } from './revealer';

/** How long a row may take to be drawn once the list stands still; and how long `reveal` and the scrolling may take. */
const DRAWING_MS = 2000;
const REVEALING_MS = 30_000;
/** A tab in the background draws nothing, so time alone must not run out. */
const MIN_FRAMES = 20;
/** A list that has drawn the same rows for this many frames has stopped scrolling. */
const STILL_FRAMES = 4;
/** A list may scroll once more, or measure its rows and move them, in the frames after it has drawn them. */
const SETTLING_FRAMES = 5;

/** One wait for a match's row. */
interface Wait extends FoundRow {
  readonly watching: AbortController;
  /** Where the match is drawn in this frame. */
  placeNow(): Place | undefined;
  isShown: boolean;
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
  while (!isLate()) {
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

  constructor(
    private readonly view: View,
    private readonly revealer: Revealer,
    private readonly currentMatch: () => [allResults: AllResults | undefined, index: number],
  ) {}

  reveal(allResults: AllResults | undefined, index: number): void {
    this.cancel();
    const match = allResults?.rowAt(index);
    if (!match?.found.indexed.drawn.stillHas(match.found.results, match.row)) return;
    // A list that is folded away has no height, and so draws no rows.
    this.revealer.openAround(match.found.indexed.list.element);
    const watching = untilReaderScrolls(this.view);
    this.wait = { ...match, watching, placeNow: () => undefined, isShown: false };
    this.runFrame(this.wait, this.bringIntoView(this.wait), allResults, index);
  }

  /** After a change such as a sort: if the current match was in view, its row is brought back there. */
  keepInView(before: FoundRow | undefined, allResults: AllResults, index: number): void {
    const match = allResults.rowAt(index);
    if (!before || match?.found.indexed !== before.found.indexed || match.row === before.row) return;
    const { indexed, results } = match.found;
    // The list has not scrolled, so what is in view has the numbers that it had; unless it has become too short for that.
    const wasInView = before.row >= results.rowCount || indexed.drawn.isInView(results, before.row);
    if (wasInView && !indexed.drawn.isInView(results, match.row)) this.reveal(allResults, index);
  }

  cancel(): void {
    this.wait?.watching.abort();
    this.wait = undefined;
  }

  private runFrame(wait: Wait, work: Work, allResults: AllResults | undefined, index: number): void {
    if (wait.watching.signal.aborted) return;
    const current = allResults?.rowAt(index);
    wait.placeNow = () => allResults?.placeAt(index);
    // The rows may have changed, and the match have moved with its row.
    const hasMoved = current?.row !== wait.row || current.found.indexed !== wait.found.indexed;
    try {
      if (hasMoved && !wait.isShown) this.reveal(allResults, index);
      else if (hasMoved || work.next().done) wait.watching.abort();
      else this.view.requestAnimationFrame(() => this.runFrame(wait, work, ...this.currentMatch()));
    } catch (error) {
      giveUp(wait, error);
    }
  }

  private *bringIntoView(wait: Wait): Work {
    const scrollsUntil = performance.now() + REVEALING_MS;
    let place: Place | undefined;
    // A list that has to guess its rows' heights stops short of a far one. It knows better each time that it is asked.
    while (!place) {
      const from = firstDrawnRow(wait);
      yield* this.callReveal(wait);
      place = yield* untilDrawn(wait, from, scrollsUntil);
    }
    wait.isShown = true;
    yield* this.show(wait, place);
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

  /** Shows it again if the list moves it out of sight. A row without the match's text may be a placeholder, about to get that. */
  private *show(wait: Wait, first: Place): Work {
    const scrollTo = (place: Place): { place: Place; top: number } => {
      this.revealer.reveal(place);
      return { place, top: rectsOf(place)[0].top };
    };
    let shown = scrollTo(first);
    const isLate = deadlineIn(DRAWING_MS);
    for (let frames = 0; frames < SETTLING_FRAMES && !isLate(); frames += shown.place.wholeRow ? 0 : 1) {
      yield;
      const place = wait.placeNow();
      // If it has gone far, the page has scrolled elsewhere on purpose.
      if (!place || place.wholeRow || Math.abs(rectsOf(place)[0].top - shown.top) > this.view.innerHeight) continue;
      if (shown.place.wholeRow || coverOf(place)) shown = scrollTo(place);
    }
  }
}

function giveUp({ watching }: Wait, error: unknown): void {
  watching.abort();
  reportError(error);
}
