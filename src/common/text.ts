// Strings and bytes are searched alike. These are their types, and the operations that work on either.

import { tagOf, wrongType } from './checks';

/** Binary data of any kind: a typed array, a DataView or a buffer. It is always read as bytes. */
export type Bytes = ArrayBufferView | ArrayBuffer | SharedArrayBuffer;
/** What is searched: a string or bytes. */
export type Haystack = string | Bytes;
/** What is searched for: a string, bytes, or one byte as a number from 0 to 255. */
export type Needle = string | Bytes | number;
/** A haystack or needle once it has been checked. Its "units" are a string's UTF-16 code units, or bytes. */
export type Sequence = string | Uint8Array;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** A string as it is, and binary data of any kind as a Uint8Array over the same memory. */
export function toText(value: unknown, name: string, wanted = 'a string or bytes'): Sequence {
  if (typeof value === 'string' || (value instanceof Uint8Array && value.length > 0)) return value;
  const isView = ArrayBuffer.isView(value);
  if (!isView && !tagOf(value).endsWith('ArrayBuffer')) throw wrongType(name, wanted, value);
  try {
    return isView
      ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      : new Uint8Array(value as ArrayBuffer, 0, (value as ArrayBuffer).byteLength);
  } catch {
    throw new TypeError(`${name} must not be a detached buffer`);
  }
}

/** A view of bytes, or a piece of a string. */
export function sliceOf<Kind extends Sequence>(text: Kind, from: number, to: number = text.length): Kind {
  return (typeof text === 'string' ? text.slice(from, to) : text.subarray(from, to)) as Kind;
}

/** Buffer#slice gives a view, so bytes are copied by the constructor. */
export function copyOf(text: Sequence): Sequence {
  return typeof text === 'string' ? text : new Uint8Array(text);
}

/** As `copyOf`, for text that is kept. A slice of a long string keeps all of that alive; slicing a fresh join does not. */
export function ownCopyOf(text: Sequence): Sequence {
  return typeof text === 'string' ? ` ${text}`.slice(1) : new Uint8Array(text);
}

/** Joins pieces of the same kind as `like` into new memory. */
export function join(pieces: readonly Sequence[], like: Sequence): Sequence {
  return typeof like === 'string' ? pieces.join('') : concat(pieces as Uint8Array[], Uint8Array);
}

interface Numbers extends ArrayLike<number> {
  set(values: ArrayLike<number>, offset: number): void;
}

export function concat<Kind extends Numbers>(arrays: readonly Kind[], Joined: new (length: number) => Kind): Kind {
  const joined = new Joined(arrays.reduce((sum, array) => sum + array.length, 0));
  let offset = 0;
  for (const array of arrays) {
    joined.set(array, offset);
    offset += array.length;
  }
  return joined;
}

export function isHighSurrogate(unit: number): boolean {
  return unit >= 0xd800 && unit < 0xdc00;
}

export function isLowSurrogate(unit: number): boolean {
  return unit >= 0xdc00 && unit < 0xe000;
}

let compiled: Map<string, RegExp> | undefined;

/**
 * For a RegExp with Unicode properties, such as `\p{L}`. V8 loads a literal's tables when it parses the module, which takes
 * milliseconds. Each source must always come with the same flags.
 */
export function lazyRegExp(source: string, flags = 'u'): RegExp {
  compiled ??= new Map();
  if (!compiled.has(source)) compiled.set(source, new RegExp(source, flags));
  return compiled.get(source) as RegExp;
}

export function isOfClass(character: string, characterClass: string): boolean {
  return lazyRegExp(characterClass).test(character);
}
