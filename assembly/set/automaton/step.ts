// One step of a set's Aho-Corasick automaton, which src/engine/set/ builds.

import { entryAt, tableOf } from '../../table';
import {
  HAS_OUTPUT,
  SET_CHILDREN_AT,
  SET_CLASSES,
  SET_COLUMN_BYTES,
  SET_COLUMNS_AT,
  SET_DENSE_COUNT,
  SET_FAIL_AT,
  SET_LABELS_AT,
  SET_OUTPUT_AT,
} from '../layout';

/** The address of the links that this byte follows from each of the dense nodes. */
export function columnOf(set: usize, byte: usize): usize {
  return tableOf(set, SET_COLUMNS_AT) + <i32>load<u8>(set + byte, SET_CLASSES) * entryAt(set, SET_COLUMN_BYTES);
}

/** The child of a node, or 0. A node's children are consecutive. */
function childOf(set: usize, node: i32, label: v128): i32 {
  const children = tableOf(set, SET_CHILDREN_AT);
  const end = entryAt(children, node + 1);
  for (let child = entryAt(children, node); child < end; child += 16) {
    const equal = i8x16.bitmask(i8x16.eq(v128.load(tableOf(set, SET_LABELS_AT) + child), label));
    if (equal) return child + ctz(equal) < end ? child + ctz(equal) : 0;
  }
  return 0;
}

/** The link that a byte follows from a node that is not dense: to its child, or else as from where its failure link leads. */
export function stepSparse(set: usize, link: i32, byte: usize): i32 {
  const label = v128.load8_splat(set + byte, SET_CLASSES);
  let node = link >> 2;
  do {
    const child = childOf(set, node, label);
    if (child) return (child << 2) | (entryAt(tableOf(set, SET_OUTPUT_AT), child) >= 0 ? HAS_OUTPUT : 0);
    node = entryAt(tableOf(set, SET_FAIL_AT), node);
  } while (node >= entryAt(set, SET_DENSE_COUNT));
  return node < 0 ? 0 : entryAt(columnOf(set, byte), node);
}
