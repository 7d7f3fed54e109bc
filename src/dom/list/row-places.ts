// The way back from a match in a list's text to the nodes that show it now.

import type { Span } from '../match/match-list';
import { type Place, placeOf, selecting } from '../match/place';
import { SEPARATOR } from '../text/folded-text';
import type { PageText } from '../text/page-text';
import type { TextFolding } from '../text/text-folding';
import { Alignment } from './alignment';
import type { DrawnRows } from './drawn-rows';
import type { RowMatch } from './list-results';
import type { Cell, Segment } from './segment';

/** How the cells that one element shows lie in its text. It holds until either changes. */
interface Layout {
  readonly segment: Segment;
  readonly cells: readonly Cell[];
  readonly alignment: Alignment;
  /** By their spans. A place stays the same object, so that it need not be painted again. */
  readonly places: Map<string, Place>;
}

function holds({ start, end }: Span, inner: Span): boolean {
  return start <= inner.start && inner.end <= end;
}

/** A row that is one string may be drawn as several blocks, and a match may then lie in more than one. */
function placeAcrossBlocks(shown: PageText, { start, end }: Span): Place {
  const places: Place[] = [];
  for (let from = start, to = start; from < end; from = to + 1) {
    to = Math.min(end, shown.units.indexOf(SEPARATOR, from));
    if (to > from) places.push(placeOf(shown, { start: from, end: to }));
  }
  return places.find(({ inField }) => inField) ?? { pieces: places.flatMap(({ pieces }) => pieces) };
}

const layouts = new WeakMap<PageText, Layout>();

function layoutOf(
  drawn: DrawnRows,
  element: Element,
  shown: PageText,
  { segment, row, cell, occurrence }: RowMatch,
): Layout {
  const known = layouts.get(shown);
  if (known?.segment === segment && known.cells.some((each) => holds(each, occurrence))) return known;
  const all = segment.cellsOf(row);
  const sharesElement = (index: number): boolean => index in all && drawn.elementOf(row, all[index].cell) === element;
  let first = all.findIndex((each) => each.cell === cell);
  let last = first;
  while (sharesElement(first - 1)) first--;
  while (sharesElement(last + 1)) last++;
  const alignment = new Alignment(segment.utf16Of(all[first].start, all[last].end), shown.utf16Of());
  const layout = { segment, cells: all.slice(first, last + 1), alignment, places: new Map() };
  layouts.set(shown, layout);
  return layout;
}

/** Where the element of a match's cell shows the match. If it does not, that is all of the element. `folding` is the page's. */
export function placeInCell(drawn: DrawnRows, element: Element, match: RowMatch, folding: TextFolding): Place {
  const span = match.occurrence;
  const shown = drawn.textOf(element, folding);
  const { cells, alignment, places } = layoutOf(drawn, element, shown, match);
  const key = `${span.start} ${span.end}`;
  if (!places.has(key)) {
    const inCells = ({ start, end }: Span): Span => ({ start: start - cells[0].start, end: end - cells[0].start });
    const found = alignment.find(inCells(span), inCells(cells.find((cell) => holds(cell, span)) as Cell));
    places.set(key, found ? placeAcrossBlocks(shown, found) : { pieces: [selecting(element)], wholeRow: element });
  }
  return places.get(key) as Place;
}
