// Brings a match in a list into sight: asks the list to scroll to its row, waits until that is drawn, and then shows the
// match as any other.

import type { View } from '../flat-tree';
import type { AllResults, FoundRow } from '../match/all-results';
import type { Place } from '../match/place';
import { coverOf } from './cover';
import { rectsOf } from './measure';
import { type Revealer, untilReaderScrolls } from './revealer';

/** How long a row may take to be drawn: once `reveal` is done, and in all while its promise is pending. */
const DRAWING_MS = 2000;
const REVEALING_MS = 30_000;
/** A tab in the background draws nothing, so time alone must not run out. */
const MIN_FRAMES = 20;
/** A list may scroll once more, or measure its rows and move them, in the frames after it has drawn them. */
const SETTLING_FRAMES = 5;

/** A list that has drawn the same rows for this many frames has stopped scrolling. */
const STILL_FRAMES = 4;

/** One wait for a row. */
interface Wait {
  readonly match: FoundRow;
  readonly watching: AbortController;
  isRevealed: boolean;
  deadline: number;
  frames: number;
  /** The first row that was drawn when `reveal` was last called; the first that is drawn now; and for how many frames. */
  readonly scrolling: { calledAt: number; row: number; frames: number };
  /** When the wait is over even if the list still scrolls. */
  readonly finalDeadline: number;
  /** What was last shown, in which frame, and how far down the screen that left it. */
  shown?: { readonly place: Place; readonly frame: number; readonly top: number };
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

  reveal(allResults: AllResults, index: number): void {
    this.cancel();
    const match = allResults.rowAt(index) as FoundRow;
    const { list } = match.found.indexed;
    if (match.row >= match.found.indexed.liveRowsOf(match.found.results)) return;
    // A list that is folded away has no height, and so draws no rows.
    this.revealer.openAround(list.element);
    const watching = untilReaderScrolls(this.view);
    const deadline = performance.now() + REVEALING_MS;
    const row = firstDrawnRow(match);
    const scrolling = { calledAt: row, row, frames: 0 };
    const wait: Wait = { match, watching, isRevealed: false, deadline, finalDeadline: deadline, frames: 0, scrolling };
    this.wait = wait;
    this.call(wait);
    this.look(wait, allResults, index);
  }

  /** After a change such as a sort: if the current match was in view, its row is brought back there. */
  keepInView(before: FoundRow | undefined, allResults: AllResults, index: number): void {
    const match = allResults.rowAt(index);
    if (!before || match?.found.indexed !== before.found.indexed || match.row === before.row) return;
    const { indexed, results } = match.found;
    // The list has not scrolled, so what is in view has the numbers that it had; unless it has become too short for that.
    const wasInView = before.row >= results.rowCount || indexed.isInView(results, before.row);
    if (wasInView && !indexed.isInView(results, match.row)) this.reveal(allResults, index);
  }

  cancel(): void {
    this.wait?.watching.abort();
    this.wait = undefined;
  }

  private call(wait: Wait): void {
    const { row, cell, found } = wait.match;
    wait.isRevealed = false;
    try {
      const promise = found.indexed.list.reveal(row, cell);
      if (promise) void this.awaitCall(wait, promise);
      else noteRevealed(wait);
    } catch (error) {
      this.giveUp(wait, error);
    }
  }

  /** A list that has to guess its rows' heights stops short of a far one. It knows better each time that it is asked. */
  private followScrolling(wait: Wait): void {
    const { scrolling } = wait;
    const row = firstDrawnRow(wait.match);
    if (performance.now() > wait.finalDeadline) return;
    if (row !== scrolling.row) {
      Object.assign(scrolling, { row, frames: 0 });
      noteRevealed(wait);
    } else if (++scrolling.frames === STILL_FRAMES && row !== scrolling.calledAt) {
      scrolling.calledAt = row;
      this.call(wait);
    }
  }

  private async awaitCall(wait: Wait, promise: Promise<void>): Promise<void> {
    this.pendingCalls++;
    await promise.then(
      () => noteRevealed(wait),
      (error: unknown) => this.giveUp(wait, error),
    );
    // An earlier step's call has ended after the latest one's, and may have scrolled away from that.
    if (--this.pendingCalls === 0 && this.wait && this.wait !== wait) this.revealCurrent();
  }

  private revealCurrent(): void {
    const [allResults, index] = this.currentMatch();
    if (allResults?.rowAt(index)) this.reveal(allResults, index);
    else this.cancel();
  }

  /** Runs in each frame of a wait. */
  private look(wait: Wait, allResults: AllResults | undefined, index: number): void {
    const { match, watching, shown } = wait;
    if (watching.signal.aborted) return;
    const current = allResults?.rowAt(index);
    // The rows have changed, and the match has moved with its row.
    if (!allResults || current?.row !== match.row || current.found.indexed !== match.found.indexed) {
      if (shown) watching.abort();
      else this.revealCurrent();
      return;
    }
    const place = wait.isRevealed ? allResults.placeAt(index) : undefined;
    if (place && this.needsShowing(place, wait)) {
      this.revealer.reveal(place);
      wait.shown = {
        place,
        frame: shown && !shown.place.wholeRow ? shown.frame : wait.frames,
        top: rectsOf(place)[0].top,
      };
    }
    if (wait.isRevealed && !place) this.followScrolling(wait);
    const isLate = ++wait.frames > MIN_FRAMES && performance.now() > wait.deadline;
    // A row that stands in for its match may be a placeholder, which is about to get its text.
    const isSettled = shown && !shown.place.wholeRow && wait.frames > shown.frame + SETTLING_FRAMES;
    if (isLate && !wait.shown) this.giveUp(wait, neverDrawn(wait));
    else if (isLate || isSettled) watching.abort();
    else this.view.requestAnimationFrame(() => this.look(wait, ...this.currentMatch()));
  }

  private needsShowing(place: Place, { shown }: Wait): boolean {
    if (!shown) return true;
    // If it has gone far, the page has scrolled elsewhere on purpose.
    if (place.wholeRow || Math.abs(rectsOf(place)[0].top - shown.top) > this.view.innerHeight) return false;
    return shown.place.wholeRow !== undefined || coverOf(place) !== undefined;
  }

  private giveUp({ watching }: Wait, error: unknown): void {
    watching.abort();
    reportError(error);
  }
}

function firstDrawnRow({ found: { indexed, results } }: FoundRow): number {
  return indexed.drawnRows(results)[0] ?? -1;
}

function noteRevealed(wait: Wait): void {
  wait.isRevealed = true;
  wait.deadline = performance.now() + DRAWING_MS;
  wait.frames = 0;
}

function neverDrawn({ match: { row, cell, found }, isRevealed }: Wait): Error {
  const call = `reveal(${row}, ${cell})`;
  if (!isRevealed) return new Error(`a searchable list's ${call} has not settled in ${REVEALING_MS / 1000} s`);
  const sign = found.indexed.list.hasOwnElements
    ? `element(${row}, ${cell}) gives none`
    : `no element in the list has data-index="${row}"`;
  return new Error(`row ${row} of a searchable list is not drawn ${DRAWING_MS / 1000} s after ${call}: ${sign}`);
}
