import { ours } from '../builds.js';
import { gigaPerSecond, race } from '../measure.js';
import { countByPlainKmp } from '../peers.js';
import { summarize } from '../report.js';

export const title = 'Hostile input';
export const note =
  'GB/s on 40 MiB, compiling included. Growth is the time on 40 MiB over the time on 4 MiB: about 10 or less is linear.';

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
    rows,
    summary: summarize(
      'Hostile input vs plain KMP in JavaScript',
      rows.map(({ times }) => times.ratio('ours', 'kmp')),
    ),
  };
}
