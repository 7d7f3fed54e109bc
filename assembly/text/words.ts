// The rule of `wholeWord`, as src/scan/select/word-boundaries.ts has it. The core sees only one window, and finds no word
// character outside it. So a boundary near the window's edge may be none, and the wrapper checks again; but a place that
// this calls inside a word always is.

import { assertInText, assertInWordBits } from '../bounds';
import { base, classifyCharacter } from '../env';
import {
  FORMAT,
  KINDS,
  MARK,
  MAX_LOOKED_PAST,
  NARROWED,
  NOT_WORD,
  UTF8,
  UTF16BE,
  UTF16LE,
  WORD,
  WORD_BITS,
} from '../layout';

const NO_CHARACTER = -1;

let text: usize = 0;
let size: i32 = 0;
let encoding: i32 = 0;
/** In bytes, of the character that was last decoded. */
let characterSize: i32 = 0;

/** Says which text the functions below read. */
export function readWordsIn(start: usize, length: i32, itsEncoding: i32): void {
  text = start;
  size = length;
  encoding = itsEncoding;
}

function kindOf(codePoint: i32): i32 {
  if (<u32>codePoint > 0xffff) return codePoint < 0 ? NOT_WORD : classifyCharacter(codePoint);
  let kind = <i32>load<u8>(base + codePoint, KINDS);
  if (!kind) {
    kind = classifyCharacter(codePoint);
    store<u8>(base + codePoint, kind, KINDS);
  }
  return kind;
}

function unitAt(position: i32): i32 {
  const unit = <i32>load<u16>(text + position);
  return encoding === UTF16LE ? unit : ((unit & 0xff) << 8) | (unit >> 8);
}

function utf16At(position: i32): i32 {
  characterSize = 2;
  if (position + 2 > size) return NO_CHARACTER;
  const first = unitAt(position);
  if ((first & 0xf800) !== 0xd800) return first;
  if (first >= 0xdc00 || position + 4 > size || (unitAt(position + 2) & 0xfc00) !== 0xdc00) return NO_CHARACTER;
  characterSize = 4;
  return 0x10000 + ((first & 0x3ff) << 10) + (unitAt(position + 2) & 0x3ff);
}

function utf8At(position: i32, lead: i32): i32 {
  const length = <i32>clz(~(lead << 24));
  if (length < 2 || length > 4 || position + length > size) return NO_CHARACTER;
  let codePoint = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const byte = <i32>load<u8>(text + position + index);
    if ((byte & 0xc0) !== 0x80) return NO_CHARACTER;
    codePoint = (codePoint << 6) | (byte & 0x3f);
  }
  const least = length === 2 ? 0x80 : length === 3 ? 0x800 : 0x10000;
  if (codePoint < least || codePoint > 0x10ffff) return NO_CHARACTER;
  characterSize = length;
  return codePoint;
}

function characterAt(position: i32): i32 {
  if (encoding >= UTF16LE) return utf16At(position);
  characterSize = 1;
  if (position >= size) return NO_CHARACTER;
  const byte = <i32>load<u8>(text + position);
  if (byte < 0x80) return byte;
  if (encoding === UTF8) return utf8At(position, byte);
  return byte === 0xff && encoding === NARROWED ? NO_CHARACTER : byte;
}

function characterBefore(position: i32): i32 {
  let start = position - (encoding >= UTF16LE ? 2 : 1);
  if (start < 0) return NO_CHARACTER;
  if (encoding >= UTF16LE) start -= start >= 2 && (unitAt(start) & 0xfc00) === 0xdc00 ? 2 : 0;
  else if (encoding === UTF8) while (start > max(0, position - 4) && (load<u8>(text + start) & 0xc0) === 0x80) start--;
  const codePoint = characterAt(start);
  return start + characterSize === position ? codePoint : NO_CHARACTER;
}

