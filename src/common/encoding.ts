// The encodings that bytes can be searched in: their names, their byte-order marks, encoding and decoding.

import { choiceOption } from './checks';
import { unsupported } from './errors';
import { NativeBuffer } from './node-buffer';
import { isHighSurrogate, isLowSurrogate, type Sequence } from './text';

/** How text is encoded in bytes. */
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
/** An encoding by any of the names that Node has for it, in either case. */
export type EncodingName = LowerCaseName | Uppercase<LowerCaseName>;
type LowerCaseName = Encoding | 'utf-8' | 'utf-16le' | 'utf-16be' | 'ucs2' | 'ucs-2' | 'binary' | 'ascii';

/** The default comes first. */
const ENCODINGS: readonly Encoding[] = ['utf8', 'utf16le', 'utf16be', 'latin1'];
const OTHER_NAMES = new Map([
  ['utf-8', 'utf8'],
  ['utf-16le', 'utf16le'],
  ['utf-16be', 'utf16be'],
  ['ucs2', 'utf16le'],
  ['ucs-2', 'utf16le'],
  ['binary', 'latin1'],
  ['ascii', 'latin1'],
]);
/** Up to here a loop beats a call into the host. */
const SHORT_TEXT = 64;

export function encodingOption(given: unknown): Encoding {
  const name = typeof given === 'string' ? given.toLowerCase() : given;
  return choiceOption(OTHER_NAMES.get(name as string) ?? name, 'encoding', ENCODINGS);
}

export function unitBytesOf(encoding: Encoding): number {
  return encoding === 'utf16le' || encoding === 'utf16be' ? 2 : 1;
}

/** Whether every code unit is below this. */
export function isAllBelow(text: string, bound: number): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) >= bound) return false;
  return true;
}

function hasLoneSurrogate(text: string & { isWellFormed?(): boolean }): boolean {
  if (text.isWellFormed) return !text.isWellFormed();
  // A unit is a low surrogate exactly where the one before it is a high one.
  for (let index = 0; index <= text.length; index++) {
    if (isLowSurrogate(text.charCodeAt(index)) !== isHighSurrogate(text.charCodeAt(index - 1))) return true;
  }
  return false;
}

export function canHold(encoding: Encoding, text: string): boolean {
  return encoding === 'utf8' ? !hasLoneSurrogate(text) : encoding !== 'latin1' || isAllBelow(text, 0x100);
}

/** Lone surrogates are kept as they are. `high` is the place of the high byte: 1 for little-endian, 0 for big. */
function encodeUtf16(text: string, high: number): Uint8Array {
  const target = new Uint8Array(text.length * 2);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    target[index * 2 + high] = unit >> 8;
    target[index * 2 + 1 - high] = unit;
  }
  return target;
}

/** A lone surrogate becomes U+FFFD. Buffer is tried first because jest's jsdom has that, but no TextEncoder. */
export function encodeUtf8(text: string): Uint8Array {
  return NativeBuffer ? new Uint8Array(NativeBuffer.from(text, 'utf8')) : new TextEncoder().encode(text);
}

