import { current } from '../builds.js';
import { dictionaryOf, namesOf } from '../lists.js';
import { median, race } from '../measure.js';
import { draw, seeded } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Sets in a long-lived process';
export const note =
  'Pauses, in milliseconds: compiling a list and a first search, beside the slowest of the next calls on up to 4 KiB that is made ' +
  'of its needles: `count`, and the first `push` of a scanner, on bytes, and with `overlapping`. In turn, in microseconds a message: ' +
  'each of many live sets searches one, beside the JavaScript backend.';

const below = seeded(13);
const letters = (length) => Buffer.from(Array.from({ length }, () => 97 + below(26))).toString();
const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Each gives needles, and a text. */
const LISTS = {
  'a million names, and runs of x': (words) => {
    const names = namesOf(words, 1e6);
    return [
      [...names, ...listOf(80, (index) => 'x'.repeat(index + 2))],
      `${'x'.repeat(280)}${names.slice(0, 300).join(' ')}`,
    ];
  },
  '30,000 needles that share their first 2,000 letters': () => {
    const common = letters(2000);
    const needles = listOf(30_000, () => common + letters(8));
    return [needles, needles[0] + needles[1]];
  },
  'every suffix of one text of 4 KiB': () => {
    const text = letters(4096);
    return [listOf(4096, (index) => `${text.slice(index)}!`), text];
  },
};

function timeOf(work) {
  const started = performance.now();
  work();
  return performance.now() - started;
}

function measurePauses(list, needles, text) {
  const runs = listOf(3, () => {
    let set;
    const compiling = timeOf(() => {
      set = current.compileSet(needles);
      set.count('-');
    });
    const calls = [
      () => set.count(text),
      () => set.scanner().push(text),
      () => set.scanner().push(Buffer.from(text)),
      () => set.scanner({ overlapping: true }).push(text),
    ];
    return { compiling, pause: Math.max(...calls.map(timeOf)) };
  });
  const [compiling, pause] = ['compiling', 'pause'].map((name) => median(runs.map((run) => run[name])));
  return { case: list, peer: compiling, 'kmp-wasm': pause };
}

async function measureInTurn(words, count, size) {
  const pool = draw(words, size * 3);
  const message = draw(pool, 12).join(' ');
  const lists = listOf(count, () => listOf(size, () => pool[below(pool.length)]));
  const inTurn = (backend) => {
    const sets = lists.map((list) => current.compileSet(list, { backend }));
    return () => sets.reduce((sum, set) => sum + set.count(message), 0);
  };
  const label = `${count} sets of ${size} words, in turn`;
  const times = await race(label, { fallback: inTurn('js'), ours: inTurn('auto') });
  return { case: label, peer: (times.fallback * 1e3) / count, 'kmp-wasm': (times.ours * 1e3) / count };
}

export async function run(files) {
  const { words } = dictionaryOf(files);
  const pauses = Object.entries(LISTS).map(([list, make]) => {
    const [needles, text] = make(words);
    return measurePauses(list, needles, text.slice(0, 4096));
  });
  const inTurn = [await measureInTurn(words, 3000, 5), await measureInTurn(words, 3000, 1200)];
  const ratiosOf = (rows) => rows.map((row) => row.peer / row['kmp-wasm']);
  return {
    rows: [...pauses, ...inTurn],
    summary: [
      ...summarize("A set's slowest call on 4 KiB vs compiling it", ratiosOf(pauses)),
      ...summarize('Thousands of sets in turn vs the fallback', ratiosOf(inTurn)),
    ],
  };
}
