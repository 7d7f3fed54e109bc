import { compare, countByIndexOf, countByRegExp } from '../measure.js';

const plain = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
const sumOver = (items, count) => () => {
  let sum = 0;
  for (const item of items) sum += count(item);
  return sum;
};

/** The words are letters alone, so a RegExp can hold them as they are. */
export async function timeLongText(ours, text, { needles, lists, foldedNeedle }) {
  const results = {};
  const add = async (job, peer, own, passes = 1) => {
    results[job] = { units: text.length * passes, ...(await compare(job, peer, ours(own))) };
  };
  const patterns = needles.map((needle) => new RegExp(needle, 'gi'));
  await add(
    'One needle, `ignoreCase`',
    sumOver(patterns, (pattern) => countByRegExp(text, pattern)),
    ({ count }) => sumOver(needles, (needle) => count(text, needle, { ignoreCase: true })),
    needles.length,
  );
  for (const words of lists) {
    const pattern = new RegExp(words.toSorted((left, right) => right.length - left.length).join('|'), 'g');
    await add(
      `${words.length.toLocaleString('en-US')} words`,
      () => countByRegExp(text, pattern),
      ({ compileSet }) => {
        const set = compileSet(words);
        return () => set.count(text);
      },
    );
  }
  await add(
    'A folding',
    () => countByIndexOf(plain(text), plain(foldedNeedle)),
    ({ compile, createFolding }) => {
      const matcher = compile(foldedNeedle, { folding: createFolding() });
      return () => matcher.count(text);
    },
  );
  return results;
}

/** The text is the messages as JSON, which is how a page gets them. */
export async function timeMessages(ours, text, { words, needle, isAscii }) {
  const messages = JSON.parse(text);
  const known = new Set(words);
  const word = isAscii ? /\w+/g : /[\p{L}\p{N}_]+/gu;
  const pattern = new RegExp(needle, 'i');
  const folded = plain(needle);
  const jobs = {
    '5,000 whole words': [
      (message) =>
        message
          .toLowerCase()
          .match(word)
          ?.some((each) => known.has(each)) ?? false,
      ({ compileSet }) => compileSet(words, { wholeWord: true, ignoreCase: true }),
    ],
    'One folded needle': [
      (message) => plain(message).includes(folded),
      ({ compile, createFolding }) => compile(needle, { folding: createFolding() }),
    ],
    'One needle, `ignoreCase`': [
      (message) => pattern.test(message),
      ({ compile }) => compile(needle, { ignoreCase: true }),
    ],
  };
  const results = {};
  for (const [job, [peer, compile]] of Object.entries(jobs)) {
    const own = (build) => {
      const matcher = compile(build);
      return sumOver(messages, (message) => matcher.includes(message));
    };
    results[job] = await compare(`messages, ${job}`, sumOver(messages, peer), ours(own));
  }
  return results;
}
