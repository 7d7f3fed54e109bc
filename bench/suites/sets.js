import AhoCorasick from 'ahocorasick';
import ModernAhoCorasick from 'modern-ahocorasick';
import { current, ours, perBuild } from '../builds.js';
import { corpora } from '../corpora.js';
import { countByRegExp, gigaPerSecond, race } from '../measure.js';
import { draw } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Sets of needles';
export const note =
  "GB/s of UTF-8 on 8 MiB, compiling aside. Words are drawn from the text's own, of four letters or more. The RegExp " +
  'lists the longest first and runs on the decoded string. The two packages report overlapping matches, so they are ' +
  'checked against `overlapping`; they run on 1 MiB and 16 KiB.';

async function packageSpeed(set, text, countAll) {
  const { peer } = await race(
    'package',
    { ours: () => set.count(text, { overlapping: true }), peer: () => countAll(text) },
    1,
  );
  return gigaPerSecond(Buffer.byteLength(text), peer);
}

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes: whole } of corpora(files, ['source', 'English', 'Russian'])) {
    const bytes = whole.subarray(0, 8 << 20);
    const text = bytes.toString();
    const vocabulary = new Set(sample.toString().match(/\p{L}{4,}/gu));
    for (const size of [5, 50, 1000, 5000].filter((wanted) => wanted <= vocabulary.size)) {
      const words = draw(vocabulary, size);
      const setOf = perBuild((build) => build.compileSet(words));
      const set = setOf(current);
      const pattern = new RegExp(words.toSorted((left, right) => right.length - left.length).join('|'), 'g');
      const times = await race(`${name}, ${size}`, {
        regExp: () => countByRegExp(text, pattern),
        bytes: ours((build) => () => setOf(build).count(bytes)),
        string: ours((build) => () => setOf(build).count(text)),
      });
      const classic = new AhoCorasick(words);
      const modern = new ModernAhoCorasick(words);
      rows.push({
        text: name,
        words: size,
        matches: times.answer,
        RegExp: gigaPerSecond(bytes.length, times.regExp),
        compileSet: gigaPerSecond(bytes.length, times.bytes),
        'compileSet, string': gigaPerSecond(bytes.length, times.string),
        ahocorasick: await packageSpeed(set, text.slice(0, 1 << 20), (part) =>
          classic.search(part).reduce((sum, [, found]) => sum + found.length, 0),
        ),
        'modern-ahocorasick': await packageSpeed(set, text.slice(0, 16 << 10), (part) => modern.count(part)),
        times,
      });
    }
  }
  return {
    rows,
    summary: summarize(
      'Sets of 5 to 5,000 words vs a RegExp alternation',
      rows.map(({ times }) => times.ratio('bytes', 'regExp')),
    ),
  };
}
