import { commonPrefix } from './compare';
import { Needle } from './needle';
import { isAligned, isOverlapping, scan, storeHit } from './scan';
import { entryAt, nextvalOf } from './tables';

/** With nothing matched, KMP can leave state 0 for long only where the needle's first two bytes stand. */
function skipToOpening(text: usize, from: i32, to: i32, bytes: usize, length: i32): i32 {
  const second = min(length - 1, 1);
  const firstByte = v128.load8_splat(bytes);
  const secondByte = v128.load8_splat(bytes + second);
  let position = from;
  for (; position + 16 < to; position += 16) {
    const openings = i8x16.bitmask(
      v128.and(
        i8x16.eq(v128.load(text + position), firstByte),
        i8x16.eq(v128.load(text + position + second), secondByte),
      ),
    );
    if (openings) return position + ctz(openings);
  }
  return position;
}

/**
 * Knuth-Morris-Pratt over text[from, to), from and to `scan.state`. Returns where it stopped: `to`, or the end of
 * the hit that used up the room.
 *
 * Hostile text is periodic, and on periodic text the automaton only goes round a cycle. So each time it falls back
 * by some period, the text is compared with itself at that distance and the whole run is crossed 16 bytes at a time.
 */
export function kmp(needle: Needle, text: usize, from: i32, to: i32): i32 {
  const table = nextvalOf(needle);
  const bytes = needle.bytes;
  const length = needle.length;
  const border = entryAt(table, length);
  const room = scan.room;
  let found = scan.found;
  let state = scan.state;
  let position = from;

  while (position < to && found < room) {
    if (state === 0) position = skipToOpening(text, position, to, bytes, length);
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
    if (isOverlapping() && found < room && position - period >= from) {
      const lastStep = position + commonPrefix(text + position, text + position - period, to - position) - period;
      while (position <= lastStep && found < room) {
        position += period;
        if (isAligned(position - length)) storeHit(found++, position);
      }
    }
  }
  scan.found = found;
  scan.state = state;
  return position;
}
