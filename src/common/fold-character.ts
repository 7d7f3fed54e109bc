// What a reader takes for one character, and what that is compared as. The page's finder and `createFolding` both go by this.

import { isOfClass, lazyRegExp } from './text';

export interface FoldMode {
  readonly matchCase: boolean;
  readonly matchDiacritics: boolean;
}

export const ZERO_WIDTH_JOINER = 0x200d;
const JOINS = '[\\p{M}\\p{Emoji_Modifier}\\u200d\\u1160-\\u11ff\\uff9e\\uff9f\\u{e0020}-\\u{e007f}]';
const PICTOGRAPH = '\\p{Extended_Pictographic}';
/** Two of these make a flag. */
const FLAG_LETTER = '\\p{RI}';

const IGNORABLE = '[\\p{Default_Ignorable_Code_Point}\\u0640]';
/** The accents of Latin, Greek and Cyrillic, and Hebrew and Arabic points. Marks that spell (Indic, Thai, kana) stay. */
const ACCENT = '(?=\\p{M})[\\u0300-\\u06ed\\u1ab0-\\u1aff\\u1dc0-\\u1dff\\u20d0-\\u20df\\ufe20-\\ufe2f]';
/** Й is a letter of its own, though Unicode decomposes it. */
const SHORT_I = /[\u0438\u0418]\u0306/g;
/** The non-breaking hyphen decomposes to this one. */
const HYPHEN = '\u2010';
/** Curly quotes, the prime and the acute accent, and the apostrophes that Ukrainian, Hawaiian, Hebrew and others spell with. */
const APOSTROPHE = /[\u2018-\u201b\u2032\u00b4\u02b9\u02bb-\u02bf\u055a\u05f3\u07f4\u07f5\ua78b\ua78c]/g;
const DOUBLE_QUOTE = /[\u201c-\u201f\u05f4]/g;
const KATAKANA = /[\u30a1-\u30f6]/g;
const KATAKANA_TO_HIRAGANA = 0x60;

/** Letters whose stroke or ligature Unicode does not decompose. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ø: 'o',
  Ø: 'O',
  ł: 'l',
  Ł: 'L',
  đ: 'd',
  Đ: 'D',
  ð: 'd',
  Ð: 'D',
  ı: 'i',
  ħ: 'h',
  Ħ: 'H',
  æ: 'ae',
  Æ: 'AE',
  œ: 'oe',
  Œ: 'OE',
};

let oneCharacter: RegExp | undefined;

/** Matches what a reader takes for one character. The bound keeps a flood of marks from making one enormous. */
export function characterPattern(): RegExp {
  oneCharacter ??= new RegExp(`${FLAG_LETTER}{2}|[^](?:\\u200d${PICTOGRAPH}|${JOINS}){0,30}`, 'guy');
  return oneCharacter;
}

export function charactersOf(text: string): string[] {
  return text.match(characterPattern()) ?? [];
}

export function joinsPrevious(text: string, index: number): boolean {
  const joiner = lazyRegExp(JOINS, 'uy');
  joiner.lastIndex = index;
  return joiner.test(text);
}

const JOININGS = ['mostly', 'after a joiner', 'never'] as const;
/** The answers so far, each as its index plus one. */
let joinings: Uint8Array | undefined;

/** When a code point belongs to the character before it. A negative number stands for none. */
export function joiningOf(codePoint: number): (typeof JOININGS)[number] {
  if (codePoint < 0x80) return 'never';
  joinings ??= new Uint8Array(0x110000);
  if (joinings[codePoint] === 0) {
    const text = String.fromCodePoint(codePoint);
    joinings[codePoint] =
      joinsPrevious(text, 0) || isOfClass(text, FLAG_LETTER) ? 1 : isOfClass(text, PICTOGRAPH) ? 2 : 3;
  }
  return JOININGS[joinings[codePoint] - 1];
}

function decompose(character: string): string {
  const decomposed = character.normalize('NFKD');
  // A spacing accent decomposes to a space and a mark, but is not white space.
  return isOfClass(decomposed, '^ \\p{M}') && !/^\s/.test(character) ? character : decomposed;
}

/** What one character, with its marks, is compared as. It may be nothing, or several code units. */
export function foldCharacter(character: string, { matchCase, matchDiacritics }: FoldMode): string {
  let folded = decompose(character.replace(lazyRegExp(IGNORABLE, 'gu'), ''))
    .replace(APOSTROPHE, "'")
    .replace(DOUBLE_QUOTE, '"')
    .replaceAll(HYPHEN, '-');
  // The stroke through ≠ is a mark to Unicode, but no accent: it turns the meaning round.
  if (!matchDiacritics && !isOfClass(folded, '^\\p{S}')) {
    folded = folded
      .replace(SHORT_I, (letter) => letter.normalize())
      .replace(lazyRegExp(ACCENT, 'gu'), '')
      .replace(/[\u00c0-\u0153]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
  }
  if (!matchCase) {
    // The trip through upper case turns ß into ss and joins the sigmas, but would also give ı a dot.
    folded = Array.from(folded, (letter) =>
      letter === 'ı' ? letter : letter.toLowerCase().toUpperCase().toLowerCase(),
    )
      .join('')
      .replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA));
  }
  return folded.normalize();
}
