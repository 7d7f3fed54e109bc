// A prefilter for many needles. It samples the text at a fixed stride, and hashes a gram (a run of a few bytes) at each
// sample. Every needle is long enough to lie under a sample wherever it starts. The table says, for each hash, at which
// of the starts near the sample some needle would put that gram there.

import { assertInSorted, assertInText } from '../bounds';
import { entryAt } from '../table';
import { hash } from './hash';
import {
  FILTER_FIRST_SAMPLE,
  FILTER_GRAM_MASK,
  FILTER_GRAMS_AT,
  FILTER_MIXER,
  FILTER_STRIDE,
  GRAM_BITS,
} from './layout';

/** The stride is one less than the sizes of the two types together. That makes it a constant, which is much quicker. */
function markByGramsAs<Some, More>(filter: usize, text: usize, size: i32, marks: usize): void {
  const stride = sizeof<Some>() + sizeof<More>() - 1;
  const table = filter + entryAt(filter, FILTER_GRAMS_AT);
  const mask = load<u64>(filter, FILTER_GRAM_MASK);
  const mixer = load<u64>(filter, FILTER_MIXER);
  const first = text + entryAt(filter, FILTER_FIRST_SAMPLE);
  const stop = first + size;
  // Eight samples stand for 8 × stride positions, and so for `stride` bytes of marks.
  for (let at = first, mark = marks; at < stop; at += stride * 8, mark += stride) {
    assertInText(at, <i32>stride * 7 + 8);
    assertInSorted(mark, 4);
    let bits = <u32>load<u8>(table + hash(load<u64>(at, stride * 7), mask, mixer, 64 - GRAM_BITS));
    bits = (bits << (<u32>stride)) + load<u8>(table + hash(load<u64>(at, stride * 6), mask, mixer, 64 - GRAM_BITS));
    bits = (bits << (<u32>stride)) + load<u8>(table + hash(load<u64>(at, stride * 5), mask, mixer, 64 - GRAM_BITS));
    bits = (bits << (<u32>stride)) + load<u8>(table + hash(load<u64>(at, stride * 4), mask, mixer, 64 - GRAM_BITS));
    bits = (bits << (<u32>stride)) + load<u8>(table + hash(load<u64>(at, stride * 3), mask, mixer, 64 - GRAM_BITS));
    bits = (bits << (<u32>stride)) + load<u8>(table + hash(load<u64>(at, stride * 2), mask, mixer, 64 - GRAM_BITS));
    bits = (bits << (<u32>stride)) + load<u8>(table + hash(load<u64>(at, stride * 1), mask, mixer, 64 - GRAM_BITS));
    bits = (bits << (<u32>stride)) + load<u8>(table + hash(load<u64>(at, stride * 0), mask, mixer, 64 - GRAM_BITS));
    store<u32>(mark, bits);
  }
}

/** Writes to `marks` one bit for each of `size` positions, and some more, which is set where a needle may start. */
export function markByGrams(filter: usize, text: usize, size: i32, marks: usize): void {
  const stride = entryAt(filter, FILTER_STRIDE);
  if (stride === 1) markByGramsAs<u8, u8>(filter, text, size, marks);
  else if (stride === 2) markByGramsAs<u16, u8>(filter, text, size, marks);
  else if (stride === 3) markByGramsAs<u16, u16>(filter, text, size, marks);
  else markByGramsAs<u32, u8>(filter, text, size, marks);
}
