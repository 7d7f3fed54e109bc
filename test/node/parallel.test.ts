import { Worker } from 'node:worker_threads';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { allocate, compile, compileSet } from '../../src/index';
import { countFile, countParallel, searchFile, searchFileLines, searchParallel } from '../../src/node/index';
import { randomText, seeded, toArray } from '../support/data';
import { encodeText } from '../support/oracle';
import { makeList } from '../support/random-list';
import { expectSameItems } from '../support/same';
import { runModule, setUpScratch } from '../support/scratch';

const { write } = setUpScratch();
const PART = 2 << 20;
const SIZE = PART * 6 + 100;

/** Sparse words, with dense ones across every edge between parts, at different distances from it. */
const text = Buffer.alloc(SIZE, `${randomText(seeded(1), ['ab', 'a', 'я', ' ', ' ', '\n'], 300)}${'-'.repeat(5000)}`);
for (let edge = 1; edge <= 6; edge++)
  text.fill(['a', 'ab', 'a я'][edge % 3], edge * PART - 20 - edge, edge * PART + 30);

const copyTo = (bytes) => {
  bytes.set(text);
  return bytes;
};
const KINDS = {
  'a shared allocation': copyTo(allocate(SIZE + 3, { shared: true }).subarray(3)),
  'a SharedArrayBuffer': copyTo(new Uint8Array(new SharedArrayBuffer(SIZE + 3), 3)),
  'a Buffer': text,
};
const path = write('text', text);

const CASES = [
  ['a needle that overlaps itself', compile('aaa'), {}],
  ['a range and an alignment', compile('aa'), { start: 7, end: -PART - 9, align: 3 }],
  ['a limit', compile('ab'), { limit: 100_000 }],
  ['a set', compileSet(['a', 'aaaaaaa', 'ba', 'abab', 'a я']), {}],
  ['an overlapping set', compileSet(['aa', 'aaaaaaa', 'ba', 'abab']), { overlapping: true }],
  ['whole words in any case', compileSet(['A', 'a Я', 'Яa'], { wholeWord: true, ignoreCase: true }), {}],
  ['the JavaScript backend', compileSet(['aaa', 'bab'], { backend: 'js' }), {}],
];

const flatten = (batches, key) => batches.flatMap((batch) => [...(batch[key] ?? (key === 'starts' ? batch : []))]);

/** Counts the results that workers send. */
function watchWorkers() {
  const seen = { results: 0, workers: new Set(), searches: new Set(), states: new Set() };
  const lastRequest = new Map();
  const { emit, postMessage } = Worker.prototype;
  vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(function (request) {
    lastRequest.set(this, request.patternId);
    postMessage.call(this, request);
  });
  vi.spyOn(Worker.prototype, 'emit').mockImplementation(function (event, answer) {
    if (event === 'message') {
      seen.states.add(answer.state);
      for (const _ of answer.results.filter(([, result]) => result)) {
        seen.results++;
        seen.workers.add(this);
        seen.searches.add(lastRequest.get(this));
      }
    }
    return emit.call(this, event, answer);
  });
  return seen;
}
afterEach(() => vi.restoreAllMocks());

/**
 * The calling thread may finish before a worker joins in, and it hides a worker's failure by doing the part itself. So this
 * reader waits after its first batch until a worker has sent a result.
 */
async function withWorkers(batches) {
  const seen = watchWorkers();
  const all = [];
  for await (const batch of batches) {
    if (all.push(batch) === 1) await vi.waitFor(() => expect(seen.results).toBeGreaterThan(0), 30_000);
  }
  vi.restoreAllMocks();
  return all;
}

