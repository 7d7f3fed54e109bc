import { applyTrie, TO_CANONICAL } from '../fold';
import type { EncodedSet } from '../types';
import { type Automaton, createImage, DEAD, linkTo, stepFrom, type Tables, tablesOf } from './automaton';

/** What it takes to turn an automaton's hits and states into matches. */
export interface SetLinks {
  /** For each node, the length in bytes of its longest suffix that could still grow into a needle. */
  readonly partialLength: Int32Array;
  /** With `overlapping`, for each needle: the next one that ends wherever it does (a duplicate or a suffix), or -1. */
  readonly nextSuffix: Int32Array;
  /** The most needles in one chain of `nextSuffix`. */
  readonly mostEndingTogether: number;
}

export interface BuiltAutomaton {
  readonly automaton: Automaton;
  readonly links: SetLinks;
}

/**
 * With `overlapping`, this is the textbook Aho-Corasick automaton.
 *
 * Without it, the failure link of a node that completes a needle goes to the root, because no later match may start
 * inside that needle. Each hit is then a leftmost-longest match of the text so far, and replaces any earlier hits that it
 * covers. So no byte has to be read twice.
 *
 * Either way, failure links lead only to suffixes whose start keeps to `align`.
 */
export function buildAutomaton(set: EncodedSet, overlapping: boolean, align: number): BuiltAutomaton {
  const { order, nodeCount, longest } = sortNeedles(set);
  const { classes, classCount } = classify(set);
  const image = createImage(nodeCount, classCount, set.folding);
  const tables = tablesOf(image);
  tables.classes.set(classes);
  const nextSuffix = new Int32Array(order.length).fill(-1);
  const levels = growTrie(tables, set, order, nodeCount, longest, nextSuffix);
  linkFailures(tables, levels, overlapping, align, nextSuffix);
  return {
    automaton: { image, shift: set.shift, folding: set.folding },
    links: { partialLength: partialLengths(tables, levels), nextSuffix, mostEndingTogether: longestChain(nextSuffix) },
  };
}

/** In sorted order, needles that share a trie node are neighbours. Equal ones stay in the order listed. */
function sortNeedles({ bytes, bounds }: EncodedSet): { order: Uint32Array; nodeCount: number; longest: number } {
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

function classify({ bytes, folding }: EncodedSet): { classes: Uint8Array; classCount: number } {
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
  set: EncodedSet,
  order: Uint32Array,
  nodeCount: number,
  longest: number,
  nextSuffix: Int32Array,
): Int32Array {
  const { classes, children, labels, output } = tables;
  const { bytes, bounds } = set;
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
        else nextSuffix[previousEnded] = needle;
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
  nextSuffix: Int32Array,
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
        else nextSuffix[lastOf(nextSuffix, own)] = output[suffix];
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

/** Chains share their tails, so the length from each needle on is worked out only once. */
function longestChain(next: Int32Array): number {
  const lengths = new Int32Array(next.length);
  let longest = 1;
  for (let first = 0; first < next.length; first++) {
    let length = 0;
    let needle = first;
    for (; needle >= 0 && lengths[needle] === 0; needle = next[needle]) length++;
    if (needle >= 0) length += lengths[needle];
    longest = Math.max(longest, length);
    for (needle = first; needle >= 0 && lengths[needle] === 0; needle = next[needle]) lengths[needle] = length--;
  }
  return longest;
}

function partialLengths({ children, fail }: Tables, levels: Int32Array): Int32Array {
  const lengths = new Int32Array(levels[levels.length - 1]);
  for (let node = 1, depth = 1; node < lengths.length; node++) {
    if (node === levels[depth + 1]) depth++;
    lengths[node] = children[node] < children[node + 1] ? depth : lengths[Math.max(0, fail[node])];
  }
  return lengths;
}
