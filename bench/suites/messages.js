import { current, ours, perBuild } from '../builds.js';
import { corpora, vocabularyOf } from '../corpora.js';
import { dictionaryOf } from '../lists.js';
import { race } from '../measure.js';
import { draw, seeded } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Short messages';
export const note =
  'Nanoseconds a message, for whole words in any case, in 2,000 messages of 90 characters. The peer splits a message into words ' +
  'with a RegExp, `/\\w+/g` for English in flat one-byte strings, and looks each up in a Set. A twentieth of each list, or what there is, ' +
  "is from the messages' own words. With options, the peer is the same call without. One long text is given as nanoseconds for each 90 characters. " +
  'The last row compiles five new words and tests one message, beside `new RegExp` and `test`.';

const MESSAGE_LENGTH = 90;
const MESSAGES = 2000;

/** Each is copied, so that it is a flat string, and of one byte a character if it can be. */
function messagesOf(text) {
  const below = seeded(10);
  return Array.from({ length: MESSAGES }, () => {
    const at = text.indexOf(' ', below(text.length - 1000)) + 1;
    return Buffer.from(text.slice(at, at + MESSAGE_LENGTH)).toString();
  });
}

/** For each job: the peer, given its RegExp and Set; and ours, given a compiled set. Each gives a number to compare. */
const JOBS = {
  test: [
    (word, words) => (message) =>
      Number(
        message
          .toLowerCase()
          .match(word)
          ?.some((each) => words.has(each)) ?? false,
      ),
    (set) => (message) => Number(set.includes(message)),
  ],
  list: [
    (word, words) => (message) =>
      message
        .toLowerCase()
        .match(word)
        ?.filter((each) => words.has(each)).length ?? 0,
    (set) => (message) => set.findAll(message).needles.length,
  ],
  censor: [
    (word, words) => (message) =>
      message.replace(word, (each) => (words.has(each.toLowerCase()) ? '***' : each)).length,
    (set) => (message) => set.replaceAll(message, '***').length,
  ],
};

function overAll(messages, job) {
  return () => {
    let sum = 0;
    for (let round = 0; round < 5; round++) for (const message of messages) sum += job(message);
    return sum;
  };
}

function rowOf(job, language, words, times) {
  const perMessage = (name) => (times[name] * 1e6) / MESSAGES / 5;
  return { job, language, words, peer: perMessage('peer'), 'kmp-wasm': perMessage('ours'), times };
}

function* languages(files) {
  const texts = files.filter((file) => !/\.x?html?$/.test(file));
  for (const { name, sample } of corpora(texts, ['English', 'Russian'], 1)) {
    if (name === 'Russian') {
      const text = sample.toString().replace(/\s+/g, ' ');
      const own = vocabularyOf(text.toLowerCase(), 3).filter((word) => /^[а-яё]+$/.test(word));
      const below = seeded(11);
      // New words are made of halves of real ones, so that they look like the text's own.
      const others = Array.from(
        { length: 60_000 },
        () => own[below(own.length)].slice(0, 3 + below(3)) + own[below(own.length)].slice(-2 - below(3)),
      );
      yield { name, text, word: /[\p{L}\p{N}_]+/gu, own, others };
    } else {
      const text = sample.toString().replace(/[^!-~]+/g, ' ');
      const others = dictionaryOf(files)
        .words.map((word) => word.toLowerCase())
        .filter((word) => /^[a-z]{3,}$/.test(word));
      yield { name, text, word: /\w+/g, own: vocabularyOf(text.toLowerCase(), 3), others };
    }
  }
}

