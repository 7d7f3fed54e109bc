import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { countByIndexOf } from './measure.js';
import { seeded } from './random.js';

const CORPUS_BYTES = 32 * 1024 * 1024;
const NEEDLE_LENGTHS = [1, 3, 8, 20, 200];
const SAMPLES = 40;

function fromTypeScript(path) {
  return readFileSync(createRequire(import.meta.url).resolve(`typescript/lib/${path}`));
}

export function translatedText(locale) {
  return Buffer.from(
    Object.values(JSON.parse(fromTypeScript(`${locale}/diagnosticMessages.generated.json`))).join('\n'),
  );
}

/** The prose of the comments in TypeScript's DOM declarations. */
export function englishText() {
  const comments = fromTypeScript('lib.dom.d.ts')
    .toString()
    .match(/(?<=\* )[A-Z].{40,}/g);
  return Buffer.from(comments.join('\n'));
}

function dna() {
  const below = seeded(1);
  return Buffer.alloc(4 << 20).map(() => 'ACGT'.charCodeAt(below(4)));
}

function logs() {
  const below = seeded(2);
  const pick = (...choices) => choices[below(choices.length)];
  const lines = Array.from({ length: 40_000 }, (_, index) => {
    const time = new Date(1.7e12 + index * 731).toISOString();
    const level = below(500) ? pick('INFO', 'INFO', 'INFO', 'DEBUG', 'WARN') : 'ERROR';
    const route = `/api/${pick('users', 'orders', 'items', 'search')}/${below(1e5)}`;
    const status = pick(200, 200, 200, 304, 404);
    return `${time} ${level} ${pick('GET', 'GET', 'POST')} ${route} status=${status} ms=${below(900)} id=${below(2 ** 32).toString(16)}\n`;
  });
  return Buffer.from(lines.join(''));
}

export function repeatTo(sample, size) {
  return Buffer.alloc(Math.ceil(size / sample.length) * sample.length, sample);
}

/** A file with one word a line, such as Debian's /usr/share/dict/american-english. */
export function isWordList(file) {
  return /^(\S{1,80}\r?\n){200}/.test(readFileSync(file, 'utf8').slice(0, 20_000));
}

/** The built-in texts and the given files but the word lists, each as it is and repeated to at least `size` bytes. */
export function* corpora(files = [], only = undefined, size = CORPUS_BYTES) {
  const sources = {
    source: () => fromTypeScript('typescript.js'),
    English: englishText,
    Russian: () => translatedText('ru'),
    Chinese: () => translatedText('zh-cn'),
    DNA: dna,
    logs,
  };
  const chosen = Object.entries(sources).filter(([name]) => !only || only.includes(name));
  for (const [name, read] of [
    ...chosen,
    ...files.filter((file) => !isWordList(file)).map((file) => [basename(file), () => readFileSync(file)]),
  ]) {
    const sample = read();
    if (sample.length < 1024) throw new Error(`${name} is too short to measure on: it needs 1 KiB`);
    yield { name, sample, bytes: repeatTo(sample, size) };
  }
}

/** The distinct words of a text that have at least this many letters. In logs these are mostly pieces of identifiers. */
export function vocabularyOf(text, letters) {
  return [...new Set(text.match(new RegExp(`\\p{L}{${letters},}`, 'gu')))];
}

/** Whole characters from about `at` on, `length` bytes or just over. */
function excerpt(sample, at, length) {
  const isContinuation = (index) => (sample[index] & 0xc0) === 0x80;
  let start = at;
  while (isContinuation(start)) start++;
  let end = start + length;
  while (isContinuation(end)) end++;
  return Buffer.from(sample.subarray(start, end));
}

/** One seeded excerpt of each length. */
export function excerptsOf(sample, lengths) {
  const below = seeded(4);
  const fitting = lengths.filter((length) => length * 2 < sample.length);
  return fitting.map((length) => excerpt(sample, below(sample.length - length - 8), length));
}

/**
 * Needles are drawn by rule, not chosen: for each length, the most and the least frequent of 40 seeded excerpts.
 * One more starts with the text's rarest ASCII character, which is the best case for the host's indexOf.
 */
export function needlesFor(sample) {
  const below = seeded(3);
  const head = sample.subarray(0, 1 << 20);
  const needles = [];
  for (const length of NEEDLE_LENGTHS) {
    const ranked = Array.from({ length: SAMPLES }, () => excerpt(head, below(head.length - 256), length))
      .map((needle) => ({ needle, count: countByIndexOf(head, needle) }))
      .sort((left, right) => left.count - right.count);
    if (length < 200) needles.push({ kind: 'common', needle: ranked.at(-1).needle });
    needles.push({ kind: 'rare', needle: ranked[0].needle });
  }
  const frequency = new Array(256).fill(0);
  for (const byte of head.subarray(0, -16)) frequency[byte]++;
  const rarest = frequency.indexOf(Math.min(...frequency.slice(0, 128).filter(Boolean)));
  if (rarest >= 0) needles.push({ kind: 'rare first byte', needle: excerpt(head, head.indexOf(rarest), 12) });
  return needles.map(({ kind, needle }) => ({ label: `${needle.length} B, ${kind}`, needle }));
}

/** Names and the like: of the capitals that begin words, the commonest and a middling one, each with the 14 characters after it. */
export function capitalisedNeedlesFor(sample) {
  const phrasesByCapital = new Map();
  for (const [phrase] of sample.toString('utf8', 0, 1 << 20).matchAll(/(?<= )\p{Lu}\p{Ll}.{13}/gu)) {
    if (!phrasesByCapital.has(phrase[0])) phrasesByCapital.set(phrase[0], []);
    phrasesByCapital.get(phrase[0]).push(phrase);
  }
  const ranked = [...phrasesByCapital.values()].sort((left, right) => right.length - left.length);
  if (ranked.length < 3) return [];
  return Object.entries({ common: ranked[0], middling: ranked[ranked.length >> 1] }).map(([kind, [phrase]]) => ({
    label: `${kind} capital`,
    needle: Buffer.from(phrase),
  }));
}
