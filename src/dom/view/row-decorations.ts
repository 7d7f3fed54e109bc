// Decides what to paint in the rows that the lists have drawn.
import type { AllResults, FoundList } from '../match/all-results';
import type { Place } from '../match/place';
import type { Decoration } from './highlights';
import { currentStyle, type HighlightStyle, styleOfTerm } from './palette';

/** A row may be a whole minified file. Then the matches around the current one are painted, or else the first ones. */
const MAX_MATCHES_PER_ROW = 1000;

export class RowDecorations {
  decorations: readonly Decoration[] = [];

  constructor(private readonly name: string) {}

  /** Returns whether the decorations have changed. One that has not stays the same object, and is not painted again. */
  update(allResults: AllResults | undefined, current: number): boolean {
    const old = this.decorations;
    const known = new Map(
      old.filter(({ highlightStyle }) => !highlightStyle.isCurrent).map((decoration) => [decoration.place, decoration]),
    );
    const decorationOf = (place: Place, highlightStyle: HighlightStyle, kept = known.get(place)): Decoration =>
      kept?.place === place && kept.highlightStyle.name === highlightStyle.name ? kept : { place, highlightStyle };
    const decorations: Decoration[] = [];
    if (allResults) {
      for (const found of allResults.lists) {
        for (const [place, term] of placesIn(allResults, found, current))
          decorations.push(decorationOf(place, styleOfTerm(this.name, allResults.query, term)));
      }
      const place = allResults.rowAt(current) && allResults.placeAt(current);
      if (place) decorations.push(decorationOf(place, currentStyle(this.name), old.at(-1)));
    }
    this.decorations = decorations;
    return decorations.length !== old.length || decorations.some((decoration, index) => decoration !== old[index]);
  }
}

/** The places of the matches whose text a list shows, each with its term. */
function* placesIn(
  allResults: AllResults,
  { indexed, results: read, first }: FoundList,
  current: number,
): Generator<[Place, number]> {
  if (read.count === 0) return;
  const rows = indexed.drawnRows(read);
  const results = indexed.asDrawn(read, rows);
  for (const row of rows) {
    let [from, to] = [results.firstInRow(row), results.firstInRow(row + 1)];
    if (results === read && current - first < to)
      from = Math.max(from, Math.min(current - first - MAX_MATCHES_PER_ROW / 2, to - MAX_MATCHES_PER_ROW));
    to = Math.min(to, from + MAX_MATCHES_PER_ROW);
    for (let index = from; index < to; index++) {
      const match = results.at(index);
      for (const occurrence of results.paintedAt(index)) {
        const place = indexed.placeOf(match, occurrence, allResults.page.text.folding);
        if (place && !place.wholeRow) yield [place, occurrence.term];
      }
    }
  }
}
