// Remembers the current match, so that it can be found again among new results.

import type { Work } from '../scheduling';
import type { AllResults } from './all-results';
import { type FieldSpan, type Place, toRange } from './place';
import type { Results } from './results';

/** Remembers where the current match is, through changes to the page and to the query. */
export interface Bookmark {
  /** Whether the latest results lack the match without proving it gone. Whichever stands in must not take over the bookmark. */
  readonly isInDoubt?: boolean;
  /** Does whatever is slow in finding itself in new results, ahead of the other methods. */
  prepareFor?(allResults: AllResults): Work;
  /** The match of a new query that starts here, or -1. */
  indexIn(allResults: AllResults): number;
  /** The match in `after` that the marked one, which is at `index` in `before`, has become by a change. Or -1. */
  follow(before: AllResults, index: number, after: AllResults): number;
}

/** For a match in the page's own text. */
export class PageBookmark implements Bookmark {
  /** Live: the browser keeps it in step with edits. */
  private readonly range: Range;
  private readonly inField: FieldSpan | undefined;

  constructor({ pieces, inField }: Place) {
    this.range = toRange(pieces[0]);
    this.inField = inField;
  }

  indexIn(allResults: AllResults): number {
    const { range, inField } = this;
    const { page } = allResults;
    const point = inField
      ? { node: inField.field, offset: inField.start }
      : { node: range.startContainer, offset: range.startOffset };
    return allResults.fromPageIndex(page.indexStartingAt(page.text.positionOf(point)));
  }

  follow(before: AllResults, index: number, after: AllResults): number {
    return after.fromPageIndex(this.followInPage(before.page, before.toPageIndex(index), after.page));
  }

  private followInPage(before: Results, index: number, after: Results): number {
    if (after === before) return index;
    if (after.count === 0) return -1;
    const { range } = this;
    const { start, end } = before.matches.at(index);
    // Text inserted at a range's start falls inside it, so it is the end that stays with the match.
    const lastUnit = range.collapsed
      ? -1
      : after.text.positionOf({ node: range.endContainer, offset: range.endOffset - 1 });
    return lastUnit >= 0 ? after.nearestTo(lastUnit + 1 - (end - start)) : followByText(before, start, after);
  }
}

/** No range can follow a field's value, or text that is replaced outright, as React does. So the texts are compared. */
function followByText(before: Results, position: number, after: Results): number {
  const [oldFrom, oldTo, newFrom, newTo] = changedRegion(before, after, position);
  const oldUnits = before.text.units.subarray(oldFrom, oldTo);
  const newUnits = after.text.units.subarray(newFrom, Math.max(newFrom, newTo));
  const shorter = Math.min(oldUnits.length, newUnits.length);
  let prefix = 0;
  while (prefix < shorter && oldUnits[prefix] === newUnits[prefix]) prefix++;
  let suffix = 0;
  while (suffix < shorter - prefix && oldUnits[oldUnits.length - 1 - suffix] === newUnits[newUnits.length - 1 - suffix])
    suffix++;
  const isInSuffix = oldTo - position <= suffix;
  return after.nearestTo(
    isInSuffix ? newTo - (oldTo - position) : newFrom + Math.min(position - oldFrom, newUnits.length),
  );
}

/** The stretch around a position, in the old text and the new, between the nearest runs whose nodes are in both. */
function changedRegion(
  { text: before }: Results,
  { text: after }: Results,
  position: number,
): [number, number, number, number] {
  const slots = new Map<Node, number>();
  after.runs.forEach((run, slot) => {
    if (run.starts[0] === 0) slots.set(run.nodes[0], slot);
  });
  const slotOf = (index: number): number | undefined =>
    before.runs[index].starts[0] === 0 ? slots.get(before.runs[index].nodes[0]) : undefined;
  let first = before.runIndexAt(position);
  let next = first + 1;
  while (first >= 0 && slotOf(first) === undefined) first--;
  while (next < before.runs.length && slotOf(next) === undefined) next++;
  const newFirst = first < 0 ? 0 : (slotOf(first) as number);
  const newNext = next < before.runs.length ? (slotOf(next) as number) : after.runs.length;
  return [
    before.runStarts[Math.max(first, 0)],
    before.runStarts[next],
    after.runStarts[newFirst],
    after.runStarts[newNext],
  ];
}
