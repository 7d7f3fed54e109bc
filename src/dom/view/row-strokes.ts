// Decides what to paint in the rows that the lists have drawn.

import type { Findings, FoundList } from '../match/findings';
import type { Place } from '../match/place';
import type { Stroke } from './highlights';
import { currentInk, type Ink, inkOf } from './palette';

/** A row may be a whole minified file. Then the matches around the current one are painted, or else the first ones. */
const MAX_MATCHES_PER_ROW = 1000;

export class RowStrokes {
  strokes: readonly Stroke[] = [];

  constructor(private readonly name: string) {}

  /** Returns whether the strokes have changed. One that has not stays the same object, and is not painted again. */
  update(findings: Findings | undefined, current: number): boolean {
    const old = this.strokes;
    const known = new Map(old.filter(({ ink }) => !ink.isCurrent).map((stroke) => [stroke.place, stroke]));
    const strokeOf = (place: Place, ink: Ink, kept = known.get(place)): Stroke =>
      kept?.place === place && kept.ink.name === ink.name ? kept : { place, ink };
    const strokes: Stroke[] = [];
    if (findings) {
      for (const found of findings.lists) {
        for (const [place, term] of placesIn(findings, found, current))
          strokes.push(strokeOf(place, inkOf(this.name, findings.query, term)));
      }
      const place = findings.rowAt(current) && findings.placeAt(current);
      if (place) strokes.push(strokeOf(place, currentInk(this.name), old.at(-1)));
    }
    this.strokes = strokes;
    return strokes.length !== old.length || strokes.some((stroke, index) => stroke !== old[index]);
  }
}

/** The places of the matches whose text a list shows, each with its term. */
function* placesIn(
  findings: Findings,
  { indexed, results, first }: FoundList,
  current: number,
): Generator<[Place, number]> {
  if (results.count === 0) return;
  for (const row of indexed.drawnRows(results)) {
    let [from, to] = [results.firstInRow(row), results.firstInRow(row + 1)];
    if (current - first < to)
      from = Math.max(from, Math.min(current - first - MAX_MATCHES_PER_ROW / 2, to - MAX_MATCHES_PER_ROW));
    to = Math.min(to, from + MAX_MATCHES_PER_ROW);
    for (let index = from; index < to; index++) {
      const match = results.at(index);
      for (const occurrence of results.paintedAt(index)) {
        const place = indexed.placeOf(match, occurrence, findings.page.text.folding);
        if (place && !place.standIn) yield [place, occurrence.term];
      }
    }
  }
}
