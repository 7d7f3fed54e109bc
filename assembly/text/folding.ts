// The quick loop of `createFolding`. It folds text into UTF-8 by a table that the wrapper fills as characters are met, and
// stops at any that the table lacks. src/folding/stage.ts deals with those.
//
// Each kind of text has a small loop of its own, which takes its state from the variables below and puts it back. In one
// large loop V8 runs out of registers.
import { base } from '../env';
import {
  BARRIER,
  ENTRY_JOINS_WORDS,
  ENTRY_KNOWN,
  ENTRY_LENGTH_SHIFT,
  ENTRY_SPACE_SHIFT,
  LATIN1,
  ORIGIN_SHIFT,
  OUT_CONSUMED,
  OUT_STATE,
  USUAL_ASCII,
  UTF8,
  UTF16LE,
} from '../layout';

/** What an entry has above its first byte, if that is all that it folds to, and it has no flag. */
const ONE_PLAIN_BYTE = (1 << ENTRY_LENGTH_SHIFT) | ENTRY_KNOWN;
const BARRIER_ENTRY = BARRIER | ONE_PLAIN_BYTE;
/** Where vectors stop, from this few to this many units are folded one by one before they are tried again. */
const MIN_STRETCH = 2;
const MAX_STRETCH = 128;

let table: usize = 0;
/** The addresses of the next unit to read, and of the next byte to write. */
let source: usize = 0;
let target: usize = 0;
/** The origin of the byte at an address lies at four times that address, plus this. */
let originsBias: usize = 0;
/** The origin of the next unit without its size, and the size of one unit. */
let origin = 0;
let unitSize = 0;
/** The entry of the last character that was kept, and all entries so far. */
let previous = 0;
let allEntries = 0;

/** What most foldings make of ASCII: small letters of capitals, and a space of a tab or a line feed. */
function usualFoldOf(codes: v128): v128 {
  const capitals = i8x16.lt_u(i8x16.sub(codes, i8x16.splat(0x41)), i8x16.splat(26));
  return i8x16.max_u(v128.or(codes, v128.and(capitals, i8x16.splat(0x20))), i8x16.splat(0x20));
}

/** Sets the lanes whose character is not in the bitmap. That has a byte for the low four bits, and a bit for the high four. */
function lanesOutside(bitmap: v128, codes: v128): v128 {
  const fourBits = i8x16.splat(15);
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const bit = i8x16.swizzle(bits, v128.and(i16x8.shr_u(codes, 4), fourBits));
  return i8x16.eq(v128.and(i8x16.swizzle(bitmap, v128.and(codes, fourBits)), bit), i8x16.splat(0));
}

export function learnEntry(entries: usize, code: i32, entry: i32): void {
  store<i32>(entries + (code << 2), entry);
  const usual = i8x16.extract_lane_u(usualFoldOf(i8x16.splat(<i8>code)), 0) | ONE_PLAIN_BYTE;
  if (code === 0 || code >= 0x80 || (entry & ~(1 << ENTRY_SPACE_SHIFT)) !== usual) return;
  const place = entries + USUAL_ASCII + (code & 15);
  store<u8>(place, <i32>load<u8>(place) | (1 << (code >> 4)));
}

function isOnePlainByte(entry: i32): bool {
  return (entry & ~0xff) === ONE_PLAIN_BYTE;
}

/** Whether a word's low two bytes are a two-byte sequence of UTF-8. */
function isTwoByteSequence(word: i32): bool {
  return (word & 0xc0e0) === 0x80c0;
}

/** The code point of such a sequence. It is below 0x80 if the sequence is overlong, and so not valid. */
function twoByteCodeOf(word: i32): i32 {
  return ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
}

