// Long lists of needles, and the texts that people search for them in.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { corpora, isWordList, vocabularyOf } from './corpora.js';
import { draw, seeded } from './random.js';

export const TEXT_BYTES = 16 << 20;

/** The words of the lists among the files; or without any, those in TypeScript's own text. */
export function dictionaryOf(files) {
  const lists = files.filter(isWordList);
  if (lists.length > 0)
    return {
      name: lists.map((file) => basename(file)).join(', '),
      words: [...new Set(lists.flatMap((file) => readFileSync(file, 'utf8').split(/\s+/)))].filter(Boolean),
    };
  const [source, english] = corpora([], ['source', 'English'], 1);
  return { name: 'TypeScript', words: vocabularyOf(`${source.sample} ${english.sample}`, 1) };
}

const pickFrom = (items, below) => items[below(items.length)];
const distinct = (count, make) => {
  const made = new Set();
  while (made.size < count) made.add(make());
  return [...made];
};
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);
const plainWords = (words) => words.filter((word) => /^[a-z]{3,9}$/.test(word));

export function namesOf(words, count) {
  const below = seeded(8);
  const parts = plainWords(words).map(capitalised);
  return distinct(count, () => Array.from({ length: 2 + below(3) }, () => pickFrom(parts, below)).join(' '));
}

/** Lists of indicators, and a web log in which about one line in a thousand has one of each kind. */
function indicators(words) {
  const below = seeded(9);
  const parts = plainWords(words);
  const word = () => pickFrom(parts, below);
  const domain = () =>
    `${word()}${pickFrom(['', '-'], below)}${below(3) ? word() : below(1000)}.${pickFrom(['com', 'com', 'net', 'org', 'io'], below)}`;
  const url = () => `https://${below(2) ? 'www.' : ''}${domain()}/${word()}/${word()}.html`;
  const hash = () =>
    Array.from({ length: 4 }, () =>
      below(2 ** 32)
        .toString(16)
        .padStart(8, '0'),
    ).join('');
  const [domains, urls, hashes] = [distinct(100_000, domain), distinct(100_000, url), distinct(300_000, hash)];
  const now = (list, make) => (below(1000) ? make() : pickFrom(list, below));
  const line = (index) =>
    `10.${below(256)}.${below(256)}.${below(256)} [${new Date(1.7e12 + index * 97).toISOString()}] "GET /${word()}/${below(1e5)} HTTP/1.1" ` +
    `200 ${below(9e4)} host=${now(domains, domain)} "${now(urls, url)}" etag=${now(hashes, hash)}\n`;
  const log = Buffer.from(Array.from({ length: 100_000 }, (_, index) => line(index)).join('')).subarray(0, TEXT_BYTES);
  return [
    ['domain names', domains],
    ['URLs', urls],
    ['MD5 hashes', hashes],
  ].map(([list, needles]) => ({ list, needles, textName: 'web log', text: log }));
}

/** Each list with its text. Words are searched for in each of the texts among the files, or else in English. */
export function* listsFor(files) {
  const { words } = dictionaryOf(files);
  const texts = files.filter((file) => !isWordList(file));
  const ofLength = (least) => words.filter((word) => word.length >= least);
  const lists = [
    ['names', namesOf(words, 5)],
    ['short names', draw(plainWords(words), 5).map(capitalised)],
    ['words of 6 letters or more', draw(ofLength(6), 100)],
    ['words of 15 letters or more', ofLength(15)],
    ['words of 9 letters or more', draw(ofLength(9), 5000)],
    ['words of 10 letters or more', ofLength(10)],
    ['words of 9 letters or more, and 3 short needles', [...draw(ofLength(9), 20_000), '#', 'qz', 'xyz']],
    ['words of any length', words],
    ['names', namesOf(words, 100_000)],
  ];
  for (const { name, bytes } of corpora(texts, texts.length > 0 ? [] : ['English'], TEXT_BYTES)) {
    for (const [list, needles] of lists) yield { list, needles, textName: name, text: bytes.subarray(0, TEXT_BYTES) };
  }
  yield* indicators(words);
}
