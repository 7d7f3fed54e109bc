// A set's Aho-Corasick automaton, as one block of memory that both backends read. It is called an image.

import {
  HAS_OUTPUT,
  SET_CHILDREN_AT,
  SET_CLASSES,
  SET_COLUMN_BYTES,
  SET_COLUMNS_AT,
  SET_DENSE_COUNT,
  SET_FAIL_AT,
  SET_FOLD_AT,
  SET_FOLD_MODE,
  SET_HEADER_BYTES,
  SET_LABELS_AT,
  SET_LENGTHS_AT,
  SET_MOST_ENDING_TOGETHER,
  SET_NEEDLE_COUNT,
  SET_NODE_COUNT,
  SET_OUTPUT_AT,
  SET_PARTIALS_AT,
  SET_SUFFIXES_AT,
} from '../../../assembly/set/layout';
import { foldModeOf } from '../fold';
import type { Folding, SetLinks } from '../types';

/** Views of an image. Nodes are numbered breadth first from the root, 0. */
export interface Tables extends SetLinks {
  /** Bytes that no needle tells apart share a class. */
  readonly classes: Uint8Array;
  /**
   * The first `denseCount` nodes, where a search spends its time, have a link for every class, so that a step from them is
   * one look-up. Each class has a column of `columnWords`, in which the busy nodes near the root lie close together.
   */
  readonly columns: Int32Array;
  readonly columnWords: number;
  readonly denseCount: number;
  /** A node's children run from its entry up to the next node's. */
  readonly children: Int32Array;
  /** The class on the edge into each node. */
  readonly labels: Uint8Array;
  /** The needle to report on reaching each node, or -1. */
  readonly output: Int32Array;
  /** The length of each needle, in bytes. */
  readonly lengths: Int32Array;
}

/** Gives zeroed memory of this many bytes. */
export type Allocator = (byteLength: number) => Int32Array;

/** The failure link that stands for the root where `align` allows no start. */
export const DEAD = -1;
/** A dense node takes some ten times the memory of another. This holds every node of about 15,000 words. */
const MAX_DENSE_BYTES = 16 * 1024 * 1024;
const CACHE_LINE_BYTES = 64;

export function createImage(
  counts: { readonly nodes: number; readonly needles: number; readonly classes: number },
  folding: Folding | undefined,
  allocate: Allocator,
): Int32Array {
  const { nodes, needles, classes } = counts;
  const denseCount = Math.min(nodes, Math.floor(MAX_DENSE_BYTES / 4 / classes));
  // An odd number of cache lines, so that the columns' busy beginnings do not compete for the same sets of the cache.
  const columnBytes = (Math.ceil((denseCount * 4) / CACHE_LINE_BYTES) | 1) * CACHE_LINE_BYTES;
  // Where each byte folds on its own, the cases of a letter share a class, so the text need not be folded.
  const textFolding = folding?.step ? folding : undefined;
  const partBytes = [
    [SET_COLUMNS_AT, classes * columnBytes],
    [SET_CHILDREN_AT, (nodes + 1) * 4],
    [SET_FAIL_AT, nodes * 4],
    [SET_OUTPUT_AT, nodes * 4],
    [SET_PARTIALS_AT, nodes * 4],
    [SET_LENGTHS_AT, needles * 4],
    [SET_SUFFIXES_AT, needles * 4],
    [SET_FOLD_AT, textFolding?.trie.byteLength ?? 0],
    [SET_LABELS_AT, Math.ceil(nodes / 4) * 4],
  ];
  const image = allocate(partBytes.reduce((sum, [, bytes]) => sum + bytes, SET_HEADER_BYTES));
  let offset = SET_HEADER_BYTES;
  for (const [word, bytes] of partBytes) {
    image[word] = offset;
    offset += bytes;
  }
  image[SET_NODE_COUNT] = nodes;
  image[SET_NEEDLE_COUNT] = needles;
  image[SET_DENSE_COUNT] = denseCount;
  image[SET_COLUMN_BYTES] = columnBytes;
  image[SET_FOLD_MODE] = foldModeOf(textFolding);
  image.set(textFolding?.trie ?? [], image[SET_FOLD_AT] >> 2);
  return image;
}

export function tablesOf(image: Int32Array): Tables {
  const nodes = image[SET_NODE_COUNT];
  const needles = image[SET_NEEDLE_COUNT];
  const words = (word: number, length: number): Int32Array =>
    image.subarray(image[word] >> 2, (image[word] >> 2) + length);
  return {
    classes: new Uint8Array(image.buffer, image.byteOffset + SET_CLASSES, 256),
    columns: image.subarray(image[SET_COLUMNS_AT] >> 2, image[SET_CHILDREN_AT] >> 2),
    columnWords: image[SET_COLUMN_BYTES] >> 2,
    denseCount: image[SET_DENSE_COUNT],
    children: words(SET_CHILDREN_AT, nodes + 1),
    labels: new Uint8Array(image.buffer, image.byteOffset + image[SET_LABELS_AT], nodes),
    fail: words(SET_FAIL_AT, nodes),
    output: words(SET_OUTPUT_AT, nodes),
    partialLength: words(SET_PARTIALS_AT, nodes),
    lengths: words(SET_LENGTHS_AT, needles),
    nextSuffix: words(SET_SUFFIXES_AT, needles),
    mostEndingTogether: image[SET_MOST_ENDING_TOGETHER],
  };
}

export function linkTo({ output }: Tables, node: number): number {
  return (node << 2) | (output[node] < 0 ? 0 : HAS_OUTPUT);
}

/** The node that follows `from` on a byte of this class. */
export function stepFrom(tables: Tables, from: number, byteClass: number): number {
  const { children, labels, fail, denseCount } = tables;
  let node = from;
  for (; node >= denseCount; node = fail[node]) {
    for (let child = children[node]; child < children[node + 1]; child++) {
      if (labels[child] === byteClass) return child;
    }
  }
  return node === DEAD ? 0 : tables.columns[byteClass * tables.columnWords + node] >> 2;
}
