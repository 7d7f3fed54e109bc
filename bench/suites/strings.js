import { ours } from '../builds.js';
import { capitalisedNeedlesFor, corpora, needlesFor } from '../corpora.js';
import { countByIndexOf, gigaPerSecond, race } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Counting in strings';
export const note =
  'Billions of code units a second. V8 holds a string at two bytes for each unit once a single unit needs that, as in the text ' +
  'called "English, two-byte", which has a Russian word in every 20,000 characters.';

function* texts(files) {
  for (const { name, sample, bytes } of corpora(files)) {
    const text = bytes.toString();
    yield { name, sample, text };
    if (name !== 'English') continue;
    // Decoding gives a flat string, as reading a file does.
    const mixed = Buffer.from(text.replace(/.{20000}/gs, '$& слово ')).toString();
    yield { name: 'English, two-byte', sample, text: mixed };
  }
}

export async function run(files) {
  const rows = [];
  for (const { name, sample, text } of texts(files)) {
    for (const { label, needle } of [...needlesFor(sample), ...capitalisedNeedlesFor(sample)]) {
      const word = needle.toString();
      const times = await race(`${name}, ${label}`, {
        host: () => countByIndexOf(text, word),
        auto: ours((build) => () => build.count(text, word)),
        wasm: ours((build) => () => build.count(text, word, { backend: 'wasm' })),
      });
      const [host, auto, wasm] = [times.host, times.auto, times.wasm].map((time) => gigaPerSecond(text.length, time));
      rows.push({ text: name, needle: label, 'String#indexOf': host, count: auto, "`backend: 'wasm'`": wasm, times });
    }
  }
  const ratiosTo = (peer) => rows.map(({ times }) => times.ratio('auto', peer));
  return {
    rows,
    summary: [
      ...summarize('`count` on a string vs a `String#indexOf` loop', ratiosTo('host')),
      ...summarize("`count` on a string vs `backend: 'wasm'`", ratiosTo('wasm')),
    ],
  };
}
