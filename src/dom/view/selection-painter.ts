import type { AllResults } from '../match/all-results';
import { documentOf, toRange } from '../match/place';
import type { Painter } from './highlight-painter';
import { Marks } from './marks';
import { currentStyle } from './palette';

function isSameRange(left: Range, right: Range): boolean {
  return (
    left.startContainer === right.startContainer &&
    left.startOffset === right.startOffset &&
    left.endContainer === right.endContainer &&
    left.endOffset === right.endOffset
  );
}

/** For a browser without CSS highlights: shows the current match alone, by selecting it. */
export class SelectionPainter implements Painter {
  private readonly marks = new Marks();
  private selected: { range: Range; selection: Selection } | undefined;
  private shown: [allResults: AllResults | undefined, current: number] = [undefined, -1];

  constructor(private readonly name: string) {}

  paint(allResults: AllResults | undefined, current: number): void {
    this.shown = [allResults, current];
    const place = current >= 0 ? allResults?.placeAt(current) : undefined;
    const isSelectable = place !== undefined && !place.inField && !place.wholeRow;
    this.marks.show(place && !isSelectable ? [{ place, highlightStyle: currentStyle(this.name) }] : []);
    const range = isSelectable ? toRange(place.pieces[0]) : undefined;
    const { selected } = this;
    // Painting again, as a change to the page does, must not take back a selection that the reader has made since.
    if (range && selected && isSameRange(range, selected.range)) return;
    if (selected && `${selected.selection}` === `${selected.range}`) selected.selection.removeAllRanges();
    const selection = place && documentOf(place).getSelection();
    this.selected = range && selection ? { range, selection } : undefined;
    if (range)
      selection?.setBaseAndExtent(range.startContainer, range.startOffset, range.endContainer, range.endOffset);
  }

  paintRows(): void {
    this.paint(...this.shown);
  }

  destroy(): void {
    this.paint(undefined, -1);
  }
}
