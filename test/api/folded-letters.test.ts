import { expect, test } from 'vitest';
import { alwaysStandsApart } from '../../src/common/character';
import { foldCharacter, mayCompose } from '../../src/common/fold-character';
import { createFolding } from '../../src/index';

const { apply } = createFolding();
const everyCharacter = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
const charactersOf = (pattern) => everyCharacter.filter((character) => pattern.test(character));

const SCRIPTS = /(?=\p{L})[\p{scx=Latn}\p{scx=Grek}\p{scx=Cyrl}\p{scx=Hebr}\p{scx=Arab}\p{scx=Deva}]/u;
/** These are told apart on purpose. None spells a word of a living language, and the newer ones differ from host to host. */
const LEFT_ALONE = {
  'Vedic signs': /[\u1ce9-\u1cf3\ua8f2-\ua8f7]/,
  'Arabic points that stand alone': /[\ufc5e-\ufc63\ufcf2-\ufcf4\ufe70-\ufe7f]/,
  'Letters of Koranic editions': /[\u0870-\u08c9\u{10ec0}-\u{10eff}]/u,
  'Kazakh letters with a high hamza, which Unicode decomposes in the other order': /[\u0675-\u0678\ufbdd]/,
  'Phonetic signs': /[\u037a\u1d4e\u02a9\ua7d9\u{10780}-\u{107bf}\u{1df00}-\u{1dfff}]/u,
};

test("letters and digits that the host's collator takes for the same fold to the same", () => {
  const { compare } = new Intl.Collator('en', { usage: 'search', sensitivity: 'base' });
  const latin = [...'abcdefghijklmnopqrstuvwxyz'];
  const sorted = [
    ...charactersOf(SCRIPTS),
    ...charactersOf(/\p{Nd}/u),
    ...latin.flatMap((a) => latin.map((b) => a + b)),
  ]
    .filter((letter) => !Object.values(LEFT_ALONE).some((pattern) => pattern.test(letter)))
    .sort(compare);
  const apart = sorted.filter(
    (each, at) => at > 0 && compare(sorted[at - 1], each) === 0 && apply(sorted[at - 1]) !== apply(each),
  );
  expect(apart).toEqual([]);
  expect(apply('þŧŀƒɛɨ ÞŦĿƑƐƗ \u06cc\u06a9')).toBe('thtlfei thtlfei \u064a\u0643');
});

test.each(['es', 'sv', 'tr', 'pl', 'da', 'cs', 'uk'])(
  'with the locale %s, a letter keeps its accents if the collator says so',
  (locale) => {
    const { compare } = new Intl.Collator(locale, { sensitivity: 'base' });
    const local = createFolding({ locale }).apply;
    const wrong = charactersOf(/(?=\p{Ll})[\u00e0-\u017e\u0430-\u0491]/u).filter(
      (letter) =>
        !'ŀŉ'.includes(letter) && (local(letter) === local(apply(letter))) !== (compare(letter, apply(letter)) === 0),
    );
    expect(wrong).toEqual([]);
  },
);

test('every letter can be a key of map, and then stands for itself alone', () => {
  const keys = charactersOf(/(?![\0-\x7f])\p{L}/u).filter(
    (key) => !apply(key).includes("'") && key.normalize() > '\x7f',
  );
  const folding = createFolding({ matchCase: true, map: Object.fromEntries(keys.map((key) => [key, '#'])) });
  expect(keys.filter((key) => folding.apply(key) !== '#')).toEqual([]);
  expect(folding.apply('Plain text 123')).toBe('Plain text 123');
});

test.each([false, true])(
  'no mark changes a character that is said not to compose, with matchDiacritics: %s',
  (matchDiacritics) => {
    const fold = (text) => foldCharacter(text, { matchCase: false, matchDiacritics });
    // Whatever Unicode composes is a shorter character and a mark.
    const changed = everyCharacter.filter((composed) => {
      const before = [...composed.normalize('NFD')].slice(0, -1).join('');
      return (
        before && !mayCompose(fold(before), { matchDiacritics }) && [...fold(before)][0] !== [...fold(composed)][0]
      );
    });
    expect(changed).toEqual([]);
  },
);

test('no sign that is said always to stand apart is the end of something that Unicode composes', () => {
  const ends = everyCharacter
    .filter((each) => each.normalize() === each)
    .map((each) => [...each.normalize('NFD')].slice(1).at(-1));
  expect(ends.filter((mark) => mark?.length === 1 && alwaysStandsApart(mark))).toEqual([]);
  expect(['\u093f', '\u094d', '\u093c', '\u0301'].map(alwaysStandsApart)).toEqual([true, false, false, false]);
});