/** Encodes a string, and returns bytes as they are. `name` is the argument to blame in an error. */
export function encode(text: Sequence, encoding: Encoding, name: string): Uint8Array {
  if (typeof text !== 'string') return text;
  if (unitBytesOf(encoding) === 2) return encodeUtf16(text, encoding === 'utf16le' ? 1 : 0);
  const isPlain = isAscii(text);
  if (!isPlain && !canHold(encoding, text)) {
    const cause = encoding === 'utf8' ? 'a lone surrogate' : 'a character above U+00FF';
    throw new RangeError(`${name} must be text that ${encoding} can hold; it has ${cause}`);
  }
  if (isPlain ? NativeBuffer && text.length > SHORT_TEXT : encoding === 'utf8') return encodeUtf8(text);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export type MarkedEncoding = 'utf8' | 'utf16le' | 'utf16be';

export const BOMS: Readonly<Record<MarkedEncoding, readonly number[]>> = {
  utf8: [0xef, 0xbb, 0xbf],
  utf16le: [0xff, 0xfe],
  utf16be: [0xfe, 0xff],
};

export function bomOf(head: Uint8Array): MarkedEncoding | undefined {
  const encodings = Object.keys(BOMS) as MarkedEncoding[];
  return encodings.find((encoding) => BOMS[encoding].every((byte, index) => head[index] === byte));
}

/** Whether more bytes are needed to tell. A pipe is not waited on for them otherwise. */
export function couldStartBom(head: Uint8Array): boolean {
  return Object.values(BOMS).some(
    (bom) => head.length < bom.length && head.every((byte, index) => byte === bom[index]),
  );
}

/** As `isAllBelow(text, 0x80)`, but for long text far quicker where the host can help. */
export function isAscii(text: string): boolean {
  return NativeBuffer && text.length > SHORT_TEXT
    ? NativeBuffer.byteLength(text) === text.length
    : isAllBelow(text, 0x80);
}

/** The number of bytes that text[from, to) takes in UTF-8, where a lone surrogate takes as many as U+FFFD. */
export function utf8Length(text: string, from: number, to: number): number {
  let length = to - from;
  for (let index = from; index < to; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) continue;
    length += unit < 0x800 ? 1 : 2;
    if (isHighSurrogate(unit) && index + 1 < to && isLowSurrogate(text.charCodeAt(index + 1))) index++;
  }
  return length;
}

/** The bytes that text[from, to) takes in an encoding. */
export function encodedLength(text: string, from: number, to: number, encoding: Encoding): number {
  return encoding === 'utf8' ? utf8Length(text, from, to) : (to - from) * unitBytesOf(encoding);
}

/** `String.fromCharCode` takes its units as arguments, and there is a limit to those. */
const UNITS_PER_CALL = 8192;

const decoders: Partial<Record<Encoding, TextDecoder>> = {};

/** A character for each unit. For latin1 bytes TextDecoder will not do: to it, that name means windows-1252. */
export function stringOfUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += String.fromCharCode(...units.subarray(at, at + UNITS_PER_CALL));
  }
  return text;
}

/** For jest's jsdom, which has no TextDecoder. Unlike that, this keeps lone surrogates. It changes the bytes. */
function decodeUtf16WithBuffer(bytes: Uint8Array, encoding: Encoding): string {
  const units = (NativeBuffer as NonNullable<typeof NativeBuffer>).from(bytes.buffer, 0, bytes.length & ~1);
  if (encoding === 'utf16be') units.swap16();
  return units.ucs2Slice(0, units.length);
}

/** React Native may have no TextDecoder, or one that knows only UTF-8. */
function createDecoder(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { ignoreBOM: true });
  } catch (cause) {
    throw unsupported(
      `bytes cannot be decoded here, for lack of a TextDecoder for ${label}; add a polyfill, or search a string`,
      cause,
    );
  }
}

/** As `decode`, for UTF-8 and UTF-16. */
function decodeUnicode(bytes: Uint8Array, from: number, to: number, encoding: Encoding): string {
  if (NativeBuffer && encoding === 'utf8') return NativeBuffer.prototype.utf8Slice.call(bytes, from, to);
  const view = bytes.subarray(from, to);
  if (NativeBuffer && typeof TextDecoder === 'undefined') return decodeUtf16WithBuffer(new Uint8Array(view), encoding);
  decoders[encoding] ??= createDecoder(encoding.replace('utf', 'utf-'));
  // Browsers refuse to decode memory that is shared or can be resized. Any other is not copied, which is slow there.
  const isPlain = (view.buffer as { resizable?: boolean }).resizable === false;
  return decoders[encoding].decode(isPlain ? view : new Uint8Array(view));
}

/** Decodes bytes[from, to). What is not valid becomes U+FFFD, and a byte-order mark is kept. */
export function decode(bytes: Uint8Array, from: number, to: number, encoding: Encoding): string {
  if (encoding !== 'latin1') return decodeUnicode(bytes, from, to, encoding);
  return NativeBuffer
    ? NativeBuffer.prototype.latin1Slice.call(bytes, from, to)
    : stringOfUnits(bytes.subarray(from, to));
}
