import { assertInText } from '../bounds';

/** The number of leading bytes, `limit` at most, that are equal at the two addresses. */
export function commonPrefixAnywhere(left: usize, right: usize, limit: i32): i32 {
  let length = 0;
  do {
    const unequal = i8x16.bitmask(i8x16.eq(v128.load(left + length), v128.load(right + length))) ^ 0xffff;
    if (unequal) {
      length += ctz(unequal);
      break;
    }
    length += 16;
  } while (length < limit);
  return min(length, limit);
}

/** The same, where the left address lies in the text. */
export function commonPrefix(left: usize, right: usize, limit: i32): i32 {
  const length = commonPrefixAnywhere(left, right, limit);
  assertInText(left, length + 16);
  return length;
}

/** As commonPrefix, but blind to the bits set in the bytes at `ignored`. */
export function commonPrefixIgnoring(left: usize, right: usize, ignored: usize, limit: i32): i32 {
  let length = 0;
  do {
    assertInText(left + length, 16);
    const difference = v128.xor(v128.load(left + length), v128.load(right + length));
    const relevant = v128.andnot(difference, v128.load(ignored + length));
    const unequal = i8x16.bitmask(i8x16.eq(relevant, i8x16.splat(0))) ^ 0xffff;
    if (unequal) {
      length += ctz(unequal);
      break;
    }
    length += 16;
  } while (length < limit);
  return min(length, limit);
}
