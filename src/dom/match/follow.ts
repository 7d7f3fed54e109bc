import type { Results } from './results';

/**
 * The match in `after` that the current one in `before` has become. `tracker` is a live range over it, which the
 * browser has kept in step with edits. Where its text was replaced outright, as React does, the texts are compared.
 */
export function followMatch(before: Results, index: number, tracker: Range | undefined, after: Results): number {
  if (after.count === 0) return -1;
  const position = before.matches.starts[index];
  // Text inserted at a range's start falls inside it, so it is the end that stays with the match.
  const lastUnit =
    tracker && !tracker.collapsed
      ? after.text.positionOf({ node: tracker.endContainer, offset: tracker.endOffset - 1 })
      : -1;
  if (lastUnit >= 0) return after.nearestTo(lastUnit + 1 - (before.matches.ends[index] - position));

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
