// The needles of a set, laid end to end. As separate objects, millions of them would fill the heap, and take far longer
// to encode.

import { isList, wrongType } from '../common/checks';
import { type Encoding, encodedLength, isAscii } from '../common/encoding';
import { createHeldText } from '../common/held-text';
import { assertNeedleSize, assertSetSize, MAX_BYTES_PER_UNIT, MAX_NEEDLE_BYTES, MAX_SET_BYTES } from '../common/limits';
import { NO_BYTES, ownCopyOf, type Sequence, toText } from '../common/text';

/** An iterator's strings are joined whenever there are this many, so that they can be collected as it goes. */
const STRINGS_PER_JOIN = 8192;

function doubled(bounds: Uint32Array): Uint32Array {
  const larger = new Uint32Array(bounds.length * 2);
  larger.set(bounds);
  return larger;
}

/** What a NeedleList holds, and the length of its longest needle. */
interface Joined {
  readonly strings: string;
  readonly stringBounds: Uint32Array;
  readonly bytes: Uint8Array;
  readonly byteBounds: Uint32Array | undefined;
  readonly longest: number;
}

/** `total` includes this needle. */
function checkLength(length: number, index: number, total: number): void {
  if (length === 0) throw new RangeError(`needles[${index}] must not be empty`);
  if (length > MAX_NEEDLE_BYTES) assertNeedleSize(length, `needles[${index}]`, 'compileSet');
  assertSetSize(index + 1, total, 'compileSet');
}

/** Joining one string gives it back, and it may be a slice that keeps a far longer one alive. */
function joinStrings(strings: readonly string[]): string {
  return strings.length === 1 ? (ownCopyOf(strings[0]) as string) : strings.join('');
}

/** The usual list, an array of strings, is joined as it stands, which makes no garbage. Undefined for any other array. */
function joinArray(needles: readonly unknown[]): Joined | undefined {
  assertSetSize(needles.length, needles.length, 'compileSet');
  const stringBounds = new Uint32Array(needles.length + 1);
  let longest = 0;
  for (let index = 0; index < needles.length; index++) {
    const needle = needles[index];
    if (typeof needle !== 'string') return undefined;
    const total = stringBounds[index] + needle.length;
    checkLength(needle.length, index, total);
    stringBounds[index + 1] = total;
    longest = Math.max(longest, needle.length);
  }
  return { strings: joinStrings(needles as string[]), stringBounds, bytes: NO_BYTES, byteBounds: undefined, longest };
}

function joinIterable(needles: Iterable<unknown>): Joined {
  const joined: string[] = [];
  const strings: string[] = [];
  const bytes = createHeldText(NO_BYTES);
  let stringBounds: Uint32Array = new Uint32Array(16);
  let byteBounds: Uint32Array | undefined;
  let count = 0;
  let total = 0;
  let longest = 0;
  for (const needle of needles) {
    const text =
      typeof needle === 'string' || needle instanceof Uint8Array ? needle : toText(needle, `needles[${count}]`);
    total += text.length;
    checkLength(text.length, count, total);
    longest = Math.max(longest, text.length);
    if (++count === stringBounds.length) {
      stringBounds = doubled(stringBounds);
      byteBounds &&= doubled(byteBounds);
    }
    if (typeof text !== 'string') {
      bytes.append(text, 0, text.length);
      byteBounds ??= new Uint32Array(stringBounds.length);
    } else if (strings.push(text) === STRINGS_PER_JOIN) {
      joined.push(joinStrings(strings.splice(0)));
    }
    stringBounds[count] = total - bytes.length;
    if (byteBounds) byteBounds[count] = bytes.length;
  }
  return {
    strings: [...joined, joinStrings(strings)].join(''),
    stringBounds: stringBounds.slice(0, count + 1),
    bytes: ownCopyOf(bytes.take(bytes.length)) as Uint8Array,
    byteBounds: byteBounds?.slice(0, count + 1),
    longest,
  };
}

export class NeedleList {
  readonly length: number;
  /** The needles that are strings, joined. Needle i is strings[stringBounds[i], stringBounds[i + 1]), unless that is empty. */
  readonly strings: string;
  readonly stringBounds: Uint32Array;
  /** Whether every needle is a string of ASCII. */
  readonly isAscii: boolean;
  /** The needles that are bytes, joined likewise. There are no bounds if there are no such needles. */
  private readonly bytes: Uint8Array;
  private readonly byteBounds: Uint32Array | undefined;
  /** In units. */
  readonly longest: number;
  private hasLineFeed: boolean | undefined;

  /** Checks and copies a user's needles. */
  constructor(needles: unknown) {
    if (!isList(needles)) throw wrongType('needles', 'an iterable of strings or bytes', needles);
    const joined = (Array.isArray(needles) && joinArray(needles)) || joinIterable(needles);
    this.length = joined.stringBounds.length - 1;
    this.strings = joined.strings;
    this.stringBounds = joined.stringBounds;
    this.bytes = joined.bytes;
    this.byteBounds = joined.byteBounds;
    this.longest = joined.longest;
    this.isAscii = this.isAllStrings && isAscii(this.strings);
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

  get holdsLineFeed(): boolean {
    this.hasLineFeed ??= this.strings.includes('\n') || this.bytes.includes(0x0a);
    return this.hasLineFeed;
  }

  /** Checks the size of the needles once encoded. Only text that could be over a limit is measured. */
  assertFits(encoding: Encoding): void {
    const { strings, stringBounds } = this;
    // ASCII is the same in UTF-8 as in Latin-1, where it need not be read to be measured.
    const measured = encoding === 'utf8' && this.isAscii ? 'latin1' : encoding;
    const sizeOf = (from: number, to: number): number => encodedLength(strings, from, to, measured);
    if (strings.length * MAX_BYTES_PER_UNIT + this.bytes.length > MAX_SET_BYTES)
      assertSetSize(0, sizeOf(0, strings.length) + this.bytes.length, 'compileSet');
    for (let index = 0; index < this.length && this.longest * MAX_BYTES_PER_UNIT > MAX_NEEDLE_BYTES; index++) {
      assertNeedleSize(sizeOf(stringBounds[index], stringBounds[index + 1]), `needles[${index}]`, 'compileSet');
    }
  }
}
