// Brings letters to one case, for `ignoreCase`: a stretch of text for a needle, and more quickly a whole window for a set.
import { assertInRecased, assertInText } from '../bounds';
import { call } from '../call';
import { base } from '../env';
import { RECASED } from '../layout';
import { RECASE_LATIN1, RECASE_UTF8, RECASE_UTF16 } from '../set/layout';
import { entryAt } from '../table';

/**
 * Copies the text's [from, to) to the same positions at RECASED, with each letter in `trie` in its canonical case.
 * Returns `to`, or the start of a letter that `to` may have cut.
 *
 * The trie is over encoded bytes, so one loop serves every encoding. A node is 256 words: 0 for no letter, the index
 * of the next node, or minus the index of a word to XOR into the letter's bytes.
 */
export function recase(trie: usize, step: i32, from: i32, to: i32): i32 {
  const text = call.text;
  assertInText(text + from, to - from + 15);
  assertInRecased(base + RECASED + from, to - from + 15);
  for (let position = from; position < to; position += 16)
    v128.store(base + position, v128.load(text + position), RECASED);

  let position = from + ((from - call.alignedAt) & (step - 1));
  while (position < to) {
    let next = position;
    let link = 0;
    do {
      if (next === to) return position;
      link = load<i32>(trie + ((link + load<u8>(text + next++)) << 2));
    } while (link > 0);
    if (link === 0) {
      position += step;
    } else {
      store<i32>(base + position, load<i32>(text + position) ^ load<i32>(trie - (link << 2)), RECASED);
      position = next;
    }
  }
  return to;
}

/** Whether each byte lies in the range of this length from `first`. */
function isInRange(bytes: v128, first: u8, length: u8): v128 {
  // Moving the range to the bottom of the signed numbers lets one comparison test both of its ends.
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(<i8>(0x80 - first))), i8x16.splat(<i8>(0x80 + length)));
}

function recaseBytewise(size: i32, isLatin1: bool): void {
  const text = call.text;
  const recased = base + RECASED;
  const caseBit = i8x16.splat(0x20);
  for (let position = 0; position < size; position += 16) {
    assertInRecased(recased + position, 16);
    const bytes = v128.load(text + position);
    let isCapital = isInRange(bytes, 0x41, 26);
    // The capitals of Latin-1 run from À to Þ, with the multiplication sign among them.
    if (isLatin1) isCapital = v128.or(isCapital, v128.andnot(isInRange(bytes, 0xc0, 31), isInRange(bytes, 0xd7, 1)));
    v128.store(recased + position, v128.or(bytes, v128.and(isCapital, caseBit)));
  }
}

/** Recases the letter of three or four bytes that may start at `position`. Returns false if `size` may have cut it. */
function recaseLongLetter(trie: usize, position: i32, size: i32, secondLink: i32): bool {
  let link = secondLink;
  for (let next = position + 2; link > 0; next++) {
    if (next === size) return false;
    link = entryAt(trie, link + load<u8>(call.text + next));
  }
  const target = base + RECASED + position;
  assertInRecased(target, 4);
  if (link) store<i32>(target, load<i32>(target) ^ entryAt(trie, -link));
  return true;
}

/** ASCII is recased a vector at a time, so only the bytes that begin a longer character are looked up in the trie. */
function recaseUtf8(trie: usize, size: i32): i32 {
  const text = call.text;
  const recased = base + RECASED;
  recaseBytewise(size, false);
  for (let group = 0; group < size; group += 32) {
    assertInText(text + group, 32);
    const first = v128.load(text + group);
    const second = v128.load(text + group, 16);
    // Such a byte has its two top bits set, and doubling it moves the second of those to the top.
    let leads = i8x16.bitmask(v128.and(first, i8x16.add(first, first)));
    leads |= i8x16.bitmask(v128.and(second, i8x16.add(second, second))) << 16;
    for (; leads; leads &= leads - 1) {
      const position = group + ctz(leads);
      if (position >= size) break;
      const firstLink = entryAt(trie, load<u8>(text + position));
      if (!firstLink) continue;
      if (position + 1 === size) return position;
      const link = entryAt(trie, firstLink + load<u8>(text + position, 1));
      // A character that is no letter has the link 0, and word 0 of the trie is 0 too, so it needs no branch of its own.
      if (link <= 0) store<u16>(recased + position, load<u16>(recased + position) ^ <u16>entryAt(trie, -link));
      else if (!recaseLongLetter(trie, position, size, link)) return position;
    }
  }
  return size;
}

/** It does not branch on whether a unit is a letter, which would be mispredicted at every word. */
function recaseUtf16(trie: usize, size: i32): i32 {
  const recased = base + RECASED;
  assertInRecased(recased, size);
  memory.copy(recased, call.text, size);
  for (let position = call.alignedAt & 1; position < size; position += 2) {
    const unit = <i32>load<u16>(recased + position);
    const firstLink = entryAt(trie, unit & 0xff);
    if (position + 1 === size) return firstLink ? position : size;
    const link = select<i32>(entryAt(trie, firstLink + (unit >> 8)), 0, firstLink);
    if (link <= 0) store<u16>(recased + position, unit ^ select<i32>(entryAt(trie, -link), 0, link));
    else if (!recaseLongLetter(trie, position, size, link)) return position;
  }
  return size;
}

/** Copies the text to RECASED, with its letters in one case. Returns `size`, or the start of a letter that it may have cut. */
export function recaseWindow(mode: i32, trie: usize, size: i32): i32 {
  if (mode === RECASE_UTF8) return recaseUtf8(trie, size);
  if (mode === RECASE_UTF16) return recaseUtf16(trie, size);
  recaseBytewise(size, mode === RECASE_LATIN1);
  return size;
}
