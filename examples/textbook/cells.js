// What the page's parts share: characters as cells, and a way to make elements.

const BLANKS = { ' ': '␣', '\u3000': '⬚', '\u00a0': '⍽', '\t': '⇥' };

export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** What a reader takes for characters: an emoji, or a letter with its accents, is one. */
export function charactersOf(text) {
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

/** What stands for a character in a cell. One that cannot be seen gets a sign, or else its number. */
export function shown(character) {
  const number = character.codePointAt(0).toString(16).toUpperCase().padStart(4, '0');
  return BLANKS[character] ?? (/^[\s\p{Cc}\p{Cf}\p{Cs}]+$/u.test(character) ? `U+${number}` : character);
}

/** The library compares code units. So each distinct character is given a unit of its own, which changes no answer. */
export function toUnits(...texts) {
  const distinct = [...new Set(texts.flat())];
  const units = new Map(distinct.map((character, index) => [character, String.fromCharCode(index)]));
  return texts.map((characters) => characters.map((character) => units.get(character)).join(''));
}
