// A random haystack with needles, options and chunk sizes, made from a seed.
import { allocate, createFolding } from '../../src/index';
import { fibonacciWord, randomText, seeded, WINDOW } from './data';
import { encodeText } from './oracle';
import { LIST_SHAPES, makeList, textAround } from './random-list';

const ALPHABETS = [
  'ab',
  'abc',
  'aAbB',
  'ACGT',
  'a\0',
  'etaoin shrdlu,.THE\n',
  'aéÉÿµ',
  'пПрРa',
  'σςΣkKK',
  'a𐐀𐐨乁A',
  'aĀšÿ',
  'a a ',
  'ab \r\n',
  'a\u00ad\u00ad\u0301 ❤\ufe0f\u{e0041}',
  '\u200d\u{e0041}\u200db\u200b',
  'aé头 +𐐀😀\n',
  '\ufeff\u0301a\u0a0d\n\r',
];

/** Between them: letters that grow, shrink or vanish, marks of each kind, emoji, flags, white space and what maps name. */
const FOLDED_ALPHABETS = [
  'aAáb .',
  'sSß ſ',
  'ab \t\r\n\u00a0',
  'e\u0301\u0308É\u00ad ',
  'a\u0301\u0301\u0301\u0301\u200d\u200b',
  'ﬁfi™tm½1!@a.',
  'иЙй\u0306 Ё',
  '👩\u200d❤\ufe0f🏽a',
  '🇫🇷 a',
  'ｶﾞかがカー賭赌',
  '\u1100\u1161\u11a8가각 ',
  'कि् a_-',
  'ﷺ 𝐚a\0\n',
  "İıiI’'œoe",
  'a\u00ad\u00ad\u00ad\u2060\u00ad\u00ad\u00ad.',
  'etaoin shrdlu,.THE\n',
];
const FOLDINGS = [
  {},
  {},
  { matchCase: true },
  { matchDiacritics: true },
  { matchWhiteSpace: true },
  { matchDiacritics: true, skip: '.á ' },
  { skip: /[\p{P}\s]/u },
  { skip: '.', map: { '@': 'a', '!': 'i', 1: '', 賭: '赌', b: 'a  A', t: ' ' } },
];

function makeText(below, letters, length) {
  const shape = below(5);
  if (shape < 2) return randomText(below, letters, length);
  if (shape === 2) return fibonacciWord(length).replace(/[ab]/g, (letter) => letters[letter === 'a' ? 0 : 1]);
  const period = shape === 3 ? randomText(below, letters, 1 + below(6)) : '-';
  const characters = [...period.repeat(length)].slice(0, length);
  for (let breaks = below(12); breaks > 0 && length > 0; breaks--) {
    characters.splice(below(length), 1, ...randomText(below, letters, 1 + below(9)));
  }
  return characters.join('');
}

const pickFrom = (below, choices) => choices[below(choices.length)];

/** The oracle is slow when it ignores case, so such a list is shorter. */
function makeListAndText(below, letters, ignoreCase) {
  const pick = (choices) => pickFrom(below, choices);
  const count = pick(ignoreCase ? [12, 50] : [12, 50, 400]);
  const needles = makeList(below, letters, pick(Object.keys(LIST_SHAPES)), count, pick([4, 20, 300]));
  return {
    needles,
    source: textAround(below, letters, needles, pick(count > 50 || ignoreCase ? [90, 700] : [90, 6000])),
  };
}

function makeTextAndExcerpts(below, letters, ignoreCase, isLong) {
  const pick = (choices) => pickFrom(below, choices);
  const source = makeText(
    below,
    letters,
    isLong ? pick([20_000, 40_000, WINDOW / 2 + below(WINDOW)]) : below(pick([20, 200, 200, 2000, 12_000])),
  );
  const characters = [...source];
  // Where the needles are all fairly long, a set's filter samples the text.
  const least = pick([1, 1, 4, 7]);
  const makeNeedle = () => {
    const length = least + below(pick(ignoreCase ? [3, 8, 24] : [3, 8, 40, isLong ? 150 : 700]));
    const at = below(characters.length + 1);
    const needle = characters.slice(at, at + length);
    if (needle.length === 0 || below(3) === 0) needle[below(needle.length + 1)] = pick(letters);
    return needle.join('');
  };
  const needles = Array.from(
    { length: pick(isLong ? [1, 1, 3] : [1, 1, 1, 2, 5, source.length < 300 ? 90 : 9, source.length < 2500 ? 30 : 3]) },
    makeNeedle,
  );
  return { source, needles };
}

/** With `asText`, it has exceptions or word characters of its own, and mostly a folding, whose options are in `rules`. */
export function makeCase(seed, asText = false) {
  const below = seeded(seed);
  const pick = (choices) => pickFrom(below, choices);
  const sometimes = (odds, name, value) => (below(odds) === 0 ? { [name]: value } : {});
  const rules = asText && below(4) > 0 ? pick(FOLDINGS) : undefined;
  const letters = [...pick(rules ? FOLDED_ALPHABETS : ALPHABETS)];
  const isLong = below(60) === 0;
  const ignoreCase = below(isLong ? 8 : 3) === 0 && !rules?.matchCase;
  const make = !isLong && below(4) === 0 ? makeListAndText : makeTextAndExcerpts;
  const { source, needles } = make(below, letters, ignoreCase || asText, isLong);
  const fitsLatin1 = letters.every((letter) => letter <= '\xff');
  const encoding = pick([undefined, undefined, 'utf8', 'utf8', 'utf16le', 'utf16be', fitsLatin1 ? 'latin1' : 'utf8']);
  let haystack = encoding ? encodeText(source, encoding) : source;
  if (encoding) {
    for (let faults = below(3); faults > 0 && haystack.length > 0; faults--)
      haystack[below(haystack.length)] = below(256);
    const skew = below(70);
    const home = below(6) === 0 ? allocate(haystack.length + skew) : new Uint8Array(haystack.length + skew);
    home.set(haystack, skew);
    haystack = home.subarray(skew);
  }
  const scannerOptions = {
    overlapping: below(2) === 0,
    ...(!rules && sometimes(3, 'align', pick([2, 3, 4, 7, 64, 2 ** 31]))),
  };
  const bounds = {
    ...sometimes(4, 'start', below(haystack.length + 2) - below(9)),
    ...sometimes(4, 'end', haystack.length - below(haystack.length + 9)),
    ...sometimes(5, 'limit', below(pick([3, 100]))),
  };
  const sizes = Array.from({ length: 4 }, () => below(pick(isLong ? [70_000] : [2, 8, 300, 5000]))).concat(1);
  const around = () => randomText(below, letters, below(3)) + pick(needles) + randomText(below, letters, below(3));
  const textOptions = asText && {
    folding: rules && createFolding(rules),
    ...(!isLong && sometimes(rules ? 3 : 1, 'exceptions', Array.from({ length: 1 + below(6) }, around))),
    ...sometimes(4, 'wordCharacters', letters[0] + letters.at(-1)),
    ...sometimes(4, 'nonWordCharacters', [letters[0], letters.at(-1)].includes(letters[1]) ? '' : letters[1]),
  };
  return {
    haystack,
    needles,
    rules,
    compileOptions: { ignoreCase, wholeWord: below(3) === 0, encoding, ...textOptions },
    scannerOptions,
    bounds,
    sizes,
  };
}