export function isInsideWord(position: i32): bool {
  let kind = FORMAT;
  for (let at = position, passed = 0; kind === FORMAT && passed <= MAX_LOOKED_PAST; passed++) {
    kind = kindOf(characterAt(at));
    at += characterSize;
  }
  if (kind !== WORD && kind !== MARK) return false;
  kind = MARK;
  for (let at = position, passed = 0; (kind === MARK || kind === FORMAT) && passed <= MAX_LOOKED_PAST; passed++) {
    kind = kindOf(characterBefore(at));
    at -= characterSize;
  }
  return kind === WORD;
}

/** The size of the run of word characters at the text's start; or 0 if it ends in what may be the first part of one more. */
export function firstWordSize(): i32 {
  for (let position = 0; position < size; position += characterSize) {
    const codePoint = characterAt(position);
    if (kindOf(codePoint) !== WORD) return codePoint === NO_CHARACTER ? 0 : position;
  }
  return size;
}

function isAsciiWordCharacter(bytes: v128): v128 {
  const isLetter = i8x16.lt_u(i8x16.sub(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x61)), i8x16.splat(26));
  const isDigit = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(10));
  return v128.or(v128.or(isLetter, isDigit), i8x16.eq(bytes, i8x16.splat(0x5f)));
}

/** The kind of the character at a position, if that has two bytes and has been met before; otherwise 0. It makes no call. */
function knownKindOfPair(position: i32, itsEncoding: i32): i32 {
  const pair = <i32>load<u16>(text + position);
  const isUtf8 = itsEncoding === UTF8;
  const codePoint = isUtf8 ? ((pair & 0x1f) << 6) | ((pair >> 8) & 0x3f) : pair;
  const isValid = isUtf8 ? (pair & 0xc0e0) === 0x80c0 && codePoint >= 0x80 : (pair & 0xf800) !== 0xd800;
  return isValid ? load<u8>(base + codePoint, KINDS) : 0;
}

/** Sets a bit at WORD_BITS for each byte of a word character. ASCII is done by vectors, and the rest one by one. */
export function markWords(): void {
  const isWide = encoding >= UTF16LE;
  const hasPairs = encoding === UTF8 || encoding === UTF16LE;
  // The bits of a character that runs on into the next 16 bytes.
  let carried = 0;
  for (let position = 0; position < size; position += 16) {
    assertInText(text + position, 16);
    assertInWordBits(base + WORD_BITS + (position >> 3), 2);
    let bytes = v128.load(text + position);
    let others = i8x16.bitmask(bytes);
    if (isWide) {
      if (encoding === UTF16BE) bytes = v128.or(i16x8.shl(bytes, 8), i16x8.shr_u(bytes, 8));
      // Each unit becomes two bytes alike: itself if it is ASCII, and otherwise 0x80.
      const narrowed = i16x8.min_u(bytes, i16x8.splat(0x80));
      bytes = v128.or(narrowed, i16x8.shl(narrowed, 8));
      others = i8x16.bitmask(bytes) & 0x5555;
    } else if (encoding === UTF8) {
      // Only a byte with its two top bits set begins a character, and doubling it moves the second of those to the top.
      others &= i8x16.bitmask(i8x16.add(bytes, bytes));
    }
    let bits = i8x16.bitmask(isAsciiWordCharacter(bytes)) | carried;
    // Greek, Cyrillic and the like take this quicker loop.
    for (; others && hasPairs && position + 16 < size; others &= others - 1) {
      const kind = knownKindOfPair(position + ctz(others), encoding);
      if (!kind) break;
      bits |= (<i32>(kind === WORD) * 3) << ctz(others);
    }
    for (; others; others &= others - 1) {
      const offset = ctz(others);
      const isWord = kindOf(characterAt(position + offset)) === WORD;
      bits |= select<i32>((1 << characterSize) - 1, 0, isWord) << offset;
    }
    store<u16>(base + (position >> 3), bits, WORD_BITS);
    carried = bits >> 16;
  }
  // Whatever lies past the text is no word. A unit that the end has cut in half is not either.
  const end = isWide ? size & ~1 : size;
  const last = base + WORD_BITS + (end >> 3);
  assertInWordBits(last, 24);
  store<u64>(last, load<u8>(last) & ((1 << (end & 7)) - 1));
  v128.store(last, i8x16.splat(0), 8);
}
