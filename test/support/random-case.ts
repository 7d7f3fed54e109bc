// The one generator of random cases, for every job and every kind of source: a haystack with needles, options and chunk sizes,
// made from a seed.
import { allocate, count, createFolding } from '../../src/index';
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
  'कि\u093cং\u09c7\u09be ท\u0e39\u0e48ำ',
  'uüU\u0308nñ\u0303=\u0338$ ',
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
  { map: { ü: 'ue', ß: 'b', '\u093f': 'a' } },
  { skip: /[^\p{L}=]/u },
  { locale: 'tr' },
  { locale: 'es', matchCase: true },
];
/** Escape sequences of each kind, pieces of them, and some whose length is near the limit in one encoding or another. */
const ESCAPES = [
  ...['[m', '[0m', '[1;31m', '[38;2;1;2;3m', '[?25l', '[2 q', '(B', '7', '\\', ']0;a b\x07', ']8;;é\x1b\\'],
  ...['', '[', '[3', ']', ']a\x1b', '(', '[ 1m'],
].map((rest) => `\x1b${rest}`);
const LONG_ESCAPES = [2045, 2046, 4093, 4094].flatMap((length) => [
  `\x1b]${'a'.repeat(length)}\x07`,
  `\x1b[${'1'.repeat(length)}m`,
]);

function withEscapes(below, source) {
  const odds = pickFrom(below, source.length > 20_000 ? [40, 40_000] : [2, 8, 40, 2000]);
  const escapeOf = () => pickFrom(below, below(source.length / odds > 100 ? 400 : 20) ? ESCAPES : LONG_ESCAPES);
  const escapes = () =>
    escapeOf().repeat(below(50) ? 1 : 3) + (below(4) ? '' : pickFrom(below, ESCAPES).repeat(below(40)));
  return Array.from(source, (character) => (below(odds) ? character : escapes() + character)).join('');
}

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

// The sizes at which the library changes its ways. Faults hide where one of its buffers ends, so lengths are drawn around these.

/** The host's leap, held-back text, the host's needle, sampling, a word's context, a message's needle, the first window. */
const NEEDLE_SIZES = [1, 2, 6, 16, 32, 64, 124, 256, 1024];
/** The longest needle that a set's filter takes. */
const FILTERED_NEEDLE = 32_768;
/** Copying by bytes and by words, a word's context, a message, the first part from the end, a Blob's piece. */
const LINE_SIZES = [2, 16, 16, 40, 40, 124, 192, 4096, 15_360, 32_768];
/** The first window, a message, the first parts from the end, a file's chunk and a folding's window, a step of `invert`. */
const TEXT_SIZES = [1024, 4096, 15_360, 32_768, 46_080, 65_536, 107_520];
/** The window for strings and for bytes, the largest part from the end, and a Blob's first slice. */
const LONG_TEXT_SIZES = [WINDOW / 2, WINDOW, 491_520, 524_288];
/** A Blob's buffer and a prefilter's stretch, and a thread's part. */
const HUGE_TEXT_SIZES = [1 << 20, 4 << 20];
const CHUNK_SIZES = [1, 16, 124, 512, 4096, 32_768, WINDOW];

/** Mostly within a few units of one of the sizes, and otherwise anywhere up to twice that. */
function around(below, sizes) {
  const size = pickFrom(below, sizes);
  return below(4) === 0 ? 1 + below(size * 2) : Math.max(1, size + below(9) - 4);
}

/** Lines of filler in which needles, exceptions and beginnings of both are planted. Some needles never occur. */
function makeLog(below, letters, isSlowToCheck) {
  const pick = (choices) => pickFrom(below, choices);
  const isHuge = below(24) === 0 && !isSlowToCheck;
  const length = around(below, isHuge ? HUGE_TEXT_SIZES : below(isSlowToCheck ? 24 : 2) ? TEXT_SIZES : LONG_TEXT_SIZES);
  const inLine = below(4) === 0 ? letters : letters.filter((letter) => letter !== '\n');
  const needles = Array.from({ length: pick([1, 2, 4, 6]) }, () =>
    randomText(below, inLine, around(below, below(2) ? [3] : below(40) ? NEEDLE_SIZES : [FILTERED_NEEDLE])),
  );
  // A set holds back as much as its longest needle, which may be several lines.
  if (needles.length > 1 && below(2)) needles.push('~'.repeat(around(below, NEEDLE_SIZES.slice(-3))));
  const beside = () => randomText(below, [...inLine, pick([' ', ' ', '\n'])], around(below, [1, 1, 1, 16, 124]) - 1);
  const exceptions = Array.from({ length: 1 + below(3) }, () => beside() + pick(needles) + beside());
  const planted = [...needles.slice(0, 1 + below(needles.length)), ...exceptions].flatMap((each) => [
    each,
    [...each].slice(0, -1).join(''),
  ]);
  const filler = randomText(below, '0123456789 =', 1000).repeat(70);
  const lineSizes = isHuge ? [192, 4096] : [pick(LINE_SIZES), ...Array(pick([1, 200])).fill(pick([2, 16, 40, 124]))];
  const odds = pick(length > WINDOW ? [10, 100] : [1, 3, 10, 100]);
  let source = '';
  while (source.length < length) {
    const line = filler.substr(below(1000), around(below, lineSizes) - 1);
    const at = pick([0, line.length, below(line.length + 1)]);
    source += line.slice(0, at) + (below(odds) ? '' : pick(planted)) + line.slice(at) + (below(9) ? '\n' : '\r\n');
  }
  return { source: source.slice(0, length).toWellFormed(), needles, exceptions, isLog: true };
}

