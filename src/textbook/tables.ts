import { optionsOf, wrongType, wrongValue } from '../common/checks';
import { assertNeedleSize } from '../common/limits';
import { type Bytes, type Sequence, toText } from '../common/text';
import { failureTable } from '../library';

export type Units = Uint8Array | Uint16Array;

/** The options of `nextTable` and `nextvalTable`. */
export interface TableOptions {
  /**
   * Whether places are counted from 0, so that the table starts with -1, or from 1, so that it starts with 0.
   * @defaultValue `0`
   */
  base?: 0 | 1;
}

export function unitsOf(text: Sequence): Units {
  return typeof text === 'string' ? new Uint16Array(text.length).map((_, index) => text.charCodeAt(index)) : text;
}

function tableOf(pattern: string | Bytes, nextval: boolean): Int32Array {
  const text = toText(pattern, 'pattern');
  assertNeedleSize(text.length, 'pattern', 'a table');
  return failureTable(unitsOf(text), nextval, 'auto');
}

function inBase(table: Int32Array, options: TableOptions | undefined): number[] {
  const { base = 0 } = optionsOf(options);
  if (base !== 0 && base !== 1) throw (typeof base === 'number' ? wrongValue : wrongType)('base', '0 or 1', base);
  return Array.from(table.subarray(0, -1), (entry) => entry + base);
}

/**
 * For each prefix of the pattern, the length of its longest proper prefix that is also its suffix.
 * @example partialMatchTable('abab'); // [0, 0, 1, 2]
 * @throws {TypeError} unless the pattern is a string or bytes.
 */
export function partialMatchTable(pattern: string | Bytes): number[] {
  return Array.from(tableOf(pattern, false).subarray(1));
}

/**
 * For each place in the pattern, the place to compare next after a mismatch there.
 * @example nextTable('abab'); // [-1, 0, 0, 1]
 * @throws {RangeError} unless `base` is 0 or 1.
 */
export function nextTable(pattern: string | Bytes, options?: TableOptions): number[] {
  return inBase(tableOf(pattern, false), options);
}

/**
 * As `nextTable`, but never a place that holds the unit that has just failed.
 * @example nextvalTable('abab'); // [-1, 0, -1, 0]
 * @throws {RangeError} unless `base` is 0 or 1.
 */
export function nextvalTable(pattern: string | Bytes, options?: TableOptions): number[] {
  return inBase(tableOf(pattern, true), options);
}
