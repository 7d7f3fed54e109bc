// The automaton at its quickest, on long text.
//
// Each step must wait for the table lookup before it. So the text is cut into lanes that are walked at the same time,
// which lets their lookups overlap. All but the first lane start from the root, which is only a guess. Each is then
// corrected, starting from the true state at the end of the lane before it, until the correction agrees with the guess.
// That takes a few bytes in ordinary text, and at worst the whole lane.
//
// The lanes have a table of their own, with 16-bit states in a column for each class of byte. The states near the root,
// where most steps are taken, then lie together in a few cache lines.

import { assertInHits, assertInScratch, assertInText } from '../bounds';
import { call, isOverlapping } from '../call';
import { base } from '../env';
import { HITS, SCRATCH, SORTED } from '../layout';
import { entryAt, tableOf } from '../table';
import {
  LANES_COLUMN_BYTES,
  LANES_COLUMNS_AT,
  LANES_FIRST_OUTPUT,
  LANES_NODES_AT,
  LANES_OUTPUTS_AT,
  LANES_STATES_AT,
  SET_CLASSES,
  SET_LANES_AT,
} from './layout';
import { listMarks } from './marks';

const LANES = 8;
/** Not a power of two, so that the lanes do not compete for the same sets of the cache. */
const LANE_BYTES = 528;
export const LANES_BYTES = LANE_BYTES * LANES;
/** A walk always takes LANES_BYTES, even if fewer are wanted. From this many on, that is still quicker than one lane. */
const MIN_BYTES = 1024;

// Working space.
/** For each byte value, the address of its column. */
const COLUMNS = SCRATCH;
/** The state after each byte of the text. */
const STATES = COLUMNS + 1024;
/** One bit for each byte whose state has an output, and then a list of those bytes. */
const MARKS = SORTED;
const MARKED = SORTED + 1024;

function step(columns: usize, state: u32, byte: u32): u32 {
  return load<u16>(load<usize>(columns + (byte << 2), COLUMNS) + (state << 1));
}

function walk(text: usize, start: u32): void {
  assertInText(text, LANES_BYTES);
  assertInScratch(base + STATES, LANES_BYTES * 2);
  const columns = base;
  let state0 = start,
    state1: u32 = 0,
    state2: u32 = 0,
    state3: u32 = 0,
    state4: u32 = 0,
    state5: u32 = 0,
    state6: u32 = 0,
    state7: u32 = 0;
  for (let at = text, states = base; at < text + LANE_BYTES; at++, states += 2) {
    state0 = step(columns, state0, load<u8>(at, LANE_BYTES * 0));
    store<u16>(states, state0, STATES + LANE_BYTES * 0);
    state1 = step(columns, state1, load<u8>(at, LANE_BYTES * 1));
    store<u16>(states, state1, STATES + LANE_BYTES * 2);
    state2 = step(columns, state2, load<u8>(at, LANE_BYTES * 2));
    store<u16>(states, state2, STATES + LANE_BYTES * 4);
    state3 = step(columns, state3, load<u8>(at, LANE_BYTES * 3));
    store<u16>(states, state3, STATES + LANE_BYTES * 6);
    state4 = step(columns, state4, load<u8>(at, LANE_BYTES * 4));
    store<u16>(states, state4, STATES + LANE_BYTES * 8);
    state5 = step(columns, state5, load<u8>(at, LANE_BYTES * 5));
    store<u16>(states, state5, STATES + LANE_BYTES * 10);
    state6 = step(columns, state6, load<u8>(at, LANE_BYTES * 6));
    store<u16>(states, state6, STATES + LANE_BYTES * 12);
    state7 = step(columns, state7, load<u8>(at, LANE_BYTES * 7));
    store<u16>(states, state7, STATES + LANE_BYTES * 14);
  }
  for (let lane = LANE_BYTES; lane < LANES_BYTES; lane += LANE_BYTES) {
    let state = stateAfter(lane - 1);
    for (let index = lane; index < lane + LANE_BYTES; index++) {
      state = step(columns, state, load<u8>(text + index));
      if (state === stateAfter(index)) break;
      store<u16>(base + (index << 1), state, STATES);
    }
  }
}

function stateAfter(index: i32): u32 {
  return load<u16>(base + (index << 1), STATES);
}

/** Reports the outputs in the first `size` bytes of the walk. Returns how many bytes were dealt with before `maxHits` was reached. */
function report(lanes: usize, position: i32, size: i32): i32 {
  const firstOutput = entryAt(lanes, LANES_FIRST_OUTPUT);
  const threshold = v128.load16_splat(lanes, LANES_FIRST_OUTPUT * 4);
  for (let states = base, mark = base; states < base + LANES_BYTES * 2; states += 32, mark += 2) {
    const low = i16x8.ge_u(v128.load(states, STATES), threshold);
    const high = i16x8.ge_u(v128.load(states, STATES + 16), threshold);
    store<u16>(mark, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)), MARKS);
  }
  const marked = base + MARKED;
  const count = <i32>(listMarks(base + MARKS, size, marked) - marked) >> 2;
  const outputs = tableOf(lanes, LANES_OUTPUTS_AT) - (firstOutput << 3);
  const mayReplace = <i32>!isOverlapping();
  const maxHits = call.maxHits;
  let found = call.found;
  let lastStart = i32.MIN_VALUE;
  for (let hit = 0; hit < count; hit++) {
    const index = entryAt(marked, hit);
    const output = outputs + (stateAfter(index) << 3);
    const end = position + index + 1;
    const start = end - load<i32>(output, 4);
    // A longer match often replaces the one just before. Doing that here, without a branch, spares the wrapper a slow one.
    found -= <i32>(start <= lastStart) & mayReplace;
    lastStart = start;
    assertInHits(base + HITS + (found << 3), 8);
    store<i32>(base + (found << 3), end, HITS);
    store<i32>(base + (found << 3), load<i32>(output), HITS + 4);
    if (++found < maxHits) continue;
    call.found = found;
    return index + 1;
  }
  call.found = found;
  return size;
}

/** As runAutomaton, but it leaves what is too short to be worth a walk. */
export function runLanes(set: usize, text: usize, from: i32, to: i32): i32 {
  if (!entryAt(set, SET_LANES_AT) || to - from < MIN_BYTES) return from;
  const lanes = tableOf(set, SET_LANES_AT);
  for (let byte = 0; byte < 256; byte++) {
    const offset = <i32>load<u8>(set + byte, SET_CLASSES) * entryAt(lanes, LANES_COLUMN_BYTES);
    store<usize>(base + (byte << 2), tableOf(lanes, LANES_COLUMNS_AT) + offset, COLUMNS);
  }
  let state = <u32>load<u16>(tableOf(lanes, LANES_STATES_AT) + (call.state << 1));
  let position = from;
  while (to - position >= MIN_BYTES && call.found < call.maxHits) {
    walk(text + position, state);
    const walked = report(lanes, position, min(LANES_BYTES, to - position));
    state = stateAfter(walked - 1);
    position += walked;
  }
  call.state = load<u16>(tableOf(lanes, LANES_NODES_AT) + (state << 1));
  return position;
}
