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
import { entryAt } from '../../table';
import { AUTOMATON_LENGTHS, AUTOMATON_OUTPUTS, ROOT_LINK } from '../layout';
import { listMarks } from '../marks';
import { entryFor, lookUp, step } from './step';

const LANES = 8;
/** Not a power of two, so that the lanes do not compete for the same sets of the cache. */
const LANE_BYTES = 528;
const LANES_BYTES = LANE_BYTES * LANES;
/** A walk always takes LANES_BYTES, even if fewer are wanted. From this many on, that is still quicker than one lane. */
const MIN_BYTES = 2048;

// Working space.

/** The link that each byte of the text followed. */
const LINKS = SCRATCH;
/** One bit for each byte whose link has an output, and then a list of those bytes. */
const MARKS = SORTED;
const WITH_OUTPUT = SORTED + 1024;

function linkAfter(index: i32): i32 {
  return load<i32>(base + (index << 2), LINKS);
}

/** A lane that meets a step which the table lacks has the link 0 from there on. Asking for it here would slow every step. */
function walkKnownSteps(table: usize, text: usize, start: i32): void {
  assertInText(text, LANES_BYTES);
  assertInScratch(base + LINKS, LANES_BYTES * 4);
  let link0 = start,
    link1 = ROOT_LINK,
    link2 = ROOT_LINK,
    link3 = ROOT_LINK,
    link4 = ROOT_LINK,
    link5 = ROOT_LINK,
    link6 = ROOT_LINK,
    link7 = ROOT_LINK;
  for (let at = text, links = base; at < text + LANE_BYTES; at++, links += 4) {
    link0 = lookUp(table, link0, load<u8>(at, LANE_BYTES * 0));
    store<i32>(links, link0, LINKS + LANE_BYTES * 0);
    link1 = lookUp(table, link1, load<u8>(at, LANE_BYTES * 1));
    store<i32>(links, link1, LINKS + LANE_BYTES * 4);
    link2 = lookUp(table, link2, load<u8>(at, LANE_BYTES * 2));
    store<i32>(links, link2, LINKS + LANE_BYTES * 8);
    link3 = lookUp(table, link3, load<u8>(at, LANE_BYTES * 3));
    store<i32>(links, link3, LINKS + LANE_BYTES * 12);
    link4 = lookUp(table, link4, load<u8>(at, LANE_BYTES * 4));
    store<i32>(links, link4, LINKS + LANE_BYTES * 16);
    link5 = lookUp(table, link5, load<u8>(at, LANE_BYTES * 5));
    store<i32>(links, link5, LINKS + LANE_BYTES * 20);
    link6 = lookUp(table, link6, load<u8>(at, LANE_BYTES * 6));
    store<i32>(links, link6, LINKS + LANE_BYTES * 24);
    link7 = lookUp(table, link7, load<u8>(at, LANE_BYTES * 7));
    store<i32>(links, link7, LINKS + LANE_BYTES * 28);
  }
}

/** Walks the rest of each lane that has met such a step. */
function finishLanes(table: usize, text: usize, size: i32, start: i32): void {
  for (let lane = 0; lane < size; lane += LANE_BYTES) {
    const end = min(size, lane + LANE_BYTES);
    let index = end;
    while (index > lane && !linkAfter(index - 1)) index--;
    for (let link = index > lane ? linkAfter(index - 1) : lane ? ROOT_LINK : start; index < end; index++) {
      link = step(table, link, load<u8>(text + index));
      store<i32>(base + (index << 2), link, LINKS);
    }
  }
}

/** Returns how many bytes had to be corrected. */
function correctGuesses(table: usize, text: usize, size: i32): i32 {
  let corrected = 0;
  for (let lane = LANE_BYTES; lane < size; lane += LANE_BYTES) {
    let link = linkAfter(lane - 1);
    for (let index = lane; index < min(size, lane + LANE_BYTES); index++, corrected++) {
      link = step(table, link, load<u8>(text + index));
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
function report(table: usize, position: i32, size: i32): i32 {
  const count = listOutputs(size);
  const outputs = load<usize>(table, AUTOMATON_OUTPUTS);
  const lengths = load<usize>(table, AUTOMATON_LENGTHS);

  const mayReplace = <i32>!isOverlapping();
  const maxHits = call.maxHits;
  let found = call.found;
  let lastStart = i32.MIN_VALUE;
  for (let hit = 0; hit < count; hit++) {
    const index = entryAt(base + WITH_OUTPUT, hit);
    const needle = entryFor(outputs, linkAfter(index));
    const end = position + index + 1;
    const start = end - entryFor(lengths, linkAfter(index));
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
export function walkInLanes(table: usize, text: usize, from: i32, to: i32): i32 {
  let link = call.state;
  let position = from;
  // Within long partial matches every guess is wrong, and one lane does half the work.
  let corrected = 0;
  while (to - position >= MIN_BYTES && call.found < call.maxHits && corrected < LANES_BYTES / 2) {
    const size = min(LANES_BYTES, to - position);
    walkKnownSteps(table, text + position, link);
    finishLanes(table, text + position, size, link);
    corrected = correctGuesses(table, text + position, size);
    const walked = report(table, position, size);
    link = linkAfter(walked - 1);
    position += walked;
  }
  call.state = link;
  return position;
}
