// Counts the occurrences of one byte or UTF-16 unit, such as the line feed, without listing them. The type argument Unit is
// u8 or u16.
import { assertInText, declareText } from '../bounds';
import { base } from '../env';
import { OUT_FIRST_LINE_FEED, OUT_LAST_LINE_FEED } from '../layout';

/** A byte can count up to 255, and each round adds up to 4 to it. */
const ROUNDS_PER_SUM = 63;

export function sumOfLanes(counts: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(counts);
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

/** One bit for each byte of the units at `position` that equal the wanted one and lie before `size`. */
function equalBits<Unit>(text: usize, position: i32, size: i32, unit: Unit): i32 {
  const wanted = v128.splat<Unit>(unit);
  assertInText(text + position, 16);
  return i8x16.bitmask(v128.eq<Unit>(v128.load(text + position), wanted)) & ((1 << min(size - position, 16)) - 1);
}

function countUnits<Unit>(text: usize, from: i32, size: i32, unit: Unit): i32 {
  const wanted = v128.splat<Unit>(unit);
  let bytes = 0;
  let position = from;
  while (position + 64 <= size) {
    const stop = min(size - 63, position + ROUNDS_PER_SUM * 64);
    let counts = i8x16.splat(0);
    for (; position < stop; position += 64) {
      const at = text + position;
      assertInText(at, 64);
      const first = i8x16.add(v128.eq<Unit>(v128.load(at), wanted), v128.eq<Unit>(v128.load(at, 16), wanted));
      const second = i8x16.add(v128.eq<Unit>(v128.load(at, 32), wanted), v128.eq<Unit>(v128.load(at, 48), wanted));
      counts = i8x16.sub(counts, i8x16.add(first, second));
    }
    bytes += sumOfLanes(i16x8.extadd_pairwise_i8x16_u(counts));
  }
  for (; position < size; position += 16) bytes += popcnt(equalBits<Unit>(text, position, size, unit));
  return bytes / <i32>sizeof<Unit>();
}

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
