// Copies text without its escape sequences, for `skipAnsi`. src/folding/escapes.ts says what those are, and does the same in
// JavaScript.
import { base } from '../env';
import { HITS, MAX_ESCAPE_UNITS, OUT_CONSUMED, OUT_STATE, RECASED, UTF16BE, UTF16LE } from '../layout';

const ESC = 0x1b;
const BEL = 0x07;
const LINE_FEED = 0x0a;
const LEFT_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const RIGHT_BRACKET = 0x5d;

/** The unit at an address, or -1 from `stop` on. */
function unitAt(at: usize, stop: usize, encoding: i32): i32 {
  if (at >= stop) return -1;
  if (encoding < UTF16LE) return load<u8>(at);
  return encoding === UTF16LE ? load<u16>(at) : bswap<u16>(load<u16>(at));
}

/** The address of the last unit of the sequence at `start`; or `start` if that begins none; or `stop` if it has not ended by there. */
function lastUnitOf(start: usize, stop: usize, encoding: i32): usize {
  const step: usize = encoding < UTF16LE ? 1 : 2;
  let at = start + step;
  let unit = inline.always(unitAt(at, stop, encoding));
  if (unit === RIGHT_BRACKET) {
    while (unit >= 0 && unit !== BEL && unit !== ESC && unit !== LINE_FEED) {
      at += step;
      unit = unitAt(at, stop, encoding);
    }
    if (unit !== ESC) return unit === LINE_FEED ? start : at;
    return at + step === stop || unitAt(at + step, stop, encoding) === BACKSLASH ? at + step : start;
  }
  const leastFinal = unit === LEFT_BRACKET ? 0x40 : 0x30;
  // A control sequence has parameters, from 0x30 to 0x3f. Then any sequence may have intermediates, from 0x20 to 0x2f.
  if (unit === LEFT_BRACKET) {
    do {
      at += step;
      unit = inline.always(unitAt(at, stop, encoding));
    } while (unit >> 4 === 3);
  }
  while (unit >> 4 === 2) {
    at += step;
    unit = unitAt(at, stop, encoding);
  }
  return unit < 0 || (unit >= leastFinal && unit < 0x7f) ? at : start;
}

/**
 * Writes the text at RECASED, and returns its size. At HITS it lists the gaps, each as its place in that text and the sum of all
 * gaps so far, in units of `1 << shift` bytes. OUT_STATE is the length of that list. It stops before a sequence that may go on
 * after the end, and OUT_CONSUMED says where.
 */
export function stripEscapes(text: usize, size: i32, encoding: i32, shift: i32): i32 {
  const step: usize = encoding < UTF16LE ? 1 : 2;
  const escapes = encoding < UTF16LE ? i8x16.splat(<i8>ESC) : i16x8.splat(<i16>(encoding === UTF16BE ? ESC << 8 : ESC));
  const end = text + size;
  const output = base + RECASED;
  let gap = base + HITS;
  let out = output;
  let at = text;
  while (at < end) {
    const units = v128.load(at);
    const found = i8x16.bitmask(encoding < UTF16LE ? i8x16.eq(units, escapes) : i16x8.eq(units, escapes));
    v128.store(out, units);
    // The usual case has a branch of its own, so that the next vector need not wait to learn where it begins.
    if (found === 0 && at + 16 < end) {
      at += 16;
      out += 16;
      continue;
    }
    const plain = min<usize>(ctz(found), end - at);
    at += plain;
    out += plain;
    if (at === end) break;
    const limit = at + (MAX_ESCAPE_UNITS << shift);
    const last = inline.always(lastUnitOf(at, min(end, limit), encoding));
    if (last === end && end < limit) break;
    if (last === at || last === limit) {
      at += step;
      out += step;
      continue;
    }
    at = last + step;
    store<i32>(gap, <i32>(out - output) >> shift);
    store<i32>(gap, <i32>(at - text - (out - output)) >> shift, 4);
    gap += 8;
  }
  store<i32>(base + OUT_CONSUMED, <i32>(at - text));
  store<i32>(base + OUT_STATE, <i32>(gap - base - HITS) >> 2);
  return <i32>(out - output);
}
