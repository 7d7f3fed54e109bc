import { assertInFolded, assertInText } from '../bounds';
import { call } from '../call';
import { base } from '../env';
import { FOLDED } from '../layout';

/**
 * Copies the text's [from, to) to the same positions at FOLDED, with each letter in `trie` in its canonical case.
 * Returns `to`, or the start of a letter that `to` may have cut.
 *
 * The trie is over encoded bytes, so one loop serves every encoding. A node is 256 words: 0 for no letter, the index
 * of the next node, or minus the index of a word to XOR into the letter's bytes.
 */
export function fold(trie: usize, step: i32, from: i32, to: i32): i32 {
  const text = call.text;
  assertInText(text + from, to - from + 15);
  assertInFolded(base + FOLDED + from, to - from + 15);
  for (let position = from; position < to; position += 16)
    v128.store(base + position, v128.load(text + position), FOLDED);

  let position = from + ((from - call.anchor) & (step - 1));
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
      store<i32>(base + position, load<i32>(text + position) ^ load<i32>(trie - (link << 2)), FOLDED);
      position = next;
    }
  }
  return to;
}
