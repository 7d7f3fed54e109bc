import type { Text } from './text';

/** How text is encoded in bytes. */
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
/** The default comes first. */
export const ENCODINGS: readonly Encoding[] = ['utf8', 'utf16le', 'utf16be', 'latin1'];

/** Up to here a loop beats a call into TextEncoder. */
const SHORT_TEXT = 64;
const LONE_SURROGATE = /\p{Cs}/u;
const ABOVE_LATIN1 = /[\u0100-\uffff]/;
const ABOVE_ASCII = /[\u0080-\uffff]/;

export function unitBytesOf(encoding: Encoding): number {
  return encoding === 'utf16le' || encoding === 'utf16be' ? 2 : 1;
}

export function isAscii(text: string): boolean {
  return !ABOVE_ASCII.test(text);
}

export function canHold(encoding: Encoding, text: string): boolean {
  return encoding === 'utf8' ? !LONE_SURROGATE.test(text) : encoding !== 'latin1' || !ABOVE_LATIN1.test(text);
}

/** Lone surrogates are kept as they are. `high` is the place of the high byte: 1 for little-endian, 0 for big. */
export function writeUtf16(text: string, target: Uint8Array, high = 1): Uint8Array {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    target[index * 2 + high] = unit >> 8;
    target[index * 2 + 1 - high] = unit;
  }
  return target;
}

/** Encodes a string, and returns bytes as they are. `name` is the argument to blame in an error. */
export function encode(text: Text, encoding: Encoding, name: string): Uint8Array {
  if (typeof text !== 'string') return text;
  if (unitBytesOf(encoding) === 2) {
    return writeUtf16(text, new Uint8Array(text.length * 2), encoding === 'utf16le' ? 1 : 0);
  }
  if (text.length > SHORT_TEXT || !isAscii(text)) {
    if (!canHold(encoding, text)) {
      const cause = encoding === 'utf8' ? 'a lone surrogate' : 'a character above U+00FF';
      throw new RangeError(`${name} must be text that ${encoding} can hold; it has ${cause}`);
    }
    if (encoding === 'utf8') return new TextEncoder().encode(text);
  }
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** The distinct characters in some text. Invalid bytes show up as characters that have no case. */
export function charactersOf(text: Text, encoding: Encoding): Set<string> {
  if (typeof text === 'string') return new Set(text);
  if (encoding === 'latin1') return new Set(String.fromCharCode(...new Set(text)));
  return new Set(new TextDecoder(encoding.replace('utf', 'utf-')).decode(text));
}
