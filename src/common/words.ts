// What `wholeWord` makes of each character, and how far from a match it has to look.

import { FORMAT, MARK, MAX_LOOKED_PAST, NOT_WORD, WORD } from '../../assembly/layout';
import { isOfClass } from './text';

/** In bytes, in every encoding. */
export const LONGEST_CHARACTER = 4;
/** Whether a match is a whole word depends on at most this many units to each side of it. */
export const WORD_CONTEXT: number = (MAX_LOOKED_PAST + 1) * LONGEST_CHARACTER;

const LETTER_OR_DIGIT = '[\\p{L}\\p{N}_]';
/** These scripts put no spaces between words. `scx` takes in the signs that they share, such as `ー` in both its widths. */
const UNSPACED = '[\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}]';
/** The last two are the half-width voicing marks of kana, which Unicode counts as letters. */
const ANY_MARK = '[\\p{M}\uff9e\uff9f]';
const ANY_FORMAT = '\\p{Cf}';
/** A format character to Unicode, but its job is to part words. */
export const ZERO_WIDTH_SPACE = '\u200b';

/** The answers so far; 0 where there is none yet. The pages that are never touched take no memory. */
let known: Uint8Array | undefined;

/** The library lets a match end anywhere among such letters. A page asks the browser's dictionary. */
export function isUnspacedLetter(character: string): boolean {
  return isOfClass(character, LETTER_OR_DIGIT) && isOfClass(character, UNSPACED);
}

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  if (isOfClass(character, ANY_MARK)) return MARK;
  if (isOfClass(character, ANY_FORMAT) && character !== ZERO_WIDTH_SPACE) return FORMAT;
  return isOfClass(character, LETTER_OR_DIGIT) && !isOfClass(character, UNSPACED) ? WORD : NOT_WORD;
}

function isAsciiWordCharacter(code: number): boolean {
  const lowerCase = code | 0x20;
  return (lowerCase >= 0x61 && lowerCase <= 0x7a) || (code >= 0x30 && code <= 0x39) || code === 0x5f;
}

/** WORD, NOT_WORD, MARK or FORMAT. A negative number stands for no character, or an invalid one. */
export function kindOf(codePoint: number): number {
  if (codePoint < 0x80) return isAsciiWordCharacter(codePoint) ? WORD : NOT_WORD;
  known ??= new Uint8Array(0x110000);
  known[codePoint] ||= classify(codePoint);
  return known[codePoint];
}

/** It goes by the first code point. */
export function isWordCharacter(character: string): boolean {
  return kindOf(character.codePointAt(0) as number) === WORD;
}

/** `kindOf`, with the options `wordCharacters` and `nonWordCharacters`. */
export function customKindOf(wordCharacters: string, nonWordCharacters: string): (codePoint: number) => number {
  if (!wordCharacters && !nonWordCharacters) return kindOf;
  const kinds = new Map<number | undefined, number>();
  for (const character of wordCharacters) kinds.set(character.codePointAt(0), WORD);
  for (const character of nonWordCharacters) kinds.set(character.codePointAt(0), NOT_WORD);
  return (codePoint) => kinds.get(codePoint) ?? kindOf(codePoint);
}