describe.each([...Object.entries(KINDS), ['a file', path]])('%s', (_, input) => {
  const [count, search] = input === path ? [countFile, searchFile] : [countParallel, searchParallel];

  test.each(CASES)('gives the answers of one thread for %s', async (_case, matcher, options) => {
    const expected = [matcher.findAll(text, options)];
    const batches = await (input === text ? toArray : withWorkers)(search(input, matcher, { ...options, threads: 3 }));
    expectSameItems(flatten(batches, 'starts'), flatten(expected, 'starts'));
    expectSameItems(flatten(batches, 'needles'), flatten(expected, 'needles'));
    expect(await count(input, matcher, { ...options, threads: 2 })).toBe(matcher.count(text, options));
  });

  test('is searched by workers too, unless threads is 1', async () => {
    // This is slow enough to be worth copying an ordinary array for.
    const matcher = compileSet(['AAA', 'Я'], { backend: 'js', ignoreCase: true });
    const expected = matcher.count(text);
    const seen = watchWorkers();
    expect([await count(input, matcher, { threads: 1 }), seen.results]).toEqual([expected, 0]);
    for (let tries = 0; tries < 20 && seen.results === 0; tries++)
      expect(await count(input, matcher, { threads: 2 })).toBe(expected);
    expect(seen.results).toBeGreaterThan(0);
  });
});

describe('a set so large that the threads share its tables', () => {
  const words = makeList(seeded(2), [...'cdefghijklmnop'], 'of every length', 9000).filter((word) => word.length > 5);

  test.each([
    ['its filter', [...words, 'a я'], {}],
    ['its filter, for whole words in any case', [...words, 'A Я'], { wholeWord: true, ignoreCase: true }],
  ])('%s', async (_, needles, options) => {
    const expected = [compileSet(needles, { ...options, backend: 'js' }).findAll(text)];
    const batches = await withWorkers(searchFile(path, compileSet(needles, options), { threads: 3 }));
    expectSameItems(flatten(batches, 'starts'), flatten(expected, 'starts'));
    expectSameItems(flatten(batches, 'needles'), flatten(expected, 'needles'));
  });

  test('beside an automaton that each grows for itself', async () => {
    const set = compileSet([...words, 'z', 'zz', 'zzz', 'zzzz']);
    const bytes = Buffer.from(new SharedArrayBuffer(PART * 8)).fill('z');
    const found = (PART * 8) / 4;
    const seen = watchWorkers();
    for (let tries = 0; tries < 20 && seen.results === 0; tries++)
      expect(await countParallel(bytes, set, { threads: 2 })).toBe(found);
    expect([seen.results > 0, seen.states.has('failed')]).toEqual([true, false]);
  });
});

describe('lines', () => {
  const longLine = `${'-'.repeat(PART * 5)} aaa\n`;
  test.each([
    ['short lines', 'utf8', text.toString(), compileSet(['aaaa', 'я я'])],
    [
      'UTF-16',
      'utf16be',
      `\ufeff${text.toString('utf8', 0, PART * 3).replaceAll('\n', '\r\n')}`,
      compile('aaaa', { encoding: 'utf16be' }),
    ],
    ['line feeds on the edges', 'utf8', `${'a'.padEnd(1023, '-')}\n`.repeat(13_000), compile('a')],
    [
      'UTF-16 line feeds on the edges',
      'utf16le',
      `${'a'.padEnd(511, '-')}\n`.repeat(13_000),
      compile('a', { encoding: 'utf16le' }),
    ],
    ['a line over several parts', 'utf8', `aaa\n${longLine}\n${'-'.repeat(PART * 2)}\naaa`, compile('aaa')],
    ['a needle that spans lines', 'utf8', text.toString(), compile('a\na')],
    ['bytes that span lines', 'utf8', `${'a'.padEnd(1023, '-')}\n`.repeat(13_000), compile(Buffer.from('-\na'))],
  ])('are those of one thread: %s', async (name, encoding, content, matcher) => {
    const bytes = encodeText(content, encoding);
    const describeLine = ({ number, start, end, text }) => `${number} ${start} ${end} ${text}`;
    const read = /spans? lines/.test(name) ? toArray : withWorkers;
    const lines = (await read(searchFileLines(write('lines', bytes), matcher, { threads: 3 }))).flat();
    expectSameItems(lines.map(describeLine), [...matcher.lines(bytes)].map(describeLine));
  });

  test('a line that is too long fails the search in its turn, and a limit ends it', async () => {
    const file = write('too-long', `a\n${'-\n'.repeat(PART * 3)}a\n${'a'.repeat(99)}\na`);
    const numbers = [];
    const reading = async () => {
      for await (const lines of searchFileLines(file, 'a', { threads: 2, maxLength: 9 }))
        numbers.push(...lines.map((line) => line.number));
    };
    await expect(reading()).rejects.toThrow(`line ${PART * 3 + 3} has a match`);
    expect(numbers).toEqual([1, PART * 3 + 2]);
    expect((await toArray(searchFileLines(file, 'a', { threads: 2, limit: 2 }))).flat()).toHaveLength(2);
  });
});

