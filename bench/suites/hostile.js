import { ours } from '../builds.js';
import { gigaPerSecond, race } from '../measure.js';
import { countByPlainKmp } from '../peers.js';
import { seeded } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Hostile input';
export const note =
  'GB/s on 40 MiB, compiling included. Growth is the time on 40 MiB over the time on 4 MiB: about 10 or less is linear. ' +
  'The lists are made to defeat the filter, and are searched on a tenth as much; for their growth they are a tenth as long too.';

const SIZE = 40 << 20;

function fibonacci(size) {
  let [shorter, longer] = ['a', 'ab'];
  while (longer.length < size) [shorter, longer] = [longer, longer + shorter];
  return Buffer.from(longer.slice(0, size));
}

function broken(bytes, at, letter) {
  bytes[at] = letter.charCodeAt(0);
  return bytes;
}

const KINDS = {
  'a run, needle broken at its end': (length) => [
    Buffer.alloc(SIZE, 'a'),
    broken(Buffer.alloc(length, 'a'), length - 1, 'b'),
  ],
  'runs just short of the needle': (length) => [
    Buffer.alloc(SIZE, broken(Buffer.alloc(length, 'a'), 0, 'b')),
    Buffer.alloc(length, 'a'),
  ],
  'a period broken once': (length) => [Buffer.alloc(SIZE, 'ab'), broken(Buffer.alloc(length, 'ab'), length / 2, 'b')],
  'Fibonacci words': (length) => [fibonacci(SIZE), fibonacci(length)],
  'every position matches': (length) => [Buffer.alloc(SIZE, 'a'), Buffer.alloc(length, 'a')],
};

const numbered = (count, make) =>
  Array.from({ length: count }, (_, index) => make(index.toString(36).padStart(4, '0'), index));
const RUN = 'a'.repeat(20);

/** Each gives needles, and a text that is repeated. */
const LISTS = {
  'needles that differ only in the middle': (count) => [numbered(count, (id) => `${RUN}-${id}${RUN}`), `${RUN}-zzzz`],
  'needles that each begin with the text': (count) => [numbered(count, (id) => `${RUN}-${id}`), 'a'],
  'every needle but for its last letter': (count) => {
    const below = seeded(4);
    const needles = numbered(count, () => numbered(30, () => 'abcdefgh'[below(8)]).join(''));
    return [needles.map((needle) => `${needle}!`), needles.join('?')];
  },
  'needles inside one another': (count) => [numbered(count / 10, (_, index) => 'a'.repeat(1 + (index % 100))), 'a'],
  'a short needle inside long ones': (count) => [
    ['a', ...numbered(count / 10, (id) => `${RUN.repeat(20)}-${id}`)],
    'a',
  ],
};

async function raceLists() {
  const rows = [];
  for (const [kind, make] of Object.entries(LISTS)) {
    const time = (count, size) => {
      const [needles, period] = make(count);
      const bytes = Buffer.alloc(size, period);
      const on = (backend) => ours((build) => () => build.compileSet(needles, { backend }).count(bytes));
      return race(`${kind}, ${needles.length}`, { list: on('auto'), 'list, fallback': on('js') }, 5);
    };
    const [whole, tenth] = [await time(10_000, SIZE / 10), await time(1000, SIZE / 100)];
    rows.push({
      input: kind,
      count: gigaPerSecond(SIZE / 10, whole.list),
      fallback: gigaPerSecond(SIZE / 10, whole['list, fallback']),
      growth: whole.list / tenth.list,
      'growth, fallback': whole['list, fallback'] / tenth['list, fallback'],
    });
  }
  return rows;
}

export async function run() {
  const rows = [];
  for (const [kind, make] of Object.entries(KINDS)) {
    for (const length of [4 << 10, 64 << 10, 1 << 20]) {
      const [bytes, needle] = make(length);
      const contenders = (haystack) => ({
        kmp: () => countByPlainKmp(haystack, needle, true),
        ours: ours((build) => () => build.count(haystack, needle, { overlapping: true })),
        fallback: ours((build) => () => build.count(haystack, needle, { overlapping: true, backend: 'js' })),
      });
      const whole = await race(`${kind}, ${length} B`, contenders(bytes), 5);
      const tenth = await race(`${kind}, ${length} B, a tenth`, contenders(bytes.subarray(0, SIZE / 10)), 5);
      rows.push({
        input: kind,
        'needle, KiB': length >> 10,
        'plain KMP in JavaScript': gigaPerSecond(SIZE, whole.kmp),
        count: gigaPerSecond(SIZE, whole.ours),
        fallback: gigaPerSecond(SIZE, whole.fallback),
        growth: whole.ours / tenth.ours,
        'growth, fallback': whole.fallback / tenth.fallback,
        times: whole,
      });
    }
  }
  return {
    rows: [...rows, ...(await raceLists())],
    summary: summarize(
      'Hostile input vs plain KMP in JavaScript',
      rows.map(({ times }) => times.ratio('ours', 'kmp')),
    ),
  };
}
