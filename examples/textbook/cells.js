// What the page's parts share: characters as cells, and a way to make elements.

const BLANKS = { ' ': '␣', '\u3000': '⬚', '\u00a0': '⍽', '\t': '⇥' };
const ALPHABETS = [/\p{Script=Latin}/u, /\p{Script=Greek}/u, /\p{Script=Cyrillic}/u];
const LIKE_SIGNS = [/\p{Dash}/u, /\p{Quotation_Mark}/u];

export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** What a reader takes for characters: an emoji, or a letter with its accents, is one. */
export function charactersOf(text) {
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

function numbersOf(character) {
  return Array.from(character, (part) => `U+${part.codePointAt(0).toString(16).toUpperCase().padStart(4, '0')}`).join(
    ' ',
  );
}

/** What stands for a character in a cell. One that cannot be seen gets a sign, or else its number. */
export function shown(character) {
  return BLANKS[character] ?? (/^[\s\p{Cc}\p{Cf}\p{Cs}]+$/u.test(character) ? numbersOf([...character][0]) : character);
}

/** For two characters that differ: what tells them apart, if a reader might not see it. */
export function hintAt(one, other) {
  const plain = (character) => character.normalize('NFKC').replace(/\p{Default_Ignorable_Code_Point}/gu, '');
  const areOfTwoAlphabets = ALPHABETS.filter((alphabet) => alphabet.test(one + other)).length > 1;
  const areLikeSigns = LIKE_SIGNS.some((signs) => signs.test(one) && signs.test(other));
  const mayLookAlike = plain(one) === plain(other) || areOfTwoAlphabets || areLikeSigns;
  return mayLookAlike ? `They may look alike, but are ${numbersOf(one)} and ${numbersOf(other)}.` : '';
}

/** The library compares code units. So each distinct character is given a unit of its own, which changes no answer. */
export function toUnits(...texts) {
  const distinct = [...new Set(texts.flat())];
  const units = new Map(distinct.map((character, index) => [character, String.fromCharCode(index)]));
  return texts.map((characters) => characters.map((character) => units.get(character)).join(''));
}
