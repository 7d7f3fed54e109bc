// The search for a set of needles: an Aho-Corasick automaton, behind a prefilter for as long as that saves time.

import { base } from '../env';
import { begin, call, finish, storeHit } from '../call';
import {
  FOLDED,
  LINK_OFFSET,
  SCRATCH,
  SET_CHILDREN_AT,
  SET_CLASS_COUNT,
  SET_CLASSES,
  SET_DENSE_COUNT,
  SET_FAIL_AT,
  SET_FINGERPRINT_SPAN,
  SET_FOLD_AT,
  SET_FOLD_STEP,
  SET_LABELS_AT,
  SET_NODE_COUNT,
  SET_OUTPUT_AT,
  SET_ROWS_AT,
} from '../layout';
import { entryAt } from '../table';
import { fold } from '../text/fold';
import { nextFingerprint } from './fingerprint';
import { LANES_BYTES, nextLink, walkLanes } from './lanes';

/** A call of the fingerprint filter costs as much as this many steps of the automaton. */
const FILTER_CALL_COST = 48;
const MAX_CREDIT = 1024;
/** How long the automaton runs alone once the filter has stopped paying. */
const AUTOMATON_STRETCH_BYTES = LANES_BYTES * 16;

function tableOf(set: usize, word: i32): usize {
  return set + entryAt(set, word);
}

function nodeOf(rows: usize, link: i32): i32 {
  return link & 1 ? (link & LINK_OFFSET) >> 1 : load<i32>(rows + (link & LINK_OFFSET));
}

function report(end: i32, needle: i32): void {
  storeHit(call.found * 2, end);
  storeHit(call.found * 2 + 1, needle);
  call.found++;
}

/** Reports the outputs that the lanes met from `position` on. Returns how many bytes were dealt with before `maxHits` was reached. */
function reportLanes(set: usize, position: i32): i32 {
  const rows = tableOf(set, SET_ROWS_AT);
  const output = tableOf(set, SET_OUTPUT_AT);
  for (let group = 0; group < LANES_BYTES; group += 16) {
    // Pack 16 links into 16 bytes. Narrowing keeps their signs, which mark the nodes that end a needle.
    const low = i16x8.narrow_i32x4_s(v128.load(base + (group << 2), SCRATCH), v128.load(base + (group << 2), SCRATCH + 16));
    const high = i16x8.narrow_i32x4_s(v128.load(base + (group << 2), SCRATCH + 32), v128.load(base + (group << 2), SCRATCH + 48));
    for (let bits = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)); bits; bits &= bits - 1) {
      const index = group + ctz(bits);
      report(position + index + 1, entryAt(output, nodeOf(rows, load<i32>(base + (index << 2), SCRATCH))));
      if (call.found === call.maxHits) return index + 1;
    }
  }
  return LANES_BYTES;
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
 * Aho-Corasick over one window. Stores a pair (end, needle) for each node with an output, and returns their number.
 * src/engine/set/automaton.ts describes the tables.
 */
export function scanSet(
  set: usize,
  source: usize,
  sourceSize: i32,
  state: i32,
  flags: i32,
  align: i32,
  anchor: i32,
  maxHits: i32,
): i32 {
  begin(source, state, flags, align, anchor, maxHits);
  const foldStep = entryAt(set, SET_FOLD_STEP);
  const text = foldStep ? base + FOLDED : source;
  const size = foldStep ? fold(tableOf(set, SET_FOLD_AT), foldStep, 0, sourceSize) : sourceSize;
  const rows = tableOf(set, SET_ROWS_AT);
  const rowBytes = (entryAt(set, SET_CLASS_COUNT) + 1) << 2;
  const denseCount = entryAt(set, SET_DENSE_COUNT);
  const hasLanes = align === 1 && denseCount === entryAt(set, SET_NODE_COUNT);
  const span = entryAt(set, SET_FINGERPRINT_SPAN);
  const filterStop = size - span + 1;
  let filterFrom = span ? 0 : size;
  let credit = MAX_CREDIT;
  let node = state;
  let position = 0;

  while (position < size && call.found < maxHits) {
    const filters = position >= filterFrom && position < filterStop;
    if (!filters && hasLanes && size - position >= LANES_BYTES) {
      walkLanes(set, rows, text + position, node * rowBytes);
      const walked = reportLanes(set, position);
      node = nodeOf(rows, load<i32>(base + ((walked - 1) << 2), SCRATCH));
      position += walked;
      continue;
    }
    if (node === 0) {
      if (filters) {
        const candidate = nextFingerprint(set, text, position, filterStop);
        credit = min(MAX_CREDIT, credit + candidate - position - FILTER_CALL_COST);
        position = candidate;
        if (credit < 0) {
          filterFrom = position + AUTOMATON_STRETCH_BYTES;
          credit = MAX_CREDIT;
        }
      }
      if (align > 1) {
        const gap = (anchor - position) % align;
        position = min(size, position + (gap < 0 ? gap + align : gap));
      }
      if (position === size) break;
    }

    if (node < denseCount) {
      // Leave the loop at the root only to run the filter or to skip to an aligned start. That branch is hard to predict.
      const leaveAt = filters || align > 1 ? 0 : -1;
      const stop = position < filterFrom ? min(size, filterFrom) : size;
      let link = node * rowBytes;
      do link = nextLink(set, rows, link, load<u8>(text + position++));
      while (link > leaveAt && position < stop);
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
  return finish(position);
}
