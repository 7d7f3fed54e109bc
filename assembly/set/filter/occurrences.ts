// The filter finds occurrences tier by tier, and by their anchors, so they come out of order. This gathers and sorts them.
//
// An occurrence is 64 bits that sort as results are ordered: its position, then the longer first, then the first listed. The
// position is its start; or with `overlapping`, its end.

import { assertInOccurrences } from '../../bounds';
import { base } from '../../env';
import { HIT_SLOTS, HITS, OCCURRENCES, SCRATCH } from '../../layout';

export const MAX_OCCURRENCES = HIT_SLOTS / 2;

const POSITION_SHIFT = 40;
const LENGTH_SHIFT = 24;
/** A position has up to twice this many bits. */
const DIGIT_BITS = 10;
/** Up to this many are sorted by insertion alone. */
const FEW = 48;

export let occurrenceCount = 0;
let isInOrder = true;
let lastPosition = 0;

export function clearOccurrences(): void {
  occurrenceCount = 0;
  isInOrder = true;
  lastPosition = 0;
}

export function addOccurrence(position: i32, length: i32, needle: i32): void {
  const at = base + OCCURRENCES + (occurrenceCount++ << 3);
  assertInOccurrences(at, 8);
  store<u64>(at, ((<u64>position) << POSITION_SHIFT) | ((<u64>(0xffff - length)) << LENGTH_SHIFT) | needle);
  isInOrder = isInOrder && position >= lastPosition;
  lastPosition = position;
}

export function occurrenceAt(index: i32): u64 {
  return load<u64>(base + (index << 3), OCCURRENCES);
}

export function positionOf(occurrence: u64): i32 {
  return <i32>(occurrence >> POSITION_SHIFT);
}

export function lengthOf(occurrence: u64): i32 {
  return 0xffff - (<i32>(occurrence >> LENGTH_SHIFT) & 0xffff);
}

export function needleOf(occurrence: u64): i32 {
  return <i32>occurrence & ((1 << LENGTH_SHIFT) - 1);
}

/** One pass of a radix sort. */
function distribute(source: usize, target: usize, shift: u64): void {
  const places = base + SCRATCH;
  const end = source + (occurrenceCount << 3);
  memory.fill(places, 0, 4 << DIGIT_BITS);
  for (let at = source; at < end; at += 8) {
    const place = places + ((<i32>(load<u64>(at) >> shift) & ((1 << DIGIT_BITS) - 1)) << 2);
    store<i32>(place, load<i32>(place) + 8);
  }
  for (let place = places, next = target; place < places + (4 << DIGIT_BITS); place += 4) {
    const size = load<i32>(place);
    store<usize>(place, next);
    next += size;
  }
  for (let at = source; at < end; at += 8) {
    const place = places + ((<i32>(load<u64>(at) >> shift) & ((1 << DIGIT_BITS) - 1)) << 2);
    store<u64>(load<usize>(place), load<u64>(at));
    store<usize>(place, load<usize>(place) + 8);
  }
}

/** Returns how many moves it took to order those at the same position, which only the budget bounds. */
export function sortOccurrences(): i32 {
  const first = base + OCCURRENCES;
  if (!isInOrder && occurrenceCount > FEW) {
    distribute(first, base + HITS, POSITION_SHIFT);
    distribute(base + HITS, first, POSITION_SHIFT + DIGIT_BITS);
  }
  let moves = 0;
  for (let next = first + 8; next < first + (occurrenceCount << 3); next += 8) {
    const occurrence = load<u64>(next);
    let at = next;
    for (; at > first && load<u64>(at - 8) > occurrence; at -= 8, moves++) store<u64>(at, load<u64>(at - 8));
    store<u64>(at, occurrence);
  }
  return moves;
}
