import {
  LINK_OFFSET,
  SET_CHILDREN_AT,
  SET_CLASS_COUNT,
  SET_CLASSES,
  SET_DENSE_COUNT,
  SET_FAIL_AT,
  SET_FOLD_AT,
  SET_FOLD_STEP,
  SET_HEADER_BYTES,
  SET_LABELS_AT,
  SET_NODE_COUNT,
  SET_OUTPUT_AT,
  SET_ROWS_AT,
} from '../../../assembly/set/layout';
import type { Folding, TextForm } from '../types';

/** An Aho-Corasick automaton as one block of memory, which both backends read. */
export interface Automaton extends TextForm {
  readonly image: Int32Array;
}

/** Views of an image. Nodes are numbered breadth first from the root, 0. */
export interface Tables {
  /** Bytes that no needle tells apart share a class. */
  readonly classes: Uint8Array;
  /**
   * The first `denseCount` nodes, where a search spends its time, each have a row: the node's number, then a link for
   * each class, as assembly/set/layout.ts describes.
   */
  readonly rows: Int32Array;
  readonly rowWords: number;
  readonly denseCount: number;
  /** A node's children run from its entry up to the next node's. */
  readonly children: Int32Array;
  /** The class on the edge into each node. */
  readonly labels: Uint8Array;
  /** The failure link: the node of the longest proper suffix. DEAD stands for the root where `align` allows no start. */
  readonly fail: Int32Array;
  /** The needle to report on reaching each node, or -1. */
  readonly output: Int32Array;
}

export const DEAD = -1;
/** A row is some twenty times the size of a node's other entries. This holds every node of about 10,000 words. */
const MAX_ROW_BYTES = 16 * 1024 * 1024;

export function createImage(nodeCount: number, classCount: number, folding: Folding | undefined): Int32Array {
  const rowBytes = (classCount + 1) * 4;
  const denseCount = Math.min(nodeCount, Math.floor(MAX_ROW_BYTES / rowBytes));
  const trie = folding?.step ? folding.trie : [];
  const partBytes = [
    [SET_ROWS_AT, denseCount * rowBytes],
    [SET_CHILDREN_AT, (nodeCount + 1) * 4],
    [SET_FAIL_AT, nodeCount * 4],
    [SET_OUTPUT_AT, nodeCount * 4],
    [SET_FOLD_AT, trie.length * 4],
    [SET_LABELS_AT, Math.ceil(nodeCount / 4) * 4],
  ];
  const image = new Int32Array(partBytes.reduce((sum, [, bytes]) => sum + bytes, SET_HEADER_BYTES) / 4);
  let offset = SET_HEADER_BYTES;
  for (const [word, bytes] of partBytes) {
    image[word] = offset;
    offset += bytes;
  }
  image[SET_CLASS_COUNT] = classCount;
  image[SET_NODE_COUNT] = nodeCount;
  image[SET_DENSE_COUNT] = denseCount;
  image[SET_FOLD_STEP] = folding?.step ?? 0;
  image.set(trie, image[SET_FOLD_AT] >> 2);
  return image;
}

export function tablesOf(image: Int32Array): Tables {
  const words = (word: number): Int32Array => image.subarray(image[word] >> 2);
  return {
    classes: new Uint8Array(image.buffer, SET_CLASSES, 256),
    rows: words(SET_ROWS_AT),
    rowWords: image[SET_CLASS_COUNT] + 1,
    denseCount: image[SET_DENSE_COUNT],
    children: words(SET_CHILDREN_AT),
    labels: new Uint8Array(image.buffer, image[SET_LABELS_AT]),
    fail: words(SET_FAIL_AT),
    output: words(SET_OUTPUT_AT),
  };
}

/** The node that follows `from` on a byte of this class. */
export function stepFrom(tables: Tables, from: number, byteClass: number): number {
  const { children, labels, rows } = tables;
  let node = from;
  for (; node >= tables.denseCount; node = tables.fail[node]) {
    for (let child = children[node]; child < children[node + 1]; child++) {
      if (labels[child] === byteClass) return child;
    }
  }
  if (node === DEAD) return 0;
  return nodeOf(tables, rows[node * tables.rowWords + 1 + byteClass]);
}

export function linkTo({ denseCount, rowWords, output }: Tables, node: number): number {
  if (node >= denseCount) return ~LINK_OFFSET | (node * 2 + 1);
  return (output[node] < 0 ? 0 : ~LINK_OFFSET) | (node * rowWords * 4);
}

/** The node that a link leads to. It divides, because a row that is still being built does not hold its number yet. */
export function nodeOf({ rowWords }: Tables, link: number): number {
  return ((link & LINK_OFFSET) / (link & 1 ? 2 : rowWords * 4)) | 0;
}

/** A copy of the failure links, with the root in the place of DEAD. */
export function failureLinksOf({ image }: Automaton): Int32Array {
  return tablesOf(image)
    .fail.subarray(0, image[SET_NODE_COUNT])
    .map((node) => Math.max(0, node));
}