/** Folds by vectors up to a character that does not give one byte. The byte `space` is not written twice running. */
function foldVectors(end: usize, encoding: i32, space: i32): void {
  const isWide = encoding >= UTF16LE;
  const usualAscii = v128.load(table + USUAL_ASCII);
  const bias = originsBias;
  const unitStep = unitSize << ORIGIN_SHIFT;
  const fourUnits = i32x4.splat(unitStep * 4);
  const firstFour = i32x4.add(i32x4.splat(unitSize), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(unitStep)));
  let from = origin;
  let followsSpace = previous >> ENTRY_SPACE_SHIFT;
  let out = target;
  let at = source;
  // With its test at the top, V8 would make every constant vector again in each round.
  do {
    let codes = v128.load(at);
    // A unit from 0x8000 up becomes 0, which the bitmap leaves out, and any other beyond ASCII a byte from 0x80 up.
    if (isWide) codes = i8x16.narrow_i16x8_u(codes, v128.load(at, 16));
    const folded = inline.always(usualFoldOf(codes));
    let missing = i8x16.bitmask(inline.always(lanesOutside(usualAscii, codes)));
    const spaces = i8x16.bitmask(i8x16.eq(folded, i8x16.splat(<i8>space))) & ~missing;
    const afterSpaces = (spaces << 1) | followsSpace;
    const repeats = spaces & afterSpaces;
    v128.store(out, folded);
    // A letter such as é is filled in, since leaving this loop for it would take several times as long.
    for (; missing; missing &= missing - 1) {
      const lane = ctz(missing);
      const code = isWide ? <i32>load<u16>(at + (lane << 1)) : <i32>load<u8>(at + lane);
      const entry = load<i32>(table + (code << 2));
      if (!isOnePlainByte(entry) || (encoding === UTF8 && code >= 0x80)) break;
      store<u8>(out + lane, entry);
    }
    const stops = missing | repeats;
    const place = (out << 2) + bias;
    let origins = i32x4.add(i32x4.splat(from), firstFour);
    v128.store(place, origins);
    origins = i32x4.add(origins, fourUnits);
    v128.store(place, origins, 16);
    origins = i32x4.add(origins, fourUnits);
    v128.store(place, origins, 32);
    v128.store(place, i32x4.add(origins, fourUnits), 48);
    const left = <i32>(end - at) >> <i32>isWide;
    // The usual case has a branch of its own, so that the next vector need not wait to learn where it begins.
    if ((stops | (left < 16 ? 1 : 0)) === 0) {
      at += 16 << (<i32>isWide);
      from += unitStep << 4;
      out += 16;
      followsSpace = spaces >> 15;
      continue;
    }
    const kept = min(ctz(stops), left);
    const taken = min(kept + ctz(~(repeats >> kept)), left);
    at += taken << (<i32>isWide);
    from += taken * unitStep;
    out += kept;
    followsSpace = (afterSpaces >> taken) & 1;
    if (taken > kept) continue;
    // The same for UTF-8, where the letter has two bytes, so that the next vector must begin after it.
    if (encoding !== UTF8 || at + 2 > end) break;
    const word = load<i32>(at);
    if (!inline.always(isTwoByteSequence(word))) break;
    const code = inline.always(twoByteCodeOf(word));
    const entry = load<i32>(table + (code << 2));
    if (code < 0x80 || !isOnePlainByte(entry)) break;
    store<u8>(out, entry);
    store<i32>((out++ << 2) + bias, from | 2);
    at += 2;
    from += unitStep * 2;
    followsSpace = 0;
  } while (at < end);
  origin = from;
  previous = followsSpace << ENTRY_SPACE_SHIFT;
  source = at;
  target = out;
}

/** All of the entry is stored, and its length says how much of it counts. So dropping or growing takes no branch. */
function write(out: usize, bias: usize, entry: i32, before: i32, from: i32): usize {
  store<i32>(out, entry);
  v128.store((out << 2) + bias, i32x4.splat(from));
  return out + ((entry >> ENTRY_LENGTH_SHIFT) & 3) - ((entry & before) >> ENTRY_SPACE_SHIFT);
}

function lastKept(entry: i32, before: i32): i32 {
  return select(entry, before, entry & (3 << ENTRY_LENGTH_SHIFT));
}

