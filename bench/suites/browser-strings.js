import { baseline } from '../builds.js';
import { corpora, englishText, translatedText, vocabularyOf } from '../corpora.js';
import { BROWSER_NAMES, inBrowser } from '../in-browsers.js';
import { countByIndexOf, gigaPerSecond } from '../measure.js';
import { draw, seeded } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Strings in browsers';
export const note =
  'Counting in 8 million code units from a `TextDecoder`, in billions a second. The peer is a RegExp with `g`, and `i` for one needle, of which a rare, a middling and a common one are timed together. ' +
  'For a folding it is `normalize`, removing marks, `toLowerCase` and an `indexOf` loop. Words are drawn from the text; in Chinese they ' +
  'are runs of two to four characters. Messages are 20,000 excerpts of 20 to 140 units, in nanoseconds each, and there the peer for ' +
  'whole words tokenises and asks a Set. "Without Wasm" is Chromium under a content security policy that forbids it.';

const UNITS = 8_000_000;
const MESSAGES = 20_000;
/** The peer takes й for и, so no folded needle has either. */
const DISPUTED = /[ийœæßø]/;

function* texts(files) {
  const english = englishText()
    .toString()
    .replace(/[^\n -~]/g, '');
  yield ['ASCII', english];
  yield ['English with curly quotes', english.replaceAll("'", '’').replace(/"(.*?)"/g, '“$1”')];
  yield ['Russian', translatedText('ru').toString()];
  yield ['Chinese', translatedText('zh-cn').toString()];
  for (const { name, sample } of corpora(files, [], 1)) yield [name, sample.toString()];
}

function wordsOf(text) {
  const below = seeded(15);
  const runs = text.match(/\p{sc=Han}{2,}/gu) ?? [];
  const isChinese = runs.length * 100 > text.length;
  if (!isChinese) return vocabularyOf(text, 4).filter((word) => word.length < 20);
  return [...new Set(runs.map((run) => run.substr(below(run.length - 1), 2 + below(3))))];
}

function needlesOf(sample) {
  const words = wordsOf(sample);
  const ranked = draw(words, 40).sort((left, right) => countByIndexOf(sample, left) - countByIndexOf(sample, right));
  return {
    needles: [ranked[0], ranked[20], ranked[39]],
    lists: [5, 100, 2000].map((size) => draw(words, size)),
    foldedNeedle: draw(words, 39).find((word) => !DISPUTED.test(word)),
  };
}

/** A hundredth of the list is from the text. The other words are made of halves of those, so that they look like them. */
function messageCaseOf(sample, isAscii) {
  const below = seeded(16);
  const own = vocabularyOf(sample.toLowerCase(), 4);
  const words = new Set(draw(own, 50));
  while (words.size < 5000) words.add(own[below(own.length)].slice(0, 4) + own[below(own.length)].slice(-3));
  const messages = Array.from({ length: MESSAGES }, () =>
    sample.substr(sample.indexOf(' ', below(sample.length - 1000)) + 1, 20 + below(121)),
  );
  const needle = draw(own, 38).find((word) => !DISPUTED.test(word));
  return [Buffer.from(JSON.stringify(messages)), { words: [...words], needle, isAscii }];
}

async function measure(browser, files, runJob) {
  const rows = [];
  const add = (text, kind, results, shown) => {
    for (const [job, { peer, ours, ratio, units }] of Object.entries(results))
      rows.push({
        browser,
        text,
        job: kind + job,
        peer: shown(peer, units),
        'kmp-wasm': shown(ours, units),
        ratio: ratio?.median,
        times: ratio,
      });
  };
  for (const [name, sample] of texts(files)) {
    const bytes = Buffer.from(sample.repeat(Math.ceil(UNITS / sample.length)).slice(0, UNITS));
    add(name, '', await runJob('timeLongText', name, bytes, needlesOf(sample)), (time, units) =>
      gigaPerSecond(units, time),
    );
    if (name !== 'ASCII' && name !== 'Russian') continue;
    const results = await runJob('timeMessages', name, ...messageCaseOf(sample, name === 'ASCII'));
    add(name, 'Messages: ', results, (time) => (time * 1e6) / MESSAGES);
  }
  return rows;
}

export async function run(files) {
  const hosts = [
    // WebKit's RegExp takes many minutes over the long lists, so there this build is compared only with another.
    ...(baseline ? ['chromium', 'firefox', 'webkit'] : ['chromium', 'firefox']).map((name) => [
      name,
      BROWSER_NAMES[name],
      {},
    ]),
    ['chromium', 'Chromium without Wasm', { forbidsWasm: true }],
  ].filter(([, label]) => process.env.BENCH_BROWSERS?.split(',').includes(label) ?? true);
  const rows = [];
  const summary = [];
  for (const [name, label, options] of hosts) {
    const own = await inBrowser(name, 'strings.js', (runJob) => measure(label, files, runJob), options);
    const ratiosOf = (isWanted) => own.filter(({ job }) => isWanted(job)).map(({ times }) => times);
    rows.push(...own);
    summary.push(
      ...summarize(
        `Sets, \`ignoreCase\` and folding in a string vs a RegExp, in ${label}`,
        ratiosOf((job) => !job.startsWith('Messages')),
      ),
      ...summarize(
        `The same in short messages, in ${label}`,
        ratiosOf((job) => job.startsWith('Messages')),
      ),
    );
  }
  return { rows, summary };
}