test('concurrent calls share the pool, and an abort affects only its own', async () => {
  const bytes = KINDS['a shared allocation'];
  const seen = watchWorkers();
  const aborter = new AbortController();
  const aborted = countParallel(bytes, 'a', { threads: 2, signal: aborter.signal, onProgress: () => aborter.abort() });
  const outcome = aborted.catch((error) => error.name);
  const expected = CASES.map(([, matcher, options]) => matcher.count(text, options));
  for (let round = 0; round < 20 && seen.searches.size < 2; round++) {
    const counts = CASES.map(([, matcher, options]) => countParallel(bytes, matcher, { ...options, threads: 2 }));
    expect(await Promise.all(counts)).toEqual(expected);
  }
  expect(await outcome).toBe('AbortError');
  expect(seen.searches.size).toBeGreaterThan(1);
  expect(seen.workers.size).toBe(1);
});

test('progress rises to the total', async () => {
  const seen = [];
  await countParallel(KINDS['a SharedArrayBuffer'], 'aa', {
    start: 5,
    threads: 2,
    onProgress: (done, total) => seen.push([done, total]),
  });
  expect(seen).toEqual(seen.toSorted(([left], [right]) => left - right));
  expect(seen.at(-1)).toEqual([SIZE - 5, SIZE - 5]);
});

test('the event loop runs during a search', async () => {
  let turns = 0;
  const counting = countParallel(text, compileSet(['a', 'b'], { backend: 'js' }), { threads: 1 });
  const timer = setInterval(() => turns++, 0);
  await counting.finally(() => clearInterval(timer));
  expect(turns).toBeGreaterThan(1);
});

test('a worker that dies leaves its parts to the calling thread', () => {
  const source = `
    import { Worker } from 'node:worker_threads';
    import { countParallel } from 'kmp-wasm/node';
    const { emit } = Worker.prototype;
    let deaths = 0;
    // Its answers are lost with it.
    Worker.prototype.emit = function (event, answer) {
      if (event !== 'message') return emit.call(this, event, answer);
      deaths++;
      this.terminate();
    };
    const bytes = new Uint8Array(new SharedArrayBuffer(100 << 20));
    console.log(JSON.stringify([await countParallel(bytes, '\\0\\0', { backend: 'js', threads: 2 }), deaths > 0]));`;
  expect(runModule(source)).toEqual([50 << 20, true]);
});

test('the pool does not keep the process alive, even under a search that was left unfinished', () => {
  const source = `
    import { countParallel, searchParallel } from 'kmp-wasm/node';
    const bytes = new Uint8Array(new SharedArrayBuffer(40 << 20));
    bytes[0] = 1;
    const count = await countParallel(bytes, 1);
    await searchParallel(bytes, 1).next();
    setTimeout(() => process.exit(1), 4000).unref();
    console.log(count);`;
  expect(runModule(source)).toBe(1);
});

test('bad arguments are refused', async () => {
  await expect(countParallel('text', 'a')).rejects.toThrow(
    /bytes must be binary data, since threads cannot share a string/,
  );
  await expect(countParallel(text, '')).rejects.toThrow(RangeError);
  expect(() => searchParallel(text, 'a', { threads: 0 })).toThrow(/threads must be/);
  expect(() => allocate(1, { shared: 1 })).toThrow(/shared must be a boolean/);
  const bytes = new Uint8Array(text);
  const detach = () => bytes.length && structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  await expect(countParallel(bytes, 'a', { onProgress: detach })).rejects.toThrow(/detached/);
});

test('small and empty arrays work, shared or not', async () => {
  const small = allocate(3, { shared: true }).fill(97);
  expect(small.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect([await countParallel(small, 'a'), await toArray(searchParallel(new ArrayBuffer(0), 'a'))]).toEqual([3, []]);
  expect([1, 2].map(allocate).map((bytes) => bytes.length)).toEqual([1, 2]);
});