/** Folds the UTF-16LE before `stop`, or up to a unit that the table lacks. */
function foldUnits(stop: usize): void {
  const entries = table;
  const bias = originsBias;
  const step = unitSize << ORIGIN_SHIFT;
  let from = origin | unitSize;
  let before = previous;
  let all = allEntries;
  let out = target;
  let at = source;
  for (; at < stop; at += 2) {
    const entry = load<i32>(entries + ((<usize>load<u16>(at)) << 2));
    if (entry === 0) break;
    out = inline.always(write(out, bias, entry, before, from));
    before = inline.always(lastKept(entry, before));
    all |= entry;
    from += step;
  }
  origin = from - unitSize;
  previous = before;
  allEntries = all;
  source = at;
  target = out;
}

/** The same for the characters that begin before `stop` and end by `end`. Bytes below `leastLead` stand for themselves. */
function foldBytes(stop: usize, end: usize, leastLead: i32): void {
  const entries = table;
  const bias = originsBias;
  let from = origin;
  let before = previous;
  let all = allEntries;
  let out = target;
  let at = source;
  while (at < stop) {
    let entry = <i32>load<u8>(at);
    let size = 1;
    if (entry < leastLead) entry = load<i32>(entries + (entry << 2));
    else {
      const word = load<i32>(at);
      if (inline.always(isTwoByteSequence(word))) {
        size = 2;
        entry = inline.always(twoByteCodeOf(word));
        if (entry < 0x80) break;
        entry = load<i32>(entries + (entry << 2));
      } else if ((word & 0xc0c0f0) === 0x8080e0) {
        size = 3;
        entry = ((word & 0x0f) << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f);
        if (entry < 0x800) break;
        entry = load<i32>(entries + (entry << 2));
      } else if ((word & 0xc0f8) === 0x80f0 || at + 3 > end) break;
      else entry = BARRIER_ENTRY;
      if (at + size > end) break;
    }
    if (entry === 0) break;
    out = inline.always(write(out, bias, entry, before, from | size));
    before = inline.always(lastKept(entry, before));
    all |= entry;
    from += size << ORIGIN_SHIFT;
    at += size;
  }
  origin = from;
  previous = before;
  allEntries = all;
  source = at;
  target = out;
}

/** Turns UTF-16BE into UTF-16LE. It may change some bytes after the end too. */
export function swapBytes(start: usize, size: i32): void {
  for (let at = start; at < start + size; at += 16)
    v128.store(at, v128.or(i16x8.shl(v128.load(at), 8), i16x8.shr_u(v128.load(at), 8)));
}

/**
 * Folds text[from, to), in bytes, and appends it to the `length` bytes at `bytes`. Each gets its origin, in units of
 * `1 << shift` bytes. Returns the new length. OUT_CONSUMED says where it stopped, and OUT_STATE whether any character has
 * ENTRY_JOINS_WORDS.
 */
export function foldText(
  entries: usize,
  text: usize,
  from: i32,
  to: i32,
  encoding: i32,
  shift: i32,
  bytes: usize,
  origins: usize,
  length: i32,
  space: i32,
  followsSpace: i32,
): i32 {
  const isWide = encoding >= UTF16LE;
  const end = text + (isWide ? from + ((to - from) & ~1) : to);
  table = entries;
  source = text + from;
  target = bytes + length;
  originsBias = origins - (bytes << 2);
  origin = (from >> shift) << ORIGIN_SHIFT;
  unitSize = (isWide ? 2 : 1) >> shift;
  previous = followsSpace << ENTRY_SPACE_SHIFT;
  allEntries = 0;
  // The stretches grow while vectors are of no use, as in text of another script.
  for (let stretch: usize = MIN_STRETCH; source < end; ) {
    const tried = source;
    foldVectors(end, encoding, space);
    stretch = source - tried < 12 ? min(stretch * 4, MAX_STRETCH) : MIN_STRETCH;
    const stop = min(end, source + (isWide ? stretch * 2 : stretch));
    if (isWide) foldUnits(stop);
    else foldBytes(stop, end, encoding === LATIN1 ? 0x100 : 0x80);
    if (source < stop) break;
  }
  store<i32>(base + OUT_CONSUMED, <i32>(source - text));
  store<i32>(base + OUT_STATE, allEntries & ENTRY_JOINS_WORDS);
  return <i32>(target - bytes);
}
