// Grows the trie of a set's needles, a depth at a time, which numbers its nodes breadth first.

import type { JoinedNeedles } from '../types';

export interface Trie {
  readonly nodeCount: number;
  /** The first node of each depth, and then the number of nodes. */
  readonly levels: Int32Array;
  /** As in the automaton's Tables. These may be longer than there are nodes. */
  readonly children: Int32Array;
  readonly labels: Uint8Array;
  /** For each needle, the node at which it ends. */
  readonly ends: Int32Array;
}

/** Up to this many needles are sorted by insertion, and more by counting. */
const FEW = 24;
/** An item is a needle's index, with the class of its next byte above that. */
const NEEDLE_BITS = 24;
const NEEDLE_MASK = (1 << NEEDLE_BITS) - 1;

function sortByInsertion(items: Int32Array, from: number, to: number): void {
  for (let next = from + 1; next < to; next++) {
    const item = items[next];
    let at = next;
    for (; at > from && items[at - 1] >>> NEEDLE_BITS > item >>> NEEDLE_BITS; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

function sortByCounting(items: Int32Array, from: number, to: number, spare: Int32Array, places: Int32Array): void {
  places.fill(0);
  for (let at = from; at < to; at++) places[(items[at] >>> NEEDLE_BITS) + 1]++;
  for (let label = 1; label < places.length; label++) places[label] += places[label - 1];
  for (let at = from; at < to; at++) spare[places[items[at] >>> NEEDLE_BITS]++] = items[at];
  for (let at = from; at < to; at++) items[at] = spare[at - from];
}

export function growTrie(
  { bytes, bounds }: JoinedNeedles,
  longest: number,
  classes: Uint8Array,
  classCount: number,
): Trie {
  const needleCount = bounds.length - 1;
  // There may be a node for every byte. Pages that are never used cost nothing.
  const children = new Int32Array(bytes.length + 2);
  const labels = new Uint8Array(bytes.length + 1);
  const levels = new Int32Array(longest + 2);
  const ends = new Int32Array(needleCount);
  /** The needles that go on past this depth, and the node that each has reached. Those at one node are neighbours. */
  const items = new Int32Array(needleCount);
  const reached = new Int32Array(needleCount);
  const spare = new Int32Array(needleCount);
  const places = new Int32Array(classCount + 1);
  for (let needle = 0; needle < needleCount; needle++) items[needle] = needle;
  let itemCount = needleCount;
  let node = 0;
  let parentsLinked = 0;

  for (let depth = 0; depth < longest; depth++) {
    levels[depth + 1] = node + 1;
    for (let at = 0; at < itemCount; at++) items[at] |= classes[bytes[bounds[items[at]] + depth]] << NEEDLE_BITS;
    let kept = 0;
    for (let from = 0, to = 0; from < itemCount; from = to) {
      const parent = reached[from];
      while (to < itemCount && reached[to] === parent) to++;
      if (to - from > FEW) sortByCounting(items, from, to, spare, places);
      else sortByInsertion(items, from, to);
      while (parentsLinked <= parent) children[parentsLinked++] = node + 1;
      for (let at = from; at < to; at++) {
        const needle = items[at] & NEEDLE_MASK;
        const label = items[at] >>> NEEDLE_BITS;
        if (at === from || label !== labels[node]) labels[++node] = label;
        if (bounds[needle] + depth + 1 === bounds[needle + 1]) {
          ends[needle] = node;
        } else {
          items[kept] = needle;
          reached[kept++] = node;
        }
      }
    }
    itemCount = kept;
  }
  const nodeCount = node + 1;
  children.fill(nodeCount, parentsLinked, nodeCount + 1);
  levels[longest + 1] = nodeCount;
  return { nodeCount, levels, children, labels, ends };
}
