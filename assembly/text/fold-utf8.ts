import { assertInFolded, assertInText } from '../bounds';
import { call } from '../call';
import { base } from '../env';
import { FOLDED } from '../layout';
import { entryAt } from '../table';

/** Folds the letter of three or four bytes that may start at `position`. Returns false if `size` may have cut it. */
function foldLongLetter(trie: usize, position: i32, size: i32, secondLink: i32): bool {
  let link = secondLink;
  for (let next = position + 2; link > 0; next++) {
    if (next === size) return false;
    link = entryAt(trie, link + load<u8>(call.text + next));
  }
  const target = base + FOLDED + position;
  assertInFolded(target, 4);
  if (link) store<i32>(target, load<i32>(target) ^ entryAt(trie, -link));
  return true;
}

/**
 * Does what `fold` does, for a whole window of UTF-8, and several times as fast. ASCII is folded a vector at a time, so
 * only the bytes that begin a longer character are looked up in the trie.
 */
export function foldUtf8(trie: usize, size: i32): i32 {
  const text = call.text;
  const folded = base + FOLDED;
  for (let position = 0; position < size; position += 16) {
    assertInFolded(folded + position, 16);
    const bytes = v128.load(text + position);
    const isCapital = v128.and(i8x16.gt_s(bytes, i8x16.splat(0x40)), i8x16.lt_s(bytes, i8x16.splat(0x5b)));
    v128.store(folded + position, v128.or(bytes, v128.and(isCapital, i8x16.splat(0x20))));
  }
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
      if (link <= 0) store<u16>(folded + position, load<u16>(folded + position) ^ <u16>entryAt(trie, -link));
      else if (!foldLongLetter(trie, position, size, link)) return position;
    }
  }
  return size;
}
