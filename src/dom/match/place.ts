// The way back from positions in the folded text to the page's nodes.

import { firstIndexWhere } from '../../common/collections';
import { isText } from '../flat-tree';
import type { PageText, Point } from '../text/page-text';
import type { Run } from '../text/run';
import type { Span } from './match-list';

export type Field = HTMLInputElement | HTMLTextAreaElement;

/** A part of a field's value. */
export interface FieldSpan {
  readonly field: Field;
  /** The value that was searched. Firefox copies the field's own each time it is read. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

/** Where a match is on the page. */
export interface Place {
  /** A range lies in one tree, so a match that enters or leaves a shadow root has a piece in each. */
  readonly pieces: readonly StaticRangeInit[];
  /** No range can reach into a field, so then the one piece selects the field, and this tells the rest. */
  readonly inField?: FieldSpan;
  /** A list's row that does not show the match's text, and is marked instead. The one piece selects it. */
  readonly wholeRow?: Element;
}

/** The point before a node, or with `within` 1 the point after it. */
function pointBeside(node: Node, within: number): Point {
  const parent = node.parentNode;
  if (!parent) return { node, offset: 0 };
  return { node: parent, offset: Array.prototype.indexOf.call(parent.childNodes, node) + within };
}

/** The point at `offset` in a run's text, in the node that holds the unit at `unit`. */
function pointIn({ nodes, starts }: Run, unit: number, offset: number): Point {
  const which = firstIndexWhere(starts.length, (index) => starts[index] > unit) - 1;
  const node = nodes[which];
  const within = offset - starts[which];
  // The node may have been shortened since the page was last indexed.
  return isText(node) ? { node, offset: Math.min(within, node.length) } : pointBeside(node, within);
}

function between(from: Point, to: Point): StaticRangeInit {
  return { startContainer: from.node, startOffset: from.offset, endContainer: to.node, endOffset: to.offset };
}

function boundsOf(text: PageText, start: number, end: number): StaticRangeInit {
  const first = text.sourceOf(start);
  const last = text.sourceOf(end - 1);
  return between(
    pointIn(text.runs[first.run], first.start, first.start),
    pointIn(text.runs[last.run], last.end - 1, last.end),
  );
}

/** Slots can also put the nodes of one tree out of order. */
function follows(earlier: Node, later: Node): boolean {
  if (earlier === later) return true;
  const position = earlier.compareDocumentPosition(later);
  return (
    !(position & earlier.DOCUMENT_POSITION_DISCONNECTED) &&
    (position & (earlier.DOCUMENT_POSITION_FOLLOWING | earlier.DOCUMENT_POSITION_CONTAINS)) !== 0
  );
}

function piecesOf(text: PageText, start: number, end: number): StaticRangeInit[] {
  const whole = boundsOf(text, start, end);
  if (whole.startContainer === whole.endContainer) return [whole];
  const pieces: StaticRangeInit[] = [];
  for (let position = start; position < end; position++) {
    const unit = boundsOf(text, position, position + 1);
    const last = pieces.at(-1);
    if (last && follows(last.endContainer, unit.startContainer)) {
      last.endContainer = unit.endContainer;
      last.endOffset = unit.endOffset;
    } else {
      pieces.push(unit);
    }
  }
  return pieces;
}

export function selecting(element: Element): StaticRangeInit {
  return between(pointBeside(element, 0), pointBeside(element, 1));
}

export function placeOf(text: PageText, { start, end }: Span): Place {
  const { element, rendering } = text.runs[text.runIndexAt(start)].block;
  if (rendering.role !== 'field') return { pieces: piecesOf(text, start, end) };
  const [first, last] = [text.sourceOf(start), text.sourceOf(end - 1)];
  return {
    pieces: [selecting(element)],
    inField: {
      field: element as Field,
      value: rendering.content as string,
      start: first.start - text.runs[first.run].starts[0],
      end: last.end - text.runs[last.run].starts[0],
    },
  };
}

/** The node in which the match starts, or the element that its range selects. */
export function nodeOf({ pieces, inField, wholeRow }: Place): Node {
  return inField?.field ?? wholeRow ?? pieces[0].startContainer;
}

export function documentOf(place: Place): Document {
  return nodeOf(place).ownerDocument as Document;
}

export function toRange(
  bounds: StaticRangeInit,
  range: Range = (bounds.startContainer.ownerDocument as Document).createRange(),
): Range {
  range.setStart(bounds.startContainer, bounds.startOffset);
  range.setEnd(bounds.endContainer, bounds.endOffset);
  return range;
}
