// Decides what to paint in the rows that the lists have drawn.
import { placeInCell } from '../list/row-places';
import type { AllResults, FoundList } from '../match/all-results';
import type { Place } from '../match/place';
import type { Decoration } from './highlights';
import { currentStyle, type HighlightStyle, styleOfTerm } from './palette';

/** A row may be a whole minified file. Then the matches around the current one are painted, or else the first ones. */
const MAX_MATCHES_PER_ROW = 1000;

/** A decoration that has not changed stays the same object, so that it is not painted again. */
const known = new WeakMap<Place, Decoration[]>();

function decorationOf(place: Place, highlightStyle: HighlightStyle): Decoration {
  const others = known.get(place) ?? [];
  const same = others.find((other) => other.highlightStyle.name === highlightStyle.name);
  const decoration = same ?? { place, highlightStyle };
  if (!same) known.set(place, [...others, decoration]);
  return decoration;
}

/** The places of the matches whose text a list shows, each with its term. */
function* placesIn(
  { indexed, results: read, first }: FoundList,
  { page }: AllResults,
  current: number,
): Generator<[Place, number]> {
  if (read.count === 0) return;
  const rows = indexed.drawn.rows(read);
  const results = indexed.asDrawn(read, rows);
  for (const row of rows) {
    let [from, to] = [results.firstInRow(row), results.firstInRow(row + 1)];
    if (results === read && current - first < to)
      from = Math.max(from, Math.min(current - first - MAX_MATCHES_PER_ROW / 2, to - MAX_MATCHES_PER_ROW));
    to = Math.min(to, from + MAX_MATCHES_PER_ROW);
    const elements = new Map<number, Element | undefined>();
    for (let index = from; index < to; index++) {
      for (const match of results.paintedAt(index)) {
        if (!elements.has(match.cell)) elements.set(match.cell, indexed.drawn.elementOf(row, match.cell));
        const element = elements.get(match.cell);
        const place = element && placeInCell(indexed.drawn, element, match, page.text.folding);
        if (place && !place.wholeRow) yield [place, match.occurrence.term];
      }
    }
  }
}

/** `name` is that of the highlights. */
export function rowDecorationsOf(allResults: AllResults, current: number, name: string): Decoration[] {
  const places = allResults.lists.flatMap((found) => [...placesIn(found, allResults, current)]);
  const decorations = places.map(([place, term]) => decorationOf(place, styleOfTerm(name, allResults.query, term)));
  const place = allResults.rowAt(current) && allResults.placeAt(current);
  return place ? [...decorations, decorationOf(place, currentStyle(name))] : decorations;
}
