// Builds a set's automaton: its trie, and on that the failure links, which are KMP's next array for many needles at once.

import { SET_MOST_ENDING_TOGETHER } from '../../../assembly/set/layout';
import { encode } from '../../common/encoding';
import { applyTrie, TO_CANONICAL } from '../fold';
import type { EncodedSet, Folding } from '../types';
import { type Allocator, createImage, DEAD, linkTo, stepFrom, type Tables, tablesOf } from './automaton';
import { growTrie } from './trie';

/**
 * With `overlapping`, this is the textbook Aho-Corasick automaton.
 *
 * Without it, the failure link of a node that completes a needle goes to the root, because no later match may start
 * inside that needle. Each hit is then a leftmost-longest match of the text so far, and replaces any earlier hits that it
 * covers. So no byte has to be read twice.
 *
 * Either way, failure links lead only to suffixes whose start keeps to `align`.
 */
export function buildAutomaton(set: EncodedSet, overlapping: boolean, align: number, allocate: Allocator): Int32Array {
  const { bounds, longest, folding } = set;
  const bytes = encode(set.bytes, 'latin1', 'needle');
  const { classes, classCount } = classify(bytes, folding);
  const { nodeCount, levels, children, labels, ends } = growTrie({ bytes, bounds }, longest, classes, classCount);
  const image = createImage({ nodes: nodeCount, needles: ends.length, classes: classCount }, folding, allocate);
  const tables = tablesOf(image);
  const { output, nextSuffix, lengths } = tables;
  tables.classes.set(classes);
  tables.children.set(children.subarray(0, nodeCount + 1));
  tables.labels.set(labels.subarray(0, nodeCount));
  output.fill(-1);
  // Going backwards leaves the first of equal needles as the output, and chains the others to it in order.
  for (let needle = ends.length - 1; needle >= 0; needle--) {
    lengths[needle] = bounds[needle + 1] - bounds[needle];
    nextSuffix[needle] = output[ends[needle]];
    output[ends[needle]] = needle;
  }
  tables.fail[0] = DEAD;
  for (let depth = 0; depth <= longest; depth++) {
    const first = levels[depth];
    const denseEnd = Math.min(levels[depth + 1], tables.denseCount);
    if (first < denseEnd && depth > 0) inheritLinks(tables, first, denseEnd);
    linkChildren(tables, first, levels[depth + 1], depth + 1, overlapping, (depth + 1) % align === 0 ? 0 : DEAD);
  }
  image[SET_MOST_ENDING_TOGETHER] = longestChain(nextSuffix);
  return image;
}

function classify(bytes: Uint8Array, folding: Folding | undefined): { classes: Uint8Array; classCount: number } {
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

/** A byte that leads to none of a node's children goes where it would from the node's failure link. */
function inheritLinks({ columns, columnWords, fail }: Tables, from: number, to: number): void {
  for (let column = 0; column < columns.length; column += columnWords) {
    for (let node = from; node < to; node++)
      if (fail[node] !== DEAD) columns[column + node] = columns[column + fail[node]];
  }
}

/** Gives the children of the nodes [from, to), which lie at `depth`, their failure links and all that follows from those. */
function linkChildren(
  tables: Tables,
  from: number,
  to: number,
  depth: number,
  overlapping: boolean,
  root: number,
): void {
  const { children, labels, fail, output, nextSuffix, partialLength, columns, columnWords, denseCount } = tables;
  for (let node = from; node < to; node++) {
    for (let child = children[node]; child < children[node + 1]; child++) {
      const own = output[child];
      const suffix = own >= 0 && !overlapping ? 0 : stepFrom(tables, fail[node], labels[child]);
      fail[child] = suffix || root;
      partialLength[child] = children[child] < children[child + 1] ? depth : partialLength[suffix];
      if (own < 0) output[child] = output[suffix];
      else nextSuffix[lastOf(nextSuffix, own)] = output[suffix];
      if (node < denseCount) columns[labels[child] * columnWords + node] = linkTo(tables, child);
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
