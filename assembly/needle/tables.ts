// Builds the failure tables of Knuth-Morris-Pratt.

import { entryAt } from '../table';
import { Needle } from './needle';

function unitAt(pattern: usize, index: i32, unitBytes: i32): i32 {
  return unitBytes === 1 ? <i32>load<u8>(pattern + index) : <i32>load<u16>(pattern + (index << 1));
}

/**
 * Writes length + 1 entries: -1, then for each prefix the length of its longest border (a proper prefix that is also a
 * suffix). Leave off the last entry, and that is the next table. Leave off the first, and it is the partial-match table.
 */
export function buildNext(pattern: usize, length: i32, unitBytes: i32, table: usize): void {
  let border = -1;
  store<i32>(table, border);
  for (let index = 0; index < length; index++) {
    const unit = unitAt(pattern, index, unitBytes);
    while (border >= 0 && unitAt(pattern, border, unitBytes) !== unit) border = entryAt(table, border);
    store<i32>(table + (index << 2), ++border, 4);
  }
}

/** Turns next into nextval: a fallback to the unit that has just failed would fail again, so it is skipped. */
export function refineToNextval(pattern: usize, length: i32, unitBytes: i32, table: usize): void {
  for (let index = 1; index < length; index++) {
    const border = entryAt(table, index);
    if (unitAt(pattern, border, unitBytes) === unitAt(pattern, index, unitBytes)) {
      store<i32>(table + (index << 2), entryAt(table, border));
    }
  }
}

export function nextvalOf(needle: Needle): usize {
  if (!needle.hasTable) {
    buildNext(needle.bytes, needle.length, 1, needle.table);
    refineToNextval(needle.bytes, needle.length, 1, needle.table);
    needle.hasTable = true;
  }
  return needle.table;
}
