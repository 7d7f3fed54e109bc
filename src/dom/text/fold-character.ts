export interface FoldMode {
  readonly matchCase: boolean;
  readonly matchDiacritics: boolean;
}

const IGNORABLE = /[\p{Default_Ignorable_Code_Point}\u0640]/gu;
/** The accents of Latin, Greek and Cyrillic, and Hebrew and Arabic points. Marks that spell (Indic, Thai, kana) stay. */
const ACCENT = /(?=\p{M})(?:[\u0300-\u06ed]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u20d0-\u20df]|[\ufe20-\ufe2f])/gu;
/** Й is a letter of its own, though Unicode decomposes it. */
const SHORT_I = /[иИ]\u0306/g;
/** The non-breaking hyphen decomposes to this one. */
const HYPHEN = '\u2010';
/** Curly quotes, the prime and the acute accent, and the apostrophes that Ukrainian, Hawaiian, Hebrew and others spell with. */
const APOSTROPHE = /[‘’‚‛′´\u02b9\u02bb-\u02bf\u055a\u05f3\u07f4\u07f5\ua78b\ua78c]/g;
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

function decompose(character: string): string {
  const decomposed = character.normalize('NFKD');
  // A spacing accent decomposes to a space and a mark, but is not white space.
  return /^ \p{M}/u.test(decomposed) && !/^\s/.test(character) ? character : decomposed;
}

/** What one character, with its marks, is compared as. It may be nothing, or several code units. */
export function foldCharacter(character: string, { matchCase, matchDiacritics }: FoldMode): string {
  let folded = decompose(character.replace(IGNORABLE, ''))
    .replace(APOSTROPHE, "'")
    .replace(/[“”„‟\u05f4]/g, '"')
    .replaceAll(HYPHEN, '-');
  // The stroke through ≠ is a mark to Unicode, but no accent: it turns the meaning round.
  if (!matchDiacritics && !/^\p{S}/u.test(folded)) {
    folded = folded
      .replace(SHORT_I, (letter) => letter.normalize())
      .replace(ACCENT, '')
      .replace(/[À-œ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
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
