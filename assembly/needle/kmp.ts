// Knuth-Morris-Pratt: its failure tables, and its search.

import { assertInText } from '../bounds';
import { call, isAligned, isOverlapping, storeHit } from '../call';
import { entryAt } from '../table';
import { commonPrefix } from '../text/compare';
import { Needle } from './needle';

function unitAt(pattern: usize, index: i32, unitBytes: i32): i32 {
  return unitBytes === 1 ? <i32>load<u8>(pattern + index) : <i32>load<u16>(pattern + (index << 1));
}

/**
 * Writes length + 1 entries: -1, then for each prefix the length of its longest border (a proper prefix that is also a
 * suffix). Leave off the last entry, and that is the next table. Leave off the first, and it is the partial-match table.
 */
export function buildNext(pattern: usize, length: i32, unitBytes: i32, table: usize): void {
  let border = -1;
  store<i32>(table, border);
  for (let index = 0; index < length; index++) {
    const unit = unitAt(pattern, index, unitBytes);
    while (border >= 0 && unitAt(pattern, border, unitBytes) !== unit) border = entryAt(table, border);
    store<i32>(table + (index << 2), ++border, 4);
  }
}

/** Turns next into nextval: a fallback to the unit that has just failed would fail again, so it is skipped. */
export function refineToNextval(pattern: usize, length: i32, unitBytes: i32, table: usize): void {
  for (let index = 1; index < length; index++) {
    const border = entryAt(table, index);
    if (unitAt(pattern, border, unitBytes) === unitAt(pattern, index, unitBytes)) {
      store<i32>(table + (index << 2), entryAt(table, border));
    }
  }
}

export function nextvalOf(needle: Needle): usize {
  if (!needle.hasTable) {
    buildNext(needle.bytes, needle.length, 1, needle.table);
    refineToNextval(needle.bytes, needle.length, 1, needle.table);
    needle.hasTable = true;
  }
  return needle.table;
}

/** Skips to the next place where the needle's first two bytes occur. No match can start before it. */
function skipToFirstPair(text: usize, from: i32, to: i32, bytes: usize, length: i32): i32 {
  const second = min(length - 1, 1);
  const firstByte = v128.load8_splat(bytes);
  const secondByte = v128.load8_splat(bytes + second);
  let position = from;
  for (; position + 16 < to; position += 16) {
    assertInText(text + position, 16 + second);
    const pairs = i8x16.bitmask(
      v128.and(
        i8x16.eq(v128.load(text + position), firstByte),
        i8x16.eq(v128.load(text + position + second), secondByte),
      ),
    );
    if (pairs) return position + ctz(pairs);
  }
  return position;
}

/**
 * Runs Knuth-Morris-Pratt over text[from, to), starting in `call.state` and leaving the final state there. Returns
 * where it stopped: `to`, or the end of the last hit that `maxHits` allows.
 *
 * KMP runs only where the prefilter fails, which is mostly on text that repeats with a short period. On such text the
 * state goes round the same cycle again and again. So after a fallback, the text is compared with itself one period
 * back, 16 bytes at a time, and the state at the end of the repetition is computed instead of stepped to.
 */
export function kmp(needle: Needle, text: usize, from: i32, to: i32): i32 {
  const table = nextvalOf(needle);
  const bytes = needle.bytes;
  const length = needle.length;
  const border = entryAt(table, length);
  const maxHits = call.maxHits;
  let found = call.found;
  let state = call.state;
  let position = from;

  while (position < to && found < maxHits) {
    if (state === 0) position = skipToFirstPair(text, position, to, bytes, length);
    assertInText(text + position, 1);
    const byte = load<u8>(text + position);

    if (byte !== load<u8>(bytes + state)) {
      let fallback = entryAt(table, state);
      while (fallback >= 0 && load<u8>(bytes + fallback) !== byte) fallback = entryAt(table, fallback);
      const period = state - fallback;
      let run = 1;
      if (fallback >= period && position - period >= from) {
        run = commonPrefix(text + position, text + position - period, to - position);
      }
      state = fallback + (run <= period ? run : 1 + ((run - 1) % period));
      position += run;
      continue;
    }

    const run = commonPrefix(text + position, bytes + state, min(to - position, length - state));
    position += run;
    state += run;
    if (state < length) continue;

    state = border;
    if (isAligned(position - length)) {
      storeHit(found++, position);
      if (!isOverlapping()) state = 0;
    }
    const period = length - border;
    if (isOverlapping() && found < maxHits && position - period >= from) {
      const lastStep = position + commonPrefix(text + position, text + position - period, to - position) - period;
      while (position <= lastStep && found < maxHits) {
        position += period;
        if (isAligned(position - length)) storeHit(found++, position);
      }
    }
  }
  call.found = found;
  call.state = state;
  return position;
}
