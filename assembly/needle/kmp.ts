import { assertInText } from '../bounds';
import { call, isAligned, isOverlapping, storeHit } from '../call';
import { entryAt } from '../table';
import { commonPrefix } from '../text/compare';
import { Needle } from './needle';
import { nextvalOf } from './tables';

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