/** The last one searches, in the midst of the search that calls it. */
const LINE_FILTERS = [
  (text) => text.length % 2,
  (text) => text.length % 7 === 0,
  (text) => count(new TextEncoder().encode(text), 'a') % 2 === 0,
];

function makeLineOptions(below, length, fromEnd) {
  const pick = (choices) => pickFrom(below, choices);
  const sometimes = (odds, name, value) => (below(odds) === 0 ? { [name]: value } : {});
  return {
    ...sometimes(3, 'invert', true),
    ...sometimes(2, 'linesBefore', below(pick([4, 4, 50, 3000]))),
    ...sometimes(2, 'linesAfter', below(pick([4, 4, 50, 3000]))),
    ...sometimes(4, 'limit', below(pick([3, 40, 3000]))),
    fromEnd,
    ...sometimes(5, 'start', below(length + 2) - below(pick([9, length + 1]))),
    ...sometimes(5, 'end', length - below(length + 9)),
    ...sometimes(4, 'lineFilter', pick(LINE_FILTERS)),
    ...(below(4)
      ? {}
      : { maxLength: below(2) ? 1 + below(12) : around(below, LINE_SIZES), cutLongLines: below(3) > 0 }),
  };
}

/** With `asText`, it has exceptions or word characters of its own, and mostly a folding, whose options are in `rules`. */
export function makeCase(seed, asText = false, isString = false) {
  const below = seeded(seed);
  const pick = (choices) => pickFrom(below, choices);
  const sometimes = (odds, name, value) => (below(odds) === 0 ? { [name]: value } : {});
  const rules = asText && below(4) > 0 ? { ...pick(FOLDINGS), ...sometimes(3, 'skipAnsi', true) } : undefined;
  const letters = [...pick(rules ? FOLDED_ALPHABETS : ALPHABETS)];
  const isLong = below(60) === 0;
  const ignoreCase = below(isLong ? 8 : 3) === 0 && !rules?.matchCase;
  const make = below(3) === 0 ? makeLog : !isLong && below(4) === 0 ? makeListAndText : makeTextAndExcerpts;
  const {
    source: plain,
    needles,
    exceptions,
    isLog,
  } = make(below, letters, ignoreCase || (make === makeLog ? rules : asText), isLong);
  const source = rules?.skipAnsi ? withEscapes(below, plain) : plain;
  const fitsLatin1 = letters.every((letter) => letter <= '\xff');
  const encodings = [undefined, undefined, 'utf8', 'utf8', 'utf16le', 'utf16be', fitsLatin1 ? 'latin1' : 'utf8'];
  const encoding = pick(isString ? [undefined] : encodings);
  let haystack = encoding ? encodeText(source, encoding) : source;
  if (encoding) {
    for (let faults = below(3); faults > 0 && haystack.length > 0; faults--)
      haystack[below(haystack.length)] = below(256);
    const skew = below(70);
    const home = below(6) === 0 ? allocate(haystack.length + skew) : new Uint8Array(haystack.length + skew);
    home.set(haystack, skew);
    haystack = home.subarray(skew);
  } else if (isString && below(3) === 0) {
    // No way of copying may mend a lone surrogate.
    const at = below(haystack.length + 1);
    haystack = haystack.slice(0, at) + pick(['\ud801', '\udc00']) + haystack.slice(at);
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
  const chunkSize = () => (isLog ? around(below, CHUNK_SIZES) : below(pick(isLong ? [70_000] : [2, 8, 300, 5000])));
  const sizes = [...Array.from({ length: 4 }, chunkSize), isLog ? haystack.length >> 8 : 0, 1];
  const holdingNeedle = () =>
    randomText(below, letters, below(3)) + pick(needles) + randomText(below, letters, below(3));
  const textOptions = asText && {
    folding: rules && createFolding(rules),
    ...sometimes(rules ? 3 : 1, 'exceptions', exceptions ?? Array.from({ length: 1 + below(6) }, holdingNeedle)),
    ...sometimes(
      4,
      'wordCharacters',
      letters[0] + letters.at(-1) + (isLog && letters[1] !== '\n' ? pick(['', '\n']) : ''),
    ),
    ...sometimes(4, 'nonWordCharacters', [letters[0], letters.at(-1)].includes(letters[1]) ? '' : letters[1]),
  };
  return {
    haystack,
    needles,
    rules,
    compileOptions: {
      ignoreCase,
      wholeWord: below(3) === 0,
      ...sometimes(5, pick(['atWordStart', 'atWordEnd']), true),
      encoding,
      ...textOptions,
    },
    scannerOptions,
    bounds,
    sizes,
    lineOptions: [false, true].map((fromEnd) => makeLineOptions(below, haystack.length, fromEnd)),
  };
}
