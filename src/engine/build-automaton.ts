import { type Automaton, createImage, DEAD, linkTo, stepFrom, type Tables, tablesOf } from './automaton';
import { writeFingerprint } from './fingerprint';
import { applyTrie, TO_CANONICAL } from './fold';
import type { TextForm } from './types';

/** Needles laid end to end, already folded. Needle i is bytes[bounds[i], bounds[i + 1]), and is never empty. */
export interface PatternList extends TextForm {
  readonly bytes: Uint8Array;
  readonly bounds: Uint32Array;
}

export interface BuiltAutomaton {
  readonly automaton: Automaton;
  /** For each node: how many bytes back the earliest match that may yet be found would start. */
  readonly openLength: Int32Array;
  /** For overlapping search: the next needle to report wherever each needle ends, or -1. */
  readonly alsoEnding: Int32Array;
}

/**
 * With `overlapping`, the textbook automaton. Without, a node that completes a needle fails to the root, so every
 * node's output is the one change that its byte makes to the leftmost-longest reading of the text so far. That
 * reading is thus kept up in one pass, with no going back. Either way only suffixes that keep to `align` are followed.
 */
export function buildAutomaton(list: PatternList, overlapping: boolean, align: number): BuiltAutomaton {
  const { order, nodeCount, longest } = sortNeedles(list);
  const { classes, classCount } = classify(list);
  const image = createImage(nodeCount, classCount, list.folding);
  const tables = tablesOf(image);
  tables.classes.set(classes);
  writeFingerprint(image, list, order, classes);
  const alsoEnding = new Int32Array(order.length).fill(-1);
  const levels = growTrie(tables, list, order, nodeCount, longest, alsoEnding);
  linkFailures(tables, levels, overlapping, align, alsoEnding);
  return {
    automaton: { image, shift: list.shift, folding: list.folding },
    openLength: openLengths(tables, levels),
    alsoEnding,
  };
}

/** In sorted order, needles that share a trie node are neighbours. Equal ones stay in the order listed. */
function sortNeedles({ bytes, bounds }: PatternList): { order: Uint32Array; nodeCount: number; longest: number } {
  const lengthOf = (needle: number): number => bounds[needle + 1] - bounds[needle];
  const sharedLength = (left: number, right: number): number => {
    const limit = Math.min(lengthOf(left), lengthOf(right));
    let length = 0;
    while (length < limit && bytes[bounds[left] + length] === bytes[bounds[right] + length]) length++;
    return length;
  };
  const byteOrEnd = (needle: number, index: number): number =>
    index < lengthOf(needle) ? bytes[bounds[needle] + index] : -1;
  const order = new Uint32Array(bounds.length - 1).map((_, index) => index);
  order.sort((left, right) => {
    const shared = sharedLength(left, right);
    return byteOrEnd(left, shared) - byteOrEnd(right, shared) || left - right;
  });
  let nodeCount = 1;
  let longest = 0;
  order.forEach((needle, rank) => {
    nodeCount += lengthOf(needle) - (rank ? sharedLength(order[rank - 1], needle) : 0);
    longest = Math.max(longest, lengthOf(needle));
  });
  return { order, nodeCount, longest };
}

function classify({ bytes, folding }: PatternList): { classes: Uint8Array; classCount: number } {
  const used = new Uint8Array(256);
  for (let index = 0; index < bytes.length; index++) used[bytes[index]] = 1;
  let usedCount = 0;
  const numbered = used.map((isUsed) => (isUsed ? usedCount++ : 0));
  const canonical = used.map((_, byte) => byte);
  if (folding?.step === 0) applyTrie(folding.trie, 0, canonical, 0, 256, TO_CANONICAL);
  return {
    classes: canonical.map((byte) => (used[byte] ? numbered[byte] : usedCount)),
    classCount: Math.min(256, usedCount + 1),
  };
}

/** Adds the nodes a depth at a time, and returns the first of each depth. An output is the first needle to end there. */
function growTrie(
  tables: Tables,
  list: PatternList,
  order: Uint32Array,
  nodeCount: number,
  longest: number,
  alsoEnding: Int32Array,
): Int32Array {
  const { classes, children, labels, output } = tables;
  const { bytes, bounds } = list;
  const levels = new Int32Array(longest + 2);
  const growing = order.slice();
  const reached = new Int32Array(order.length);
  let growingCount = order.length;
  let node = 0;
  let parentsLinked = 0;
  output.fill(-1, 0, nodeCount);
  for (let depth = 0; depth < longest; depth++) {
    levels[depth + 1] = node + 1;
    let kept = 0;
    let previousParent = -1;
    let previousEnded = -1;
    for (let rank = 0; rank < growingCount; rank++) {
      const needle = growing[rank];
      const parent = reached[rank];
      const label = classes[bytes[bounds[needle] + depth]];
      if (parent !== previousParent || label !== labels[node]) {
        labels[++node] = label;
        while (parentsLinked <= parent) children[parentsLinked++] = node;
        previousParent = parent;
      }
      if (bounds[needle] + depth + 1 < bounds[needle + 1]) {
        growing[kept] = needle;
        reached[kept++] = node;
      } else {
        if (output[node] < 0) output[node] = needle;
        else alsoEnding[previousEnded] = needle;
        previousEnded = needle;
      }
    }
    growingCount = kept;
  }
  children.fill(nodeCount, parentsLinked, nodeCount + 1);
  levels[longest + 1] = nodeCount;
  return levels;
}

function linkFailures(
  tables: Tables,
  levels: Int32Array,
  overlapping: boolean,
  align: number,
  alsoEnding: Int32Array,
): void {
  const { children, labels, fail, output, rows, rowWords, denseCount } = tables;
  fail[0] = DEAD;
  for (let depth = 0; depth + 1 < levels.length; depth++) {
    const rootForChildren = (depth + 1) % align === 0 ? 0 : DEAD;
    for (let node = levels[depth]; node < levels[depth + 1]; node++) {
      const row = node * rowWords;
      if (node < denseCount) {
        if (fail[node] !== DEAD) rows.copyWithin(row, fail[node] * rowWords, (fail[node] + 1) * rowWords);
        rows[row] = node;
      }
      for (let child = children[node]; child < children[node + 1]; child++) {
        const own = output[child];
        const suffix = own >= 0 && !overlapping ? 0 : stepFrom(tables, fail[node], labels[child]);
        fail[child] = suffix || rootForChildren;
        if (own < 0) output[child] = output[suffix];
        else alsoEnding[lastOf(alsoEnding, own)] = output[suffix];
        if (node < denseCount) rows[row + 1 + labels[child]] = linkTo(tables, child);
      }
    }
  }
}

function lastOf(chain: Int32Array, first: number): number {
  let last = first;
  while (chain[last] >= 0) last = chain[last];
  return last;
}

function openLengths({ children, fail }: Tables, levels: Int32Array): Int32Array {
  const lengths = new Int32Array(levels[levels.length - 1]);
  for (let node = 1, depth = 1; node < lengths.length; node++) {
    if (node === levels[depth + 1]) depth++;
    lengths[node] = children[node] < children[node + 1] ? depth : lengths[Math.max(0, fail[node])];
  }
  return lengths;
}
