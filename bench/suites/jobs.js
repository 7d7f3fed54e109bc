import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import replacestream from 'replacestream';
import split2 from 'split2';
import { current as kmp } from '../builds.js';
import { corpora, englishText, vocabularyOf } from '../corpora.js';
import { countInBatches, race } from '../measure.js';
import { draw, seeded } from '../random.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'Whole jobs';
export const note =
  'Milliseconds, against what people write today. Streams get 16 MiB in chunks of 64 KiB; censoring is of 5,000 ' +
  'messages of about 100 characters; lines are those of a cached 128 MiB file, on one thread.';

const CHUNK_BYTES = 64 * 1024;

/** Chunks end between characters, since replacestream damages one that is cut. */
function through(bytes, transform) {
  const chunks = [];
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    to = from + CHUNK_BYTES;
    while ((bytes[to] & 0xc0) === 0x80) to++;
    chunks.push(bytes.subarray(from, to));
  }
  return Readable.from(chunks, { objectMode: false }).pipe(transform);
}

async function sumByEvents(stream, measure) {
  let sum = 0;
  await finished(
    stream.on('data', (chunk) => {
      sum += measure(chunk);
    }),
  );
  return sum;
}

async function sumByLoop(stream, measure) {
  let sum = 0;
  for await (const chunk of stream) sum += measure(chunk);
  return sum;
}

const lengthByEvents = (stream) => sumByEvents(stream, (chunk) => Buffer.byteLength(chunk));
const isFilled = (line) => Math.sign(line.length);

/** Words of the text at fixed ranks of frequency. */
function commonAndRare(sample) {
  const counts = new Map();
  for (const word of sample.toString().match(/[A-Za-z]{4,}/g)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const ranked = [...counts.keys()].sort((left, right) => counts.get(right) - counts.get(left));
  return { common: ranked[3], rare: ranked.at(-1) };
}

async function raceStreams(add, { name, sample, bytes: whole }) {
  // split2 drops each CR.
  const bytes = Buffer.from(whole.toString('utf8', 0, 16 << 20).replaceAll('\r', ''));
  for (const [kind, word] of Object.entries(commonAndRare(sample))) {
    await add('`createReplaceStream` vs replacestream', `${name}, a ${kind} word`, {
      peer: () => lengthByEvents(through(bytes, replacestream(word, '***', { ignoreCase: false }))),
      ours: () => lengthByEvents(through(bytes, kmp.createReplaceStream(word, '***'))),
    });
  }
  for (const [how, sum] of Object.entries({ events: sumByEvents, 'for await': sumByLoop })) {
    await add('`createSplitStream` vs split2', `${name}, ${how}`, {
      peer: () => sum(through(bytes, split2()), isFilled),
      ours: () => sum(through(bytes, kmp.createSplitStream('\n')), isFilled),
    });
  }
}

async function raceCensoring(add) {
  const sentences = englishText()
    .toString()
    .replace(/[^\n -~]/g, '')
    .split('\n');
  const messages = draw(sentences, 5000).map((sentence) => sentence.slice(0, 100));
  const vocabulary = vocabularyOf(sentences.join(' '), 4);
  const below = seeded(7);
  const madeUp = () => String.fromCharCode(...Array.from({ length: 4 + below(7) }, () => 97 + below(26)));
  const censorAll = (censor) => messages.reduce((length, message) => length + censor(message).length, 0);
  for (const size of [500, 5000, 50_000]) {
    // The same 200 words of the text are in every list, so that only the list's size differs.
    const words = [...draw(vocabulary, 200), ...Array.from({ length: size - 200 }, madeUp)];
    const set = kmp.compileSet(words, { wholeWord: true });
    const regExp = new RegExp(`\\b(?:${words.join('|')})\\b`, 'g');
    await add('A `wholeWord` set vs `replace` with a RegExp', `${size.toLocaleString('en-US')} words`, {
      peer: () => censorAll((message) => message.replace(regExp, '***')),
      ours: () => censorAll((message) => set.replaceAll(message, '***')),
    });
  }
}

async function countByReadline(path, isMatch) {
  let count = 0;
  const lines = createInterface({ input: createReadStream(path), crlfDelay: Infinity });
  await new Promise((resolve) => lines.on('line', (line) => isMatch(line) && count++).on('close', resolve));
  return count;
}

const countMatchingLines = (path, pattern) => countInBatches(kmp.searchFileLines(path, pattern, { threads: 1 }));

async function raceLines(add, { name, sample }, path) {
  const { rare } = commonAndRare(sample);
  await add('`searchFileLines` vs `readline`', `${name}, a rare word`, {
    peer: () => countByReadline(path, (line) => line.includes(rare)),
    ours: () => countMatchingLines(path, rare),
  });
  const words = draw(vocabularyOf(sample.toString(), 6), 20);
  const regExp = new RegExp(words.join('|'));
  await add('`searchFileLines` vs `readline`', `${name}, 20 words`, {
    peer: () => countByReadline(path, (line) => regExp.test(line)),
    ours: () => countMatchingLines(path, kmp.compileSet(words)),
  });
  // Matches and lines differ in number, so these answers are not compared.
  await add('`searchFileLines` vs our `countFile`', `${name}, a rare word`, {
    peer: async () => void (await kmp.countFile(path, rare, { threads: 1 })),
    ours: () => countMatchingLines(path, rare),
  });
}

export async function run(files) {
  const rows = [];
  const add = async (job, input, contenders) => {
    const times = await race(`${job}, ${input}`, contenders);
    rows.push({
      job,
      input,
      peer: times.peer,
      'kmp-wasm': times.ours,
      ratio: times.ratio('ours', 'peer').median,
      times,
    });
  };
  await raceCensoring(add);
  for (const corpus of corpora(files, ['source', 'English', 'logs'])) {
    await raceStreams(add, corpus);
    await withFileOf(corpus.bytes, 128 << 20, (path) => raceLines(add, corpus, path));
  }
  rows.sort((left, right) => left.job.localeCompare(right.job));
  const ratiosOf = (job) => rows.filter((row) => row.job === job).map(({ times }) => times.ratio('ours', 'peer'));
  return { rows, summary: [...new Set(rows.map((row) => row.job))].flatMap((job) => summarize(job, ratiosOf(job))) };
}
