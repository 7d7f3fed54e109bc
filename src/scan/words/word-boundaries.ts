// Tells whether an offset lies inside a word, by decoding the characters on its two sides.

import type { Encoding } from '../../common/encoding';
import { isHighSurrogate, isLowSurrogate } from '../../common/text';
import { NO_UNIT, NOT_YET, type RecentText } from './recent-text';

const LETTER_DIGIT_OR_MARK = /[\p{L}\p{N}\p{M}_]/u;
/** These scripts put no spaces between words, so a match may begin or end anywhere in them. U+30FC lengthens a kana. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u30fc]/u;

const WORD = 1;
const NOT_WORD = 2;
/** The answers so far; 0 where there is none yet. The pages that are never touched take no memory. */
let known: Uint8Array | undefined;

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  return LETTER_DIGIT_OR_MARK.test(character) && !UNSPACED.test(character) ? WORD : NOT_WORD;
}

function isAsciiWordCharacter(code: number): boolean {
  const lowerCase = code | 0x20;
  return (lowerCase >= 0x61 && lowerCase <= 0x7a) || (code >= 0x30 && code <= 0x39) || code === 0x5f;
}

/** A negative number stands for no character, or an invalid one. */
export function isWordCharacter(codePoint: number): boolean {
  if (codePoint < 0x80) return isAsciiWordCharacter(codePoint);
  known ??= new Uint8Array(0x110000);
  known[codePoint] ||= classify(codePoint);
  return known[codePoint] === WORD;
}

/** In bytes, in every encoding. It is how far a whole-word search looks to either side of a match. */
export const LONGEST_CHARACTER = 4;

/** `'unknown'` means that a word character comes before, and the character after has not come in full. */
export type Place = 'boundary' | 'inside' | 'unknown';

/** The least code point that needs a UTF-8 sequence of each length. A smaller one in that length is invalid. */
const LEAST_CODE_POINTS = [0, 0, 0x80, 0x800, 0x10000];

function fromSurrogates(high: number, low: number): number {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

function utf8LengthOf(leadByte: number): number {
  if (leadByte < 0xc2 || leadByte > 0xf4) return 1;
  return leadByte < 0xe0 ? 2 : leadByte < 0xf0 ? 3 : 4;
}

/** The methods that decode return a code point, or NO_UNIT where there is no valid character, or NOT_YET. */
export class WordBoundaries {
  constructor(
    private readonly text: RecentText,
    private readonly encoding: Encoding | 'string',
  ) {}

  placeOf(offset: number): Place {
    if (!isWordCharacter(this.characterBefore(offset))) return 'boundary';
    const after = this.characterAt(offset);
    if (after === NOT_YET) return 'unknown';
    return isWordCharacter(after) ? 'inside' : 'boundary';
  }

  private characterAt(offset: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return this.text.unitAt(offset);
    if (encoding === 'utf8') return this.utf8At(offset);
    const first = this.utf16UnitAt(offset);
    if (!isHighSurrogate(first)) return first;
    const second = this.utf16UnitAt(offset + (encoding === 'string' ? 1 : 2));
    if (second === NOT_YET) return NOT_YET;
    return isLowSurrogate(second) ? fromSurrogates(first, second) : NO_UNIT;
  }

  private characterBefore(offset: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return this.text.unitAt(offset - 1);
    if (encoding === 'utf8') return this.utf8Before(offset);
    const step = encoding === 'string' ? 1 : 2;
    const last = this.utf16UnitAt(offset - step);
    if (!isLowSurrogate(last)) return last;
    const first = this.utf16UnitAt(offset - step * 2);
    return isHighSurrogate(first) ? fromSurrogates(first, last) : NO_UNIT;
  }

  private utf16UnitAt(offset: number): number {
    const first = this.text.unitAt(offset);
    if (this.encoding === 'string' || first < 0) return first;
    const second = this.text.unitAt(offset + 1);
    if (second < 0) return second;
    return this.encoding === 'utf16le' ? first | (second << 8) : (first << 8) | second;
  }

  private utf8At(offset: number): number {
    const lead = this.text.unitAt(offset);
    if (lead < 0x80) return lead;
    const length = utf8LengthOf(lead);
    if (length === 1) return NO_UNIT;
    let codePoint = lead & (0x7f >> length);
    for (let index = 1; index < length; index++) {
      const byte = this.text.unitAt(offset + index);
      if (byte === NOT_YET) return NOT_YET;
      if ((byte & 0xc0) !== 0x80) return NO_UNIT;
      codePoint = (codePoint << 6) | (byte & 0x3f);
    }
    return codePoint < LEAST_CODE_POINTS[length] || codePoint > 0x10ffff ? NO_UNIT : codePoint;
  }

  private utf8Before(offset: number): number {
    let byte = this.text.unitAt(offset - 1);
    if (byte < 0x80) return byte;
    let length = 1;
    while ((byte & 0xc0) === 0x80 && length < LONGEST_CHARACTER) byte = this.text.unitAt(offset - ++length);
    return length > 1 && utf8LengthOf(byte) === length ? this.utf8At(offset - length) : NO_UNIT;
  }
}
