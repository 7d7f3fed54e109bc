// Where a match is on the screen.

import { type FieldSpan, type Place, toRange } from '../match/place';
import { estimateRects } from './field-layout';
import { fromInsideOf, moveBy, type Rect } from './geometry';

/** A live range in a field's value, which a highlight accepts. It must be disconnected after use. */
export interface ValueRange extends AbstractRange {
  getClientRects(): DOMRectList;
  disconnect(): void;
}

const scratchRanges = new WeakMap<Document, Range>();

/** Undefined where the browser has no such ranges, and for an email field, which has no offsets. */
export function createValueRange({ field, start, end }: FieldSpan): ValueRange | undefined {
  const { createValueRange } = field as { createValueRange?(start: number, end: number): ValueRange };
  if (!createValueRange || field.type === 'email') return undefined;
  // The value may have been shortened since it was searched.
  const { length } = field.value;
  return createValueRange.call(field, Math.min(start, length), Math.min(end, length));
}

function rectsInField(span: FieldSpan): Rect[] {
  const range = createValueRange(span);
  if (range) {
    const rects = [...range.getClientRects()];
    range.disconnect();
    return rects;
  }
  const { field } = span;
  const { scrollLeft, scrollTop } = field;
  return estimateRects(span).map((rect) => fromInsideOf(field, moveBy(rect, -scrollLeft, -scrollTop)));
}

export function rectsInText(bounds: StaticRangeInit): Rect[] {
  // One range serves for all, since a browser must visit every live range whenever the page changes.
  const document = bounds.startContainer.ownerDocument as Document;
  const range = toRange(bounds, scratchRanges.get(document));
  scratchRanges.set(document, range);
  const rects = [...range.getClientRects()];
  // It must not keep the text alive.
  range.selectNodeContents(document);
  return rects;
}

/** The boxes of a match in the viewport of its document. For text that has none, the box of its element. */
export function rectsOf({ pieces, inField, wholeRow }: Place): Rect[] {
  if (wholeRow) return [wholeRow.getBoundingClientRect()];
  const rects = (inField ? rectsInField(inField) : rectsInText(pieces[0])).filter(({ left, right }) => right > left);
  if (rects.length > 0) return rects;
  const element = inField?.field ?? pieces[0].startContainer.parentElement;
  return [element?.getBoundingClientRect() ?? { left: 0, top: 0, right: 0, bottom: 0 }];
}
