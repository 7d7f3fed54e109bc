import { assertInText } from '../bounds';
import { call } from '../call';
import { Needle } from './needle';

/** Whether the needle occurs at `start` once the text there is folded. */
export function matchesWhenFolded(needle: Needle, start: i32): bool {
  const text = call.text + start;
  const trie = needle.foldTrie;
  let position = 0;
  while (position < needle.length) {
    let next = position;
    let link = 0;
    do link = load<i32>(trie + ((link + load<u8>(text + next++)) << 2));
    while (link > 0);
    const size = link ? next - position : min(needle.foldStep, needle.length - position);
    assertInText(text + position, 4);
    const folded = load<i32>(text + position) ^ (link ? load<i32>(trie - (link << 2)) : 0);
    if ((folded ^ load<i32>(needle.bytes + position)) << (32 - size * 8)) return false;
    position += size;
  }
  return position === needle.length;
}
