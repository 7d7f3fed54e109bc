// What JavaScript's lists lack.

/** A Deque makes a new array only once it has dropped this many items. */
const MIN_DROPPED = 64;

/** Binary search: the first index below `length` from which `holds` is true, or `length`. */
export function firstIndexWhere(length: number, holds: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** `Map.groupBy`, for browsers that lack it. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Items go in at the back and out at either end, each in constant time on average. `Array#shift` may move all the others. */
export class Deque<Item> {
  private items: Item[] = [];
  private head = 0;

  get first(): Item | undefined {
    return this.head < this.items.length ? this.items[this.head] : undefined;
  }

  get last(): Item | undefined {
    return this.head < this.items.length ? this.items[this.items.length - 1] : undefined;
  }

  push(item: Item): void {
    this.items.push(item);
  }

  dropLast(): void {
    this.items.pop();
  }

  dropFirst(): void {
    if (++this.head * 2 < this.items.length + MIN_DROPPED) return;
    this.items = this.items.slice(this.head);
    this.head = 0;
  }
}
