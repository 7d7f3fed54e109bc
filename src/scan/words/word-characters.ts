import { keepingRegExpState } from '../../common/regexp-state';

const LETTER_DIGIT_OR_MARK = /[\p{L}\p{N}\p{M}_]/u;
/** These scripts put no spaces between words, so a match may begin or end anywhere in them. U+30FC lengthens a kana. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u30fc]/u;

const WORD = 1;
const NOT_WORD = 2;
/** The answers so far; 0 where there is none yet. The pages that are never touched take no memory. */
let known: Uint8Array | undefined;

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  return keepingRegExpState(() => LETTER_DIGIT_OR_MARK.test(character) && !UNSPACED.test(character)) ? WORD : NOT_WORD;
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
