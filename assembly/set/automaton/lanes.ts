// The automaton at its quickest, on long text.
//
// Each step must wait for the table lookup before it. So the text is cut into lanes that are walked at the same time,
// which lets their lookups overlap. All but the first lane start from the root, which is only a guess. Each is then
// corrected, starting from the true state at the end of the lane before it, until the correction agrees with the guess.
// That takes a few bytes in ordinary text, and at worst the whole lane.

import { assertInHits, assertInScratch, assertInText } from '../../bounds';
import { call, isOverlapping } from '../../call';
import { base } from '../../env';
import { HITS, SCRATCH, SORTED } from '../../layout';
import { entryAt, tableOf } from '../../table';
import { HAS_OUTPUT, SET_DENSE_COUNT, SET_LENGTHS_AT, SET_NODE_COUNT, SET_OUTPUT_AT } from '../layout';
import { listMarks } from '../marks';
import { columnOf, stepSparse } from './step';

const LANES = 8;
/** Not a power of two, so that the lanes do not compete for the same sets of the cache. */
const LANE_BYTES = 528;
const LANES_BYTES = LANE_BYTES * LANES;
/** A walk always takes LANES_BYTES, even if fewer are wanted. From this many on, that is still quicker than one lane. */
const MIN_BYTES = 2048;

// Working space.
/** For each byte value, the address of its column. */
const COLUMNS = SCRATCH;
/** The link that each byte of the text followed. */
const LINKS = COLUMNS + 1024;
/** One bit for each byte whose link has an output, and then a list of those bytes. */
const MARKS = SORTED;
const WITH_OUTPUT = SORTED + 1024;

// These types stand for constants, as in needle/prefilter.ts: a small automaton is spared the test for sparse nodes.
type AllDense = u8;
type SomeSparse = i8;

// The walk spells its choice between the two kinds of step out, since a function that makes a call would not be inlined.
function isSparse<Kind>(link: i32, denseEnd: i32): bool {
  return isSigned<Kind>() && link >= denseEnd;
}

function stepDense(columns: usize, link: i32, byte: usize): i32 {
  return load<i32>(load<usize>(columns + (byte << 2), COLUMNS) + (link & ~HAS_OUTPUT));
}

function linkAfter(index: i32): i32 {
  return load<i32>(base + (index << 2), LINKS);
}

/** Returns how many bytes had to be corrected. */
function walk<Kind>(set: usize, text: usize, start: i32): i32 {
  assertInText(text, LANES_BYTES);
  assertInScratch(base + LINKS, LANES_BYTES * 4);
  const columns = base;
  const denseEnd = entryAt(set, SET_DENSE_COUNT) << 2;
  let link0 = start,
    link1 = 0,
    link2 = 0,
    link3 = 0,
    link4 = 0,
    link5 = 0,
    link6 = 0,
    link7 = 0;
  for (let at = text, links = base; at < text + LANE_BYTES; at++, links += 4) {
    let byte: usize = load<u8>(at, LANE_BYTES * 0);
    link0 = isSparse<Kind>(link0, denseEnd) ? stepSparse(set, link0, byte) : stepDense(columns, link0, byte);
    store<i32>(links, link0, LINKS + LANE_BYTES * 0);
    byte = load<u8>(at, LANE_BYTES * 1);
    link1 = isSparse<Kind>(link1, denseEnd) ? stepSparse(set, link1, byte) : stepDense(columns, link1, byte);
    store<i32>(links, link1, LINKS + LANE_BYTES * 4);
    byte = load<u8>(at, LANE_BYTES * 2);
    link2 = isSparse<Kind>(link2, denseEnd) ? stepSparse(set, link2, byte) : stepDense(columns, link2, byte);
    store<i32>(links, link2, LINKS + LANE_BYTES * 8);
    byte = load<u8>(at, LANE_BYTES * 3);
    link3 = isSparse<Kind>(link3, denseEnd) ? stepSparse(set, link3, byte) : stepDense(columns, link3, byte);
    store<i32>(links, link3, LINKS + LANE_BYTES * 12);
    byte = load<u8>(at, LANE_BYTES * 4);
    link4 = isSparse<Kind>(link4, denseEnd) ? stepSparse(set, link4, byte) : stepDense(columns, link4, byte);
    store<i32>(links, link4, LINKS + LANE_BYTES * 16);
    byte = load<u8>(at, LANE_BYTES * 5);
    link5 = isSparse<Kind>(link5, denseEnd) ? stepSparse(set, link5, byte) : stepDense(columns, link5, byte);
    store<i32>(links, link5, LINKS + LANE_BYTES * 20);
    byte = load<u8>(at, LANE_BYTES * 6);
    link6 = isSparse<Kind>(link6, denseEnd) ? stepSparse(set, link6, byte) : stepDense(columns, link6, byte);
    store<i32>(links, link6, LINKS + LANE_BYTES * 24);
    byte = load<u8>(at, LANE_BYTES * 7);
    link7 = isSparse<Kind>(link7, denseEnd) ? stepSparse(set, link7, byte) : stepDense(columns, link7, byte);
    store<i32>(links, link7, LINKS + LANE_BYTES * 28);
  }
  let corrected = 0;
  for (let lane = LANE_BYTES; lane < LANES_BYTES; lane += LANE_BYTES) {
    let link = linkAfter(lane - 1);
    for (let index = lane; index < lane + LANE_BYTES; index++, corrected++) {
      const byte = load<u8>(text + index);
      link = isSparse<Kind>(link, denseEnd) ? stepSparse(set, link, byte) : stepDense(columns, link, byte);
      if (link === linkAfter(index)) break;
      store<i32>(base + (index << 2), link, LINKS);
    }
  }
  return corrected;
}

