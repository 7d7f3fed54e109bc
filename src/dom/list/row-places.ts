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

export class RowPlaces {
  private readonly layouts = new WeakMap<PageText, Layout>();

  constructor(private readonly drawn: DrawnRows) {}

  /**
   * Where a span in a match's cell is shown. If its text is not, the cell's element stands in for it. Undefined if that is
   * not drawn. `folding` is the page's.
   */
  placeOf(match: RowMatch, span: Span, folding: TextFolding): Place | undefined {
    const element = this.drawn.elementOf(match.row, match.cell);
    if (!element) return undefined;
    const shown = this.drawn.textOf(element, folding);
    const { cells, alignment, places } = this.layoutOf(shown, element, match);
    const key = `${span.start} ${span.end}`;
    let place = places.get(key);
    if (!place) {
      const inCells = ({ start, end }: Span): Span => ({ start: start - cells[0].start, end: end - cells[0].start });
      const found = alignment.find(inCells(span), inCells(cells.find((cell) => holds(cell, span)) as Cell));
      place = found ? placeAcrossBlocks(shown, found) : { pieces: [selecting(element)], wholeRow: element };
      places.set(key, place);
    }
    return place;
  }

  private layoutOf(shown: PageText, element: Element, { segment, row, cell, occurrence }: RowMatch): Layout {
    const known = this.layouts.get(shown);
    if (known?.segment === segment && known.cells.some((each) => holds(each, occurrence))) return known;
    const all = segment.cellsOf(row);
    const sharesElement = (index: number): boolean =>
      index in all && this.drawn.elementOf(row, all[index].cell) === element;
    let first = all.findIndex((each) => each.cell === cell);
    let last = first;
    while (sharesElement(first - 1)) first--;
    while (sharesElement(last + 1)) last++;
    const alignment = new Alignment(segment.utf16Of(all[first].start, all[last].end), shown.utf16Of());
    const layout = { segment, cells: all.slice(first, last + 1), alignment, places: new Map() };
    this.layouts.set(shown, layout);
    return layout;
  }
}
