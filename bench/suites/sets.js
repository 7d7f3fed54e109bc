import AhoCorasick from 'ahocorasick';
import ModernAhoCorasick from 'modern-ahocorasick';
import { current, ours, perBuild } from '../builds.js';
import { corpora, vocabularyOf } from '../corpora.js';
import { countByRegExp, gigaPerSecond, race } from '../measure.js';
import { draw } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Sets of needles';
export const note =
  "GB/s of UTF-8 on 8 MiB, compiling aside. Words are drawn from the text's own, of at least four letters or at least six. The RegExp " +
  'lists the longest first and runs on the decoded string. The two packages report overlapping matches, so they are ' +
  'checked against `overlapping`; they run on 1 MiB and 16 KiB.';

const SIZES = [5, 50, 200, 1000, 5000];
const SHORT_NEEDLES = ['#', 'qz', 'xyz'];

async function packageSpeed(set, text, countAll) {
  const { peer } = await race(
    'package',
    { ours: () => set.count(text, { overlapping: true }), peer: () => countAll(text) },
    1,
  );
  return gigaPerSecond(Buffer.byteLength(text), peer);
}

async function measure(label, bytes, words, options = {}) {
  const text = bytes.toString();
  const setOf = perBuild((build) => build.compileSet(words, options));
  const longestFirst = words.toSorted((left, right) => right.length - left.length);
  const pattern = new RegExp(longestFirst.join('|'), options.ignoreCase ? 'giu' : 'g');
  const times = await race(label, {
    regExp: () => countByRegExp(text, pattern),
    bytes: ours((build) => () => setOf(build).count(bytes)),
    string: ours((build) => () => setOf(build).count(text)),
  });
  const row = {
    matches: times.answer,
    RegExp: gigaPerSecond(bytes.length, times.regExp),
    compileSet: gigaPerSecond(bytes.length, times.bytes),
    'compileSet, string': gigaPerSecond(bytes.length, times.string),
    times,
  };
  if (options.ignoreCase) return row;
  const classic = new AhoCorasick(words);
  const modern = new ModernAhoCorasick(words);
  const countClassic = (part) => classic.search(part).reduce((sum, [, found]) => sum + found.length, 0);
  return {
    ...row,
    ahocorasick: await packageSpeed(setOf(current), text.slice(0, 1 << 20), countClassic),
    'modern-ahocorasick': await packageSpeed(setOf(current), text.slice(0, 16 << 10), (part) => modern.count(part)),
  };
}

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes: whole } of corpora(files, ['source', 'English', 'Russian'])) {
    const bytes = whole.subarray(0, 8 << 20);
    const add = async (list, words, options) =>
      rows.push({ text: name, words: list, ...(await measure(`${name}, ${list}`, bytes, words, options)) });
    const [short, long] = [4, 6].map((letters) => vocabularyOf(sample.toString(), letters));
    for (const [letters, vocabulary] of Object.entries({ four: short, six: long })) {
      for (const size of SIZES.filter((wanted) => wanted <= vocabulary.length)) {
        await add(`${size.toLocaleString('en-US')} of ${letters}`, draw(vocabulary, size));
      }
    }
    await add('50 of six, and 3 short', [...draw(long, 50), ...SHORT_NEEDLES]);
    await add('50 of six, ignoreCase', draw(long, 50), { ignoreCase: true });
  }
  const ratios = rows.map(({ times }) => times.ratio('bytes', 'regExp'));
  return { rows, summary: summarize('Sets of 5 to 5,000 words vs a RegExp alternation', ratios) };
}