/** Lists the bytes of the walk whose links have an output, and returns their number. */
function listOutputs(size: i32): i32 {
  for (let links = base, mark = base; links < base + LANES_BYTES * 4; links += 64, mark += 2) {
    // Shifting that bit into the sign lets it survive the narrowing.
    const low = i16x8.narrow_i32x4_s(
      i32x4.shl(v128.load(links, LINKS), 31),
      i32x4.shl(v128.load(links, LINKS + 16), 31),
    );
    const high = i16x8.narrow_i32x4_s(
      i32x4.shl(v128.load(links, LINKS + 32), 31),
      i32x4.shl(v128.load(links, LINKS + 48), 31),
    );
    store<u16>(mark, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)), MARKS);
  }
  return <i32>(listMarks(base + MARKS, size, base + WITH_OUTPUT) - base - WITH_OUTPUT) >> 2;
}

/** Reports the outputs in the first `size` bytes of the walk. Returns how many bytes were dealt with before `maxHits` was reached. */
function report(set: usize, position: i32, size: i32): i32 {
  const count = listOutputs(size);
  const outputs = tableOf(set, SET_OUTPUT_AT);
  const lengths = tableOf(set, SET_LENGTHS_AT);
  const mayReplace = <i32>!isOverlapping();
  const maxHits = call.maxHits;
  let found = call.found;
  let lastStart = i32.MIN_VALUE;
  for (let hit = 0; hit < count; hit++) {
    const index = entryAt(base + WITH_OUTPUT, hit);
    const needle = entryAt(outputs, linkAfter(index) >> 2);
    const end = position + index + 1;
    const start = end - entryAt(lengths, needle);
    // A longer match often replaces the one just before. Doing that here, without a branch, spares the wrapper a slow one.
    found -= <i32>(start <= lastStart) & mayReplace;
    lastStart = start;
    assertInHits(base + HITS + (found << 3), 8);
    store<i32>(base + (found << 3), end, HITS);
    store<i32>(base + (found << 3), needle, HITS + 4);
    if (++found < maxHits) continue;
    call.found = found;
    return index + 1;
  }
  call.found = found;
  return size;
}

/** Walks text[from, to) from `call.state`, for as long as lanes pay. Returns where it stopped. */
export function walkInLanes(set: usize, text: usize, from: i32, to: i32): i32 {
  if (to - from < MIN_BYTES) return from;
  for (let byte = 0; byte < 256; byte++) store<usize>(base + (byte << 2), columnOf(set, byte), COLUMNS);
  const isAllDense = entryAt(set, SET_DENSE_COUNT) === entryAt(set, SET_NODE_COUNT);
  let link = call.state << 2;
  let position = from;
  // Within long partial matches every guess is wrong, and one lane does half the work.
  let corrected = 0;
  while (to - position >= MIN_BYTES && call.found < call.maxHits && corrected < LANES_BYTES / 2) {
    corrected = isAllDense ? walk<AllDense>(set, text + position, link) : walk<SomeSparse>(set, text + position, link);
    const walked = report(set, position, min(LANES_BYTES, to - position));
    link = linkAfter(walked - 1);
    position += walked;
  }
  call.state = link >> 2;
  return position;
}
