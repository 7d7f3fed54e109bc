// What one character is compared as. The page's finder and `createFolding` both go by this.

import { NUKTA } from './character';
import { plainLetterOf } from './plain-letters';
import { isOfClass, lazyRegExp } from './text';

export interface FoldMode {
  readonly matchCase: boolean;
  readonly matchDiacritics: boolean;
  /** A language with rules of its own for case. Its collator says which accents make a letter of their own. */
  readonly locale?: { readonly tag: string; readonly collator: Intl.Collator } | undefined;
}

const IGNORABLE = '[\\p{Default_Ignorable_Code_Point}\\u0640]';
/** The accents of Latin, Greek and Cyrillic, and Hebrew and Arabic points. Marks that spell (Indic, Thai, kana) stay. */
const ACCENT = '(?=\\p{M})[\\u0300-\\u06ed\\u1ab0-\\u1aff\\u1dc0-\\u1dff\\u20d0-\\u20f0\\ufe20-\\ufe2f]';
const SKIN_TONE = '(?!^)\\p{Emoji_Modifier}';
/** Й is a letter of its own, though Unicode decomposes it. */
const SHORT_I = /[\u0438\u0418]\u0306/g;
/** Unicode decomposes this to `l·`, where the dot would be punctuation. */
const L_WITH_DOT = /^[\u013f\u0140]/;
/** The hyphen, to which the non-breaking one decomposes; the figure dash, the en dash and the minus sign. */
const HYPHEN = /[\u2010\u2012\u2013\u2212]/g;
/** Curly quotes, single guillemets, the prime, the acute accent, and the apostrophes that Ukrainian, Hawaiian and others spell with. */
const APOSTROPHE = /[\u2018-\u201b\u2039\u203a\u2032\u00b4\u02b9\u02bb-\u02bf\u055a\u05f3\u07f4\u07f5\ua78b\ua78c]/g;
const DOUBLE_QUOTE = /[\u201c-\u201f\u00ab\u00bb\u05f4]/g;
const KATAKANA = /[\u30a1-\u30f6]/g;
const KATAKANA_TO_HIRAGANA = 0x60;

/** No mark composes with any of these. */
const NEVER_COMPOSED = '[\\p{P}\\p{N}\\p{Z}\\p{Cc}\\p{Sc}\\p{sc=Han}\\p{Emoji_Presentation}+|~^`]';
/** Only accents compose with these. */
const ACCENTED_ONLY =
  '(?![\\u0438\\u0418])(?=\\p{L})[\\p{sc=Latin}\\p{sc=Greek}\\p{sc=Cyrillic}\\p{sc=Hebrew}\\p{sc=Arabic}]';

function decompose(character: string): string {
  const decomposed = character.normalize('NFKD');
  // A spacing accent decomposes to a space and a mark, but is not white space.
  return isOfClass(decomposed, '^ \\p{M}') && !/^\s/.test(character) ? character : decomposed;
}

/** Takes a decomposed character. */
function withoutAccents(character: string, { locale }: FoldMode): string {
  // The stroke through ≠ is a mark to Unicode, but turns the meaning round. Composing the symbol first keeps it.
  if (isOfClass(character, '^\\p{S}')) return character.normalize().replace(lazyRegExp('\\p{M}', 'gu'), '');
  const parts = [...character.replace(SHORT_I, (letter) => letter.normalize())];
  for (let index = parts.length - 1; index >= 0; index--) {
    const [part, before] = [parts[index], parts.join('')];
    const isAccent = isOfClass(part, ACCENT) || isOfClass(part, NUKTA);
    parts[index] = isAccent ? '' : plainLetterOf(part);
    // Every collator tells the forms of an Arabic letter apart, though writers of all its languages mix them.
    const mayKeep = locale && (isAccent || !isOfClass(part, '\\p{sc=Arabic}'));
    if (mayKeep && locale.collator.compare(before, parts.join('')) !== 0) parts[index] = part;
  }
  return parts.join('');
}

export function lowerCaseOf(text: string, { locale }: FoldMode): string {
  return locale ? text.toLocaleLowerCase(locale.tag) : text.toLowerCase();
}

/** What one character, with its marks, is compared as. It may be nothing, or several code units. */
export function foldCharacter(character: string, mode: FoldMode): string {
  let folded = character.replace(lazyRegExp(IGNORABLE, 'gu'), '');
  if (!mode.matchDiacritics)
    folded = folded.replace(lazyRegExp(SKIN_TONE, 'gu'), '').replace(L_WITH_DOT, (dotted) => decompose(dotted)[0]);
  folded = decompose(folded).replace(APOSTROPHE, "'").replace(DOUBLE_QUOTE, '"').replace(HYPHEN, '-');
  // This comes before the accents go, since Turkish needs the dot of İ to lower it.
  if (mode.locale && !mode.matchCase) folded = lowerCaseOf(folded, mode);
  if (!mode.matchDiacritics) folded = withoutAccents(folded, mode);
  if (!mode.matchCase) {
    // The trip through upper case turns ß into ss and joins the sigmas, but would also give ı a dot.
    folded = Array.from(folded, (letter) =>
      letter === 'ı' ? letter : letter.toLowerCase().toUpperCase().toLowerCase(),
    )
      .join('')
      .replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA));
  }
  return folded.normalize();
}

/** Takes what a character folds to, and says whether one more mark might turn that into another letter, as か turns into が. */
export function mayCompose(folded: string, { matchDiacritics, locale }: FoldMode): boolean {
  return !isOfClass(folded, `^(?:${NEVER_COMPOSED}${matchDiacritics || locale ? '' : `|${ACCENTED_ONLY}`})*$`);
}
