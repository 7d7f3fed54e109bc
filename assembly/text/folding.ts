// The quick loop of `createFolding`. It folds text into UTF-8 by a table that the wrapper fills as characters are met, and
// stops at any that the table lacks. src/folding/stage.ts deals with those.
import { base } from '../env';
import {
  ASCII_FOLDS,
  BARRIER,
  ENTRY_JOINS_WORDS,
  ENTRY_KNOWN,
  ENTRY_LENGTH_SHIFT,
  ORIGIN_SHIFT,
  OUT_CONSUMED,
  OUT_STATE,
  UTF8,
  UTF16BE,
  UTF16LE,
} from '../layout';

const BARRIER_ENTRY = BARRIER | (1 << ENTRY_LENGTH_SHIFT) | ENTRY_KNOWN;

function unitsAt(address: usize, isBigEndian: bool): v128 {
  const units = v128.load(address);
  return i16x8.min_u(isBigEndian ? v128.or(i16x8.shl(units, 8), i16x8.shr_u(units, 8)) : units, i16x8.splat(0xff));
}

/** What 32 of the ASCII characters, from `first` on, fold to. Any other character gives 0. */
function lookUp(table: usize, text: v128, first: i32): v128 {
  const low = i8x16.swizzle(v128.load(table + first, ASCII_FOLDS), i8x16.sub(text, i8x16.splat(<i8>first)));
  const high = i8x16.swizzle(
    v128.load(table + first, ASCII_FOLDS + 16),
    i8x16.sub(text, i8x16.splat(<i8>(first + 16))),
  );
  return v128.or(low, high);
}

/**
 * Folds source[from, to), in bytes, and appends it to the `length` bytes at `target`. Each gets its origin, in units of
 * `1 << shift` bytes. The byte `space` is not written twice running. Returns the new length; OUT_CONSUMED says where it
 * stopped, and OUT_STATE whether any character has ENTRY_JOINS_WORDS.
 */
export function foldText(
  table: usize,
  source: usize,
  from: i32,
  to: i32,
  encoding: i32,
  shift: i32,
  target: usize,
  origins: usize,
  length: i32,
  space: i32,
  followsSpace: i32,
): i32 {
  const wide = <i32>(encoding >= UTF16LE);
  const isBigEndian = encoding === UTF16BE;
  const notAscii = <u64>(!wide ? 0x8080 : isBigEndian ? 0x80ff : 0xff80) * 0x0001000100010001;
  const asciiSize = (1 << wide) >> shift;
  const firstFour = i32x4.add(
    i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(asciiSize << ORIGIN_SHIFT)),
    i32x4.splat(asciiSize),
  );
  const nextFour = i32x4.splat((asciiSize * 4) << ORIGIN_SHIFT);
  let allEntries = 0;
  let at = from;
  while (at < to) {
    if ((load<u64>(source + at) & notAscii) === 0) {
      const text = wide
        ? i8x16.narrow_i16x8_u(unitsAt(source + at, isBigEndian), unitsAt(source + at + 16, isBigEndian))
        : v128.load(source + at);
      const folded = v128.or(
        v128.or(lookUp(table, text, 0), lookUp(table, text, 32)),
        v128.or(lookUp(table, text, 64), lookUp(table, text, 96)),
      );
      v128.store(target + length, folded);
      let four = i32x4.add(i32x4.splat((at >> shift) << ORIGIN_SHIFT), firstFour);
      const place = origins + (length << 2);
      v128.store(place, four);
      four = i32x4.add(four, nextFour);
      v128.store(place, four, 16);
      four = i32x4.add(four, nextFour);
      v128.store(place, four, 32);
      v128.store(place, i32x4.add(four, nextFour), 48);
      const spaces = i8x16.bitmask(i8x16.eq(folded, i8x16.splat(<i8>space)));
      const afterSpaces = (spaces << 1) | followsSpace;
      const stops = i8x16.bitmask(i8x16.eq(folded, i8x16.splat(0))) | (spaces & afterSpaces);
      if (stops === 0 && at + (16 << wide) <= to) {
        at += 16 << wide;
        length += 16;
        followsSpace = spaces >> 15;
        continue;
      }
      const count = min(ctz(stops), (to - at) >> wide);
      at += count << wide;
      length += count;
      followsSpace = (afterSpaces >> count) & 1;
    }

    const word = load<i32>(source + at);
    let code = word & 0xff;
    let size = 1;
    if (wide) {
      code = isBigEndian ? (code << 8) | ((word >> 8) & 0xff) : word & 0xffff;
      size = 2;
    } else if (encoding === UTF8 && code >= 0x80) {
      if (code >= 0xf0 && code <= 0xf4) break;
      size = code < 0xe0 ? 2 : 3;
      if (size === 2)
        code = (word & 0xc0e0) === 0x80c0 && code >= 0xc2 ? ((code & 0x1f) << 6) | ((word >> 8) & 0x3f) : -1;
      else {
        code = ((code & 0x0f) << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f);
        if ((word & 0xc0c0f0) !== 0x8080e0 || code < 0x800) code = -1;
      }
    }
    if (at + size > to) break;
    let entry = BARRIER_ENTRY;
    if (code < 0) size = 1;
    else entry = load<i32>(table + (code << 2));
    if (entry === 0) break;
    // All of the entry is stored, and the length says how much of it counts. So dropping or growing takes no branch.
    store<i32>(target + length, entry);
    v128.store(origins + (length << 2), i32x4.splat(((at >> shift) << ORIGIN_SHIFT) | (size >> shift)));
    const count = (entry >> ENTRY_LENGTH_SHIFT) & 3;
    const isSpace = <i32>((entry & 0xff) === space);
    length += count - (isSpace & followsSpace);
    followsSpace = isSpace | (followsSpace & <i32>(count === 0));
    allEntries |= entry;
    at += size;
  }
  store<i32>(base + OUT_CONSUMED, at);
  store<i32>(base + OUT_STATE, allEntries & ENTRY_JOINS_WORDS);
  return length;
}
