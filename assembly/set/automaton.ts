// The Aho-Corasick automaton of a set. It takes constant time for each byte, whatever the text and the needles.

import { call, storeHit } from '../call';
import { entryAt, tableOf } from '../table';
import { runLanes } from './lanes';
import {
  LINK_OFFSET,
  SET_CHILDREN_AT,
  SET_CLASS_COUNT,
  SET_CLASSES,
  SET_DENSE_COUNT,
  SET_FAIL_AT,
  SET_LABELS_AT,
  SET_OUTPUT_AT,
  SET_ROWS_AT,
} from './layout';

function nextLink(set: usize, rows: usize, link: i32, byte: usize): i32 {
  return load<i32>(rows + ((<usize>load<u8>(set + byte, SET_CLASSES)) << 2) + (link & LINK_OFFSET), 4);
}

function nodeOf(rows: usize, link: i32): i32 {
  return link & 1 ? (link & LINK_OFFSET) >> 1 : load<i32>(rows + (link & LINK_OFFSET));
}

function report(end: i32, needle: i32): void {
  storeHit(call.found * 2, end);
  storeHit(call.found * 2 + 1, needle);
  call.found++;
}

/** The child of a node without a dense row, or 0. A node's children are consecutive. */
function childOf(set: usize, node: i32, byteClass: i32): i32 {
  const children = tableOf(set, SET_CHILDREN_AT);
  const end = entryAt(children, node + 1);
  for (let child = entryAt(children, node); child < end; child += 16) {
    const equal = i8x16.bitmask(i8x16.eq(v128.load(tableOf(set, SET_LABELS_AT) + child), i8x16.splat(<i8>byteClass)));
    if (equal) return child + ctz(equal) < end ? child + ctz(equal) : 0;
  }
  return 0;
}

/**
 * Runs the automaton over text[from, to), starting in `call.state` and leaving the final state there. Returns where it
 * stopped: `to`, or the end of the last hit that `maxHits` allows.
 */
export function runAutomaton(set: usize, text: usize, from: i32, to: i32): i32 {
  const rows = tableOf(set, SET_ROWS_AT);
  const rowBytes = (entryAt(set, SET_CLASS_COUNT) + 1) << 2;
  const denseCount = entryAt(set, SET_DENSE_COUNT);
  const align = call.align;
  let position = runLanes(set, text, from, to);
  let node = call.state;

  while (position < to && call.found < call.maxHits) {
    if (node === 0 && align > 1) {
      const gap = (call.anchor - position) % align;
      position = min(to, position + (gap < 0 ? gap + align : gap));
      if (position === to) break;
    }

    if (node < denseCount) {
      // Leave the loop at the root only to skip to an aligned start. That branch is hard to predict.
      const leaveAt = align > 1 ? 0 : -1;
      let link = node * rowBytes;
      do link = nextLink(set, rows, link, load<u8>(text + position++));
      while (link > leaveAt && position < to);
      node = nodeOf(rows, link);
      if (link >= 0) continue;
    } else {
      const child = childOf(set, node, load<u8>(set + load<u8>(text + position), SET_CLASSES));
      if (!child) {
        node = max(0, entryAt(tableOf(set, SET_FAIL_AT), node));
        continue;
      }
      node = child;
      position++;
    }

    const needle = entryAt(tableOf(set, SET_OUTPUT_AT), node);
    if (needle >= 0) report(position, needle);
  }
  call.state = node;
  return position;
}
