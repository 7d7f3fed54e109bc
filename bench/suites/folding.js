import TextMatcher from 'modern-ahocorasick/text';
import { englishRecommendedTransformers, parseRawPattern, RegExpMatcher } from 'obscenity';
import { ours } from '../builds.js';
import { corpora, englishText, repeatTo, translatedText, vocabularyOf } from '../corpora.js';
import { countByIndexOf, gigaPerSecond, race } from '../measure.js';
import { draw, seeded } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Folding';
export const note =
  "Plain is `normalize('NFKD')`, removing marks and `toLowerCase`; then an `indexOf` loop, or a RegExp for words and a Set. It gives no offsets " +
  'in the original. Counting is of one word in 8 MiB, in GB/s of UTF-8. Messages have 100 characters, and are tested for 5,000 whole words, a ' +
  "hundredth of them from the messages' own text; times are nanoseconds a message. The two libraries have rules of their own, so their answers " +
  'are not compared. Key presses filter 10,000 strings of 30 characters by each prefix of a word, in nanoseconds a string.';

const LOCALES = { French: 'fr', Czech: 'cs', Russian: 'ru', Chinese: 'zh-cn' };
/** The two ways treat these differently (plain takes й for и), so no needle has them. */
const DISPUTED = /[ийœæßø]/;

const plain = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

function* texts(files) {
  yield {
    name: 'ASCII',
    sample: Buffer.from(
      englishText()
        .toString()
        .replace(/[^\n -~]/g, ''),
    ),
  };
  for (const [name, locale] of Object.entries(LOCALES)) yield { name, sample: translatedText(locale) };
  yield* corpora(files, [], 1);
}

function wordsOf(text) {
  return vocabularyOf(text.toLowerCase(), 4).filter((word) => !DISPUTED.test(word) && word.length < 12);
}

function excerptsOf(text, count, length) {
  const below = seeded(13);
  return Array.from({ length: count }, () => {
    const at = text.indexOf(' ', below(text.length - 1000)) + 1;
    return Buffer.from(text.slice(at, at + length)).toString();
  });
}

function countOf(items, test) {
  let count = 0;
  for (const item of items) if (test(item)) count++;
  return count;
}

async function* raceCounting({ name, sample }) {
  const bytes = repeatTo(sample, 8 << 20);
  const [needle] = draw(wordsOf(sample.toString()), 1);
  for (const [kind, text] of Object.entries({ bytes, string: bytes.toString() })) {
    const times = await race(`counting, ${name}, ${kind}`, {
      peer: () => countByIndexOf(plain(text.toString()), plain(needle)),
      ours: ours((build) => {
        const matcher = build.compile(needle, { folding: build.createFolding() });
        return () => matcher.count(text);
      }),
    });
    const speed = (who) => gigaPerSecond(bytes.length, times[who]);
    yield { job: `count in ${kind}`, text: name, plain: speed('peer'), 'kmp-wasm': speed('ours'), times };
  }
}

/** Made of halves of the text's own words, so that they look like those. */
function listFor(text) {
  const own = wordsOf(text);
  const known = new Set(own.map(plain));
  const below = seeded(14);
  const words = new Set(draw(own, 50));
  while (words.size < 5000) {
    const word = own[below(own.length)].slice(0, 3 + below(3)) + own[below(own.length)].slice(-2 - below(3));
    if (!known.has(plain(word))) words.add(word);
  }
  return [...words];
}

async function raceMessages({ name, sample }) {
  const messages = excerptsOf(sample.toString(), 4000, 100);
  const words = listFor(sample.toString());
  const known = new Set(words.map(plain));
  const word = name === 'ASCII' ? /\w+/g : /[\p{L}\p{N}_]+/gu;
  const modern = new TextMatcher(words, { normalization: 'NFKC', caseFold: true });
  const obscenity = new RegExpMatcher({
    blacklistedTerms: words.map((each, id) => ({ id, pattern: parseRawPattern(`|${each}|`) })),
    ...englishRecommendedTransformers,
  });
  const fewTimed = (test) => () => {
    const started = performance.now();
    countOf(messages.slice(0, 100), test);
    return { milliseconds: ((performance.now() - started) * messages.length) / 100 };
  };
  const times = await race(`messages, ${name}`, {
    peer: () =>
      countOf(messages, (message) =>
        plain(message)
          .match(word)
          ?.some((each) => known.has(each)),
      ),
    ours: ours((build) => {
      const set = build.compileSet(words, { folding: build.createFolding(), wholeWord: true });
      return () => countOf(messages, (message) => set.includes(message));
    }),
    modern: fewTimed((message) => modern.match(message, { wholeWord: true })),
    obscenity: fewTimed((message) => obscenity.hasMatch(message)),
  });
  const each = (who) => (times[who] * 1e6) / messages.length;
  const others = { 'modern-ahocorasick/text': each('modern'), obscenity: each('obscenity') };
  return { job: 'messages', text: name, plain: each('peer'), 'kmp-wasm': each('ours'), ...others, times };
}

async function raceKeyPresses({ name, sample }) {
  const rows = excerptsOf(sample.toString(), 10_000, 30);
  const [word] = draw(
    wordsOf(sample.toString()).filter(({ length }) => length === 7),
    1,
  );
  const queries = Array.from(word, (_, index) => word.slice(0, index + 1));
  const typing = (testFor) => () => queries.reduce((sum, query) => sum + countOf(rows, testFor(query)), 0);
  const times = await race(`key presses, ${name}`, {
    peer: typing((query) => {
      const needle = plain(query);
      return (row) => plain(row).includes(needle);
    }),
    ours: ours((build) => {
      const folding = build.createFolding();
      return typing((query) => {
        const matcher = build.compile(query, { folding });
        return (row) => matcher.includes(row);
      });
    }),
  });
  const each = (who) => (times[who] * 1e6) / rows.length / queries.length;
  return { job: 'key presses', text: name, plain: each('peer'), 'kmp-wasm': each('ours'), times };
}

export async function run(files) {
  const all = [...texts(files)];
  const spaced = all.filter(({ name }) => ['ASCII', 'French', 'Russian'].includes(name));
  const [counting, messages, keys] = [[], [], []];
  for (const text of all) for await (const row of raceCounting(text)) counting.push(row);
  for (const text of spaced) messages.push(await raceMessages(text));
  for (const text of spaced) keys.push(await raceKeyPresses(text));
  const against = (rows, peer) => rows.map(({ times }) => times.ratio('ours', peer));
  return {
    rows: [...counting, ...messages, ...keys],
    summary: [
      ...summarize('Counting with a folding vs normalising and `indexOf`', against(counting, 'peer')),
      ...summarize('Folded words in messages vs normalising and a Set', against(messages, 'peer')),
      ...summarize('Folded words in messages vs modern-ahocorasick/text', against(messages, 'modern')),
      ...summarize('Folded words in messages vs obscenity', against(messages, 'obscenity')),
      ...summarize('A folded needle for each key press vs normalising', against(keys, 'peer')),
    ],
  };
}
