import { indexOf } from 'kmp-wasm';
import { search } from 'kmp-wasm/textbook';
import { englishText, repeatTo } from '../corpora.js';
import { gigaPerSecond, race } from '../measure.js';

export const title = 'The textbook algorithms';
export const note =
  'MB/s to a match at the end of 4 MiB. The five are written to be read, and compare through a callback.';

const SIZE = 4 << 20;

export async function run() {
  const cases = {
    'English, a phrase': [repeatTo(englishText(), SIZE), 'the quick brown fox'],
    'a run of `a`, and 65 bytes with a `b` in the middle': [
      Buffer.alloc(SIZE, 'a'),
      `${'a'.repeat(32)}b${'a'.repeat(32)}`,
    ],
  };
  const rows = [];
  for (const [name, [filler, pattern]] of Object.entries(cases)) {
    const text = Buffer.concat([filler, Buffer.from(pattern)]);
    const algorithms = ['naive', 'kmp', 'kmp-nextval', 'boyer-moore', 'sunday'].map((each) => [
      each,
      () => search(each, text, pattern),
    ]);
    const {
      answer: _answer,
      ratio: _ratio,
      ...times
    } = await race(name, {
      ...Object.fromEntries(algorithms),
      core: () => indexOf(text, pattern, { backend: 'wasm' }),
    });
    rows.push({
      text: name,
      ...Object.fromEntries(Object.entries(times).map(([key, time]) => [key, gigaPerSecond(text.length, time) * 1000])),
    });
  }
  return { rows, summary: [] };
}
