import { declareText } from '../bounds';
import { base } from '../env';
import { OUT_FIRST_LINE_FEED, OUT_LAST_LINE_FEED } from '../layout';
import { countUnits, equalBits } from './count';

function findLineFeedsAs<Unit>(text: usize, size: i32, lineFeed: Unit): i32 {
  let first = 0;
  while (first < size && !equalBits<Unit>(text, first, size, lineFeed)) first += 16;
  if (first >= size) return 0;
  let last = (size - 1) & ~15;
  while (!equalBits<Unit>(text, last, size, lineFeed)) last -= 16;
  store<i32>(base + OUT_FIRST_LINE_FEED, first + ctz(equalBits<Unit>(text, first, size, lineFeed)));
  store<i32>(
    base + OUT_LAST_LINE_FEED,
    last + 32 - clz(equalBits<Unit>(text, last, size, lineFeed)) - <i32>sizeof<Unit>(),
  );
  return countUnits<Unit>(text, first, size, lineFeed);
}

/**
 * Counts the line feeds in a text, and stores where the first and the last are. `lineFeed` is the unit as it reads from
 * little-endian memory, and `size` is a whole number of units.
 */
export function findLineFeeds(text: usize, size: i32, lineFeed: i32, unitBytes: i32): i32 {
  declareText(text, size);
  if (unitBytes === 1) return findLineFeedsAs<u8>(text, size, <u8>lineFeed);
  return findLineFeedsAs<u16>(text, size, <u16>lineFeed);
}
