// The needles of a set, laid end to end. As separate objects, millions of them would fill the heap, and take far longer
// to encode.

import { wrongType } from '../common/checks';
import { type Encoding, isAscii, unitBytesOf, utf8Length } from '../common/encoding';
import { createHeldText, type HeldText } from '../common/held-text';
import {
  assertNeedleSize,
  assertSetCount,
  assertSetSize,
  MAX_BYTES_PER_UNIT,
  MAX_NEEDLE_BYTES,
  MAX_SET_BYTES,
} from '../common/limits';
import { NO_BYTES, ownCopyOf, type Sequence, toText } from '../common/text';

/** An iterator's strings are joined whenever there are this many, so that they can be collected as it goes. */
const STRINGS_PER_JOIN = 8192;

function doubled(bounds: Uint32Array): Uint32Array {
  const larger = new Uint32Array(bounds.length * 2);
  larger.set(bounds);
  return larger;
}

export class NeedleList {
  readonly length: number;
  /** The needles that are strings, joined. Needle i is strings[stringBounds[i], stringBounds[i + 1]), unless that is empty. */
  readonly strings: string;
  readonly stringBounds: Uint32Array;
  /** Whether every needle is a string of ASCII. */
  readonly isAscii: boolean;
  /** The same for those that are bytes. There are no bounds if there are no such needles. */
  private readonly bytes: Uint8Array;
  private readonly byteBounds: Uint32Array | undefined;
  private readonly longest: number;

  /** Checks and copies a user's needles. */
  constructor(needles: unknown) {
    const isList =
      typeof needles === 'object' && needles !== null && Symbol.iterator in needles && !ArrayBuffer.isView(needles);
    if (!isList) throw wrongType('needles', 'an iterable of strings or bytes', needles);
    const expected = Array.isArray(needles) ? needles.length : 15;
    assertSetCount(expected, expected);
    const stringsPerJoin = Array.isArray(needles) ? Infinity : STRINGS_PER_JOIN;
    const joined: string[] = [];
    // Growing a long array would leave several copies of it to the garbage collector.
    const strings: string[] = new Array(Math.min(expected, stringsPerJoin));
    let stringCount = 0;
    let stringBounds: Uint32Array = new Uint32Array(expected + 1);
    let bytes: HeldText | undefined;
    let byteBounds: Uint32Array | undefined;
    let count = 0;
    let units = 0;
    let longest = 0;
    for (const needle of needles as Iterable<unknown>) {
      const text =
        typeof needle === 'string' || needle instanceof Uint8Array ? needle : toText(needle, `needles[${count}]`);
      const { length } = text;
      if (length === 0) throw new RangeError(`needles[${count}] must not be empty`);
      if (length > MAX_NEEDLE_BYTES) assertNeedleSize(length, `needles[${count}]`, 'compileSet');
      units += length;
      longest = Math.max(longest, length);
      assertSetSize(units);
      assertSetCount(++count, units);
      if (count === stringBounds.length) {
        stringBounds = doubled(stringBounds);
        byteBounds &&= doubled(byteBounds);
      }
      if (typeof text !== 'string') {
        bytes ??= createHeldText(NO_BYTES);
        bytes.append(text, 0, length);
        byteBounds ??= new Uint32Array(stringBounds.length);
      } else {
        strings[stringCount++] = text;
        if (stringCount === stringsPerJoin) {
          joined.push(strings.join(''));
          stringCount = 0;
        }
      }
      stringBounds[count] = units - (bytes?.length ?? 0);
      if (byteBounds) byteBounds[count] = units - stringBounds[count];
    }
    strings.length = stringCount;
    // Joining one string gives it back, and it may be a slice that keeps a far longer one alive.
    const last = strings.length === 1 ? (ownCopyOf(strings[0]) as string) : strings.join('');
    this.length = count;
    this.longest = longest;
    this.strings = joined.length === 0 ? last : [...joined, last].join('');
    this.stringBounds = count === expected ? stringBounds : stringBounds.slice(0, count + 1);
    this.bytes = bytes ? (ownCopyOf(bytes.take(bytes.length)) as Uint8Array) : NO_BYTES;
    this.byteBounds = byteBounds;
    this.isAscii = !byteBounds && isAscii(this.strings);
  }

  get isAllStrings(): boolean {
    return !this.byteBounds;
  }

  at(index: number): Sequence | undefined {
    const { stringBounds, byteBounds } = this;
    if (index >= this.length) return undefined;
    return byteBounds && byteBounds[index] < byteBounds[index + 1]
      ? this.bytes.subarray(byteBounds[index], byteBounds[index + 1])
      : this.strings.slice(stringBounds[index], stringBounds[index + 1]);
  }

  *[Symbol.iterator](): IterableIterator<Sequence> {
    for (let index = 0; index < this.length; index++) yield this.at(index) as Sequence;
  }

  /** Whether any needle has this ASCII character in it, or as bytes, its code. */
  holds(character: string): boolean {
    return this.strings.includes(character) || this.bytes.includes(character.charCodeAt(0));
  }

  /** Checks the size of the needles once encoded. Only text that could be over a limit is measured. */
  assertFits(encoding: Encoding): void {
    const { strings, stringBounds } = this;
    const sizeOf = (from: number, to: number): number =>
      encoding === 'utf8' && !this.isAscii ? utf8Length(strings, from, to) : (to - from) * unitBytesOf(encoding);
    if (strings.length * MAX_BYTES_PER_UNIT + this.bytes.length > MAX_SET_BYTES)
      assertSetSize(sizeOf(0, strings.length) + this.bytes.length);
    for (let index = 0; index < this.length && this.longest * MAX_BYTES_PER_UNIT > MAX_NEEDLE_BYTES; index++) {
      assertNeedleSize(sizeOf(stringBounds[index], stringBounds[index + 1]), `needles[${index}]`, 'compileSet');
    }
  }
}
