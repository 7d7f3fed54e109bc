// Where the text in a field is, in a browser that does not say. The usual way to find out is to copy the value into a
// hidden element, but that would change the page's nodes. So the text is measured on a canvas and wrapped here.

import { firstIndexWhere } from '../../common/collections';
import type { Field, FieldSpan } from '../match/place';
import { pixels, type Rect, styleOf } from './geometry';

interface Line {
  readonly start: number;
  readonly end: number;
}

const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}`;
/** What stays together on a line: a word or an East Asian character, with the spaces after it. */
const UNBROKEN = new RegExp(`[${UNSPACED}][、。，！？）」』]*[ \t]*|[^ \t${UNSPACED}-]*-*[ \t]*`, 'gu');

const USUAL_LINE_HEIGHT = 1.15;

const layouts = new WeakMap<Field, FieldLayout>();

/** Spaces at the end of a line hang over its edge. A no-break space does not. */
function withoutHangingSpace(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return line.slice(0, end);
}

function fontOf({ fontStyle, fontWeight, fontSize, fontFamily }: CSSStyleDeclaration): string {
  return `${fontStyle} ${fontWeight} ${fontSize} ${fontFamily}`;
}

/** No property gives `line-height: normal` in pixels. But the unit `lh` does, on a property that has no effect here. */
function normalLineHeight(field: Field, style: CSSStyleDeclaration): number {
  const probe = field.animate({ shapeMargin: ['1lh', '1lh'] }, { fill: 'forwards' });
  const height = pixels(style.shapeMargin);
  probe.cancel();
  return height || pixels(style.fontSize) * USUAL_LINE_HEIGHT;
}

function keyOf(field: Field, style: CSSStyleDeclaration): string {
  return [field.clientWidth, field.clientHeight, fontOf(style), style.letterSpacing, style.lineHeight].join();
}

class FieldLayout {
  readonly key: string;
  private readonly context: CanvasRenderingContext2D;
  private readonly width: number;
  private readonly lines: Line[] = [];
  private readonly lineHeight: number;
  private readonly firstLineTop: number;

  constructor(
    field: Field,
    readonly value: string,
    private readonly style: CSSStyleDeclaration,
  ) {
    this.key = keyOf(field, style);
    this.context = Object.assign(
      field.ownerDocument.createElement('canvas').getContext('2d') as CanvasRenderingContext2D,
      {
        font: fontOf(style),
        letterSpacing: `${pixels(style.letterSpacing)}px`,
        wordSpacing: `${pixels(style.wordSpacing)}px`,
      },
    );
    const isTextarea = field.localName === 'textarea';
    const scrollbar = isTextarea ? field.offsetWidth - field.clientWidth - 2 * field.clientLeft : 0;
    const frame = 2 * field.clientLeft + pixels(style.paddingLeft) + pixels(style.paddingRight);
    this.width = field.offsetWidth - scrollbar - frame;
    const wraps = isTextarea && style.whiteSpace !== 'pre' && style.whiteSpace !== 'nowrap';
    let start = 0;
    for (const paragraph of this.value.split('\n')) {
      this.addLines(paragraph, start, wraps ? this.width : Infinity);
      start += paragraph.length + 1;
    }

    const innerHeight = field.clientHeight - pixels(style.paddingTop) - pixels(style.paddingBottom);
    this.lineHeight = pixels(style.lineHeight) || normalLineHeight(field, style);
    // An input centres its one line.
    this.firstLineTop = pixels(style.paddingTop) + (isTextarea ? 0 : (innerHeight - this.lineHeight) / 2);
  }

  rectsOf(start: number, end: number): Rect[] {
    const { lines, lineHeight, style, value } = this;
    const rects: Rect[] = [];
    const first = firstIndexWhere(lines.length, (index) => lines[index].end > start);
    for (let index = first; index < lines.length && lines[index].start < end; index++) {
      const line = lines[index];
      const widthTo = (offset: number): number => this.widthOf(value.slice(line.start, Math.min(offset, line.end)));
      const [from, to] = [widthTo(Math.max(start, line.start)), widthTo(end)];
      const lineWidth = this.widthOf(withoutHangingSpace(value.slice(line.start, line.end)));
      const indent = this.indentOf(lineWidth);
      const [left, right] =
        style.direction === 'rtl'
          ? [this.width - indent - to, this.width - indent - from]
          : [indent + from, indent + to];
      const top = this.firstLineTop + index * lineHeight;
      const padding = pixels(style.paddingLeft);
      rects.push({ left: padding + left, top, right: padding + right, bottom: top + lineHeight });
    }
    return rects;
  }

  /** How far from the side where lines begin `text-align` puts a line. */
  private indentOf(lineWidth: number): number {
    const { textAlign, direction } = this.style;
    const spare = Math.max(0, this.width - lineWidth);
    if (textAlign === 'center') return spare / 2;
    return textAlign === 'end' || textAlign === (direction === 'rtl' ? 'left' : 'right') ? spare : 0;
  }

  /** The width of a text that begins a line, where the tab stops begin too. */
  private widthOf(text: string): number {
    const { context } = this;
    const [first, ...afterTabs] = text.split('\t');
    let width = context.measureText(first).width;
    for (const piece of afterTabs) {
      const { tabSize } = this.style;
      const tab = pixels(tabSize) * (tabSize.endsWith('px') ? 1 : context.measureText(' ').width) || 1;
      width = (Math.floor(width / tab + 0.01) + 1) * tab + context.measureText(piece).width;
    }
    return width;
  }

  private addLines(paragraph: string, offset: number, width: number): void {
    const fits = (from: number, to: number): boolean =>
      this.widthOf(withoutHangingSpace(paragraph.slice(from, to))) <= width;
    let start = 0;
    const endLineAt = (end: number): void => {
      this.lines.push({ start: offset + start, end: offset + end });
      start = end;
    };
    for (const { index, 0: word } of width === Infinity ? [] : paragraph.matchAll(UNBROKEN)) {
      const end = index + word.length;
      if (index > start && !fits(start, end)) endLineAt(index);
      // A word that is longer than a line is broken where the line is full. No line holds more units than pixels.
      while (start >= index && end - start > 1 && !fits(start, Math.min(end, start + width))) {
        const tooMany = firstIndexWhere(Math.min(end - start, Math.ceil(width)), (size) => !fits(start, start + size));
        endLineAt(start + Math.max(1, tooMany - 1));
      }
    }
    endLineAt(paragraph.length);
  }
}

/** One rectangle for each line, measured from the inside of the field's border as if it were not scrolled. */
export function estimateRects({ field, value, start, end }: FieldSpan): Rect[] {
  const style = styleOf(field);
  let layout = layouts.get(field);
  if (layout?.value !== value || layout.key !== keyOf(field, style)) {
    layout = new FieldLayout(field, value, style);
    layouts.set(field, layout);
  }
  return layout.rectsOf(start, end);
}
