import { FOLDED } from './layout';
import { Needle } from './needle';
import { scan } from './scan';

/**
 * Copies the text's [from, to) to the same positions at FOLDED, with each letter in `trie` in its canonical case.
 * Returns `to`, or the start of a letter that `to` may have cut.
 *
 * The trie is over encoded bytes, so one loop serves every encoding. A node is 256 words: 0 for no letter, the index
 * of the next node, or minus the index of a word to XOR into the letter's bytes.
 */
export function fold(trie: usize, step: i32, from: i32, to: i32): i32 {
  const text = scan.text;
  for (let position = from; position < to; position += 16) v128.store(position, v128.load(text + position), FOLDED);

  let position = from + ((from - scan.anchor) & (step - 1));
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
      store<i32>(position, load<i32>(text + position) ^ load<i32>(trie - (link << 2)), FOLDED);
      position = next;
    }
  }
  return to;
}

/** Whether the needle stands at `start` once the text there is folded. */
export function matchesWhenFolded(needle: Needle, start: i32): bool {
  const text = scan.text + start;
  const trie = needle.foldTrie;
  let position = 0;
  while (position < needle.length) {
    let next = position;
    let link = 0;
    do link = load<i32>(trie + ((link + load<u8>(text + next++)) << 2));
    while (link > 0);
    const size = link ? next - position : min(needle.foldStep, needle.length - position);
    const folded = load<i32>(text + position) ^ (link ? load<i32>(trie - (link << 2)) : 0);
    if ((folded ^ load<i32>(needle.bytes + position)) << (32 - size * 8)) return false;
    position += size;
  }
  return position === needle.length;
}
