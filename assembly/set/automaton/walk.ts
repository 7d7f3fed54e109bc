// The search with a set's automaton. It takes constant time for each byte on average, whatever the text and the needles.

import { assertInText } from '../../bounds';
import { begin, call, finish, storeHit } from '../../call';
import { base } from '../../env';
import { FOLDED } from '../../layout';
import { entryAt, tableOf } from '../../table';
import { foldWindow } from '../../text/fold-window';
import {
  HAS_OUTPUT,
  SET_CLASSES,
  SET_COLUMN_BYTES,
  SET_COLUMNS_AT,
  SET_DENSE_COUNT,
  SET_FOLD_AT,
  SET_FOLD_MODE,
  SET_OUTPUT_AT,
} from '../layout';
import { walkInLanes } from './lanes';
import { stepSparse } from './step';

/** Walks text[from, to) from `call.state`. Returns where it stopped: `to`, or the end of the last hit that `maxHits` allows. */
function walk(set: usize, text: usize, from: i32, to: i32): i32 {
  assertInText(text + from, to - from);
  const columns = tableOf(set, SET_COLUMNS_AT);
  const columnBytes = entryAt(set, SET_COLUMN_BYTES);
  const denseEnd = entryAt(set, SET_DENSE_COUNT) << 2;
  const align = call.align;
  // The inner loop is left at the root only to skip to an aligned start. That branch is hard to predict.
  const leastLink = align > 1 ? 1 : 0;
  let link = call.state << 2;
  let position = from;

  while (position < to && call.found < call.maxHits) {
    if (link < leastLink) {
      const gap = (call.anchor - position) % align;
      position = min(to, position + (gap < 0 ? gap + align : gap));
      if (position === to) break;
    }
    do {
      const byte = <usize>load<u8>(text + position++);
      if (link >= denseEnd) link = stepSparse(set, link, byte);
      else link = load<i32>(columns + <i32>load<u8>(set + byte, SET_CLASSES) * columnBytes + link);
    } while (!(link & HAS_OUTPUT) && link >= leastLink && position < to);

    if (link & HAS_OUTPUT && position > call.reported) {
      storeHit(call.found * 2, position);
      storeHit(call.found * 2 + 1, entryAt(tableOf(set, SET_OUTPUT_AT), link >> 2));
      call.found++;
    }
    link &= ~HAS_OUTPUT;
  }
  call.state = link >> 2;
  return position;
}

/** Scans one window. Stores a pair (end, needle) for each hit that ends after `reported`, and returns their number. */
export function scanAutomaton(
  set: usize,
  source: usize,
  sourceSize: i32,
  state: i32,
  flags: i32,
  align: i32,
  anchor: i32,
  maxHits: i32,
  reported: i32,
): i32 {
  begin(source, sourceSize, state, flags, align, anchor, maxHits);
  call.reported = reported;
  const foldMode = entryAt(set, SET_FOLD_MODE);
  const text = foldMode ? base + FOLDED : source;
  const size = foldMode ? foldWindow(foldMode, tableOf(set, SET_FOLD_AT), sourceSize) : sourceSize;
  let position = walk(set, text, 0, min(reported, size));
  if (align === 1) position = walkInLanes(set, text, position, size);
  return finish(walk(set, text, position, size));
}
