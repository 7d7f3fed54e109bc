import { firstIndexWhere } from '../../common/sorted';
import type { PageText } from '../text/page-text';
import type { Matches } from './matches';

/** One query's matches in one state of the page. */
export class Results {
  readonly text: PageText;
  readonly matches: Matches;

  constructor(text: PageText, matches: Matches) {
    this.text = text;
    this.matches = matches;
  }

  get count(): number {
    return this.matches.count;
  }

  /** The first match that starts at or after a folded position, or `count`. */
  firstFrom(position: number): number {
    return firstIndexWhere(this.count, (index) => this.matches.starts[index] >= position);
  }

  nearestTo(position: number): number {
    const { starts } = this.matches;
    const after = this.firstFrom(position);
    return after === this.count || (after > 0 && position - starts[after - 1] < starts[after] - position)
      ? after - 1
      : after;
  }

  /** A range lies in one tree, so a match that enters or leaves a shadow root has one for each. */
  partsOf(index: number): StaticRangeInit[] {
    const { text } = this;
    const start = this.matches.starts[index];
    const end = this.matches.ends[index];
    const whole = text.boundsOf(start, end);
    if (whole.startContainer === whole.endContainer) return [whole];
    const parts: StaticRangeInit[] = [];
    for (let position = start; position < end; position++) {
      const unit = text.boundsOf(position, position + 1);
      const last = parts.at(-1);
      if (last && follows(last.endContainer, unit.startContainer)) {
        last.endContainer = unit.endContainer;
        last.endOffset = unit.endOffset;
      } else {
        parts.push(unit);
      }
    }
    return parts;
  }

  /** A new live range: the whole match, or its first part. */
  rangeAt(index: number): Range {
    return toRange(this.partsOf(index)[0]);
  }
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

export function toRange(
  bounds: StaticRangeInit,
  range: Range = (bounds.startContainer.ownerDocument as Document).createRange(),
): Range {
  range.setStart(bounds.startContainer, bounds.startOffset);
  range.setEnd(bounds.endContainer, bounds.endOffset);
  return range;
}