async function raceCompiling({ name, text, own }) {
  const below = seeded(12);
  const messages = messagesOf(text);
  let lists;
  let turn = 0;
  // V8 keeps the code of a RegExp that it has seen, so every round gets new words.
  const newLists = () => {
    lists = Array.from({ length: MESSAGES * 5 }, () => Array.from({ length: 5 }, () => own[below(own.length)]));
  };
  const fresh = (test) => () => {
    newLists();
    turn = 0;
    const started = performance.now();
    overAll(messages, (message) => Number(test(lists[turn++], message)))();
    return { milliseconds: performance.now() - started };
  };
  const byRegExp = (words, message) => new RegExp(words.join('|')).test(message);
  const check = (build) => {
    newLists();
    if (
      messages.some(
        (message, index) => build.compileSet(lists[index]).includes(message) !== byRegExp(lists[index], message),
      )
    ) {
      throw new Error('a set of five words and the RegExp disagree');
    }
    return fresh((words, message) => build.compileSet(words).includes(message));
  };
  return rowOf(
    'compile and test',
    name,
    5,
    await race('five words, compiled each time', { peer: fresh(byRegExp), ours: ours(check) }),
  );
}

/** No two of the words overlap, so the option changes no answer. */
async function raceOptions({ name, text, own }) {
  const messages = messagesOf(text);
  const words = draw(own, 400);
  const setOf = perBuild((build) => build.compileSet(words, { wholeWord: true, ignoreCase: true }));
  const rows = [];
  for (const options of [{}, { overlapping: true }, { limit: 100 }]) {
    const counting = (build, given) => overAll(messages, (message) => setOf(build).count(message, given));
    const job = `count with \`${JSON.stringify(options)}\``;
    const times = await race(`${job}, ${name}`, {
      peer: counting(current),
      ours: ours((build) => counting(build, options)),
    });
    rows.push(rowOf(job, name, words.length, times));
  }
  return rows;
}

async function raceLongText({ name, text, word, own, others }) {
  const words = [...new Set([...draw(own, 250), ...others])].slice(0, 5000);
  const known = new Set(words);
  const long = text
    .repeat(Math.ceil((MESSAGES * 5 * MESSAGE_LENGTH) / text.length))
    .slice(0, MESSAGES * 5 * MESSAGE_LENGTH);
  const setOf = perBuild((build) => build.compileSet(words, { wholeWord: true, ignoreCase: true }));
  const times = await race(`one long text, ${name}`, {
    peer: () =>
      long
        .toLowerCase()
        .match(word)
        .filter((each) => known.has(each)).length,
    ours: ours((build) => () => setOf(build).count(long)),
  });
  return rowOf('count in one long text', name, words.length, times);
}

export async function run(files) {
  const rows = [];
  const all = [...languages(files)];
  for (const { name, text, word, own, others } of all) {
    const messages = messagesOf(text);
    const isOwn = new Set(own);
    const absent = [...new Set(others)].filter((each) => !isOwn.has(each));
    for (const size of [400, 3000, 20_000]) {
      const some = draw(own, size / 20);
      const words = [...some, ...draw(absent, size - some.length)];
      const setOf = perBuild((build) => build.compileSet(words, { wholeWord: true, ignoreCase: true }));
      for (const [job, [peer, own]] of Object.entries(JOBS)) {
        const times = await race(`${job}, ${name}, ${words.length} words`, {
          peer: overAll(messages, peer(word, new Set(words))),
          ours: ours((build) => overAll(messages, own(setOf(build)))),
        });
        rows.push(rowOf(job, name, words.length, times));
      }
    }
  }
  const withOptions = await raceOptions(all[0]);
  const inLongText = [];
  for (const language of all) inLongText.push(await raceLongText(language));
  const compiling = await raceCompiling(all[0]);
  const ratiosOf = (some) => some.map(({ times }) => times.ratio('ours', 'peer'));
  return {
    rows: [...rows, ...withOptions, ...inLongText, compiling],
    summary: [
      ...summarize('Whole words in messages vs tokenising and a Set', ratiosOf(rows)),
      ...summarize('A message with options vs without', ratiosOf(withOptions)),
      ...summarize('Whole words in one long text vs tokenising and a Set', ratiosOf(inLongText)),
      ...summarize('Compiling five words and one short search vs `new RegExp`', [
        compiling.times.ratio('ours', 'peer'),
      ]),
    ],
  };
}
