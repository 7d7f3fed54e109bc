import { assertInSorted } from '../bounds';

/**
 * Writes the position of each bit that is set among the first `size` at `marks`, and returns the list's end. It writes a
 * few more than there are, because looping once for each would mispredict in nearly every word.
 */
export function listMarks(marks: usize, size: i32, list: usize): usize {
  const lastWord = marks + ((size >> 6) << 3);
  store<u64>(lastWord, load<u64>(lastWord) & (((<u64>1) << (size & 63)) - 1));
  let end = list;
  for (let word = marks, position = 0; word <= lastWord; word += 8, position += 64) {
    let bits = load<u64>(word);
    let slot = end;
    end += (<usize>popcnt(bits)) << 2;
    do {
      assertInSorted(slot, 12);
      store<i32>(slot, position + <i32>ctz(bits));
      bits &= bits - 1;
      store<i32>(slot, position + <i32>ctz(bits), 4);
      bits &= bits - 1;
      store<i32>(slot, position + <i32>ctz(bits), 8);
      bits &= bits - 1;
      slot += 12;
    } while (bits);
  }
  return end;
}
