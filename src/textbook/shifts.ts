// The tables by which Boyer-Moore and Sunday's algorithm shift the pattern.

import type { Units } from './tables';

/** Where each unit last stands in the pattern: the table of the bad-character rule, and of Sunday's. */
export function lastPlaces(pattern: Units): Map<number, number> {
  const places = new Map<number, number>();
  pattern.forEach((unit, place) => {
    places.set(unit, place);
  });
  return places;
}

/**
 * For a mismatch at each place, the least shift that agrees with the suffix matched after it and does not bring the
 * same unit to the mismatch again.
 */
export function goodSuffixShifts(pattern: Units): number[] {
  const { length } = pattern;
  const shifts: number[] = new Array(length).fill(0);
  // KMP's table, mirrored: where the longest border of the suffix from each place begins.
  const borderStarts: number[] = new Array(length + 1);
  let border = length + 1;
  borderStarts[length] = border;

  // The suffix occurs again, after a different unit: exactly where a border cannot be extended.
  for (let start = length; start > 0; start--) {
    while (border <= length && pattern[start - 1] !== pattern[border - 1]) {
      shifts[border - 1] ||= border - start;
      border = borderStarts[border];
    }
    borderStarts[start - 1] = --border;
  }
  // Otherwise only a prefix of the pattern can lie over the end of the suffix: the longest that fits.
  for (let place = 0; place < length; place++) {
    if (place === border) border = borderStarts[border];
    shifts[place] ||= border;
  }
  return shifts;
}
