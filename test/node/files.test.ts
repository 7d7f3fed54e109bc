import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { compile, compileSet, createFolding, findAll } from '../../src/index';
import { countFile, countParallel, searchFile, searchFileLines } from '../../src/node/index';
import { collect, randomText, seeded, toArray } from '../support/data';
import { BACKENDS, encodeText, oracle } from '../support/oracle';
import { findProgram } from '../support/programs';
import { expectSameItems } from '../support/same';
import { setUpScratch } from '../support/scratch';

const { folder, write } = setUpScratch();
const PART = 8 << 20;
const text = Buffer.from(randomText(seeded(1), ['a', 'b', 'я', 'Я'], 800_000));
const path = write('text', text);

describe.each(BACKENDS)('%s', (backend) => {
  test.each([{}, { overlapping: true, align: 3 }, { start: 500_001, end: -7, limit: 900 }, { limit: 0 }])(
    'agrees with the oracle: %o',
    async (options) => {
      const expected = oracle(text, 'aяa', options);
      expect(await collect(searchFile(path, 'aяa', { ...options, backend }))).toEqual(expected);
      expect(await countFile(pathToFileURL(path), 'aяa', { ...options, backend })).toBe(expected.length);
    },
  );

  test('takes a set, and whole words', async () => {
    const words = write('words', 'he here her shes');
    const set = compileSet(['he', 'her', 'she'], { wholeWord: true, backend });
    expect(await toArray(searchFile(words, set))).toEqual([
      { starts: Float64Array.of(0, 8), needles: Uint32Array.of(0, 1) },
    ]);
    expect([
      await countFile(words, set, { start: 3, end: 5 }),
      await countFile(words, set, { start: 13, end: 15 }),
    ]).toEqual([0, 0]);
  });

  test.each(['utf8', 'utf16le', 'utf16be'])('finds lines in %s, by its byte-order mark', async (encoding) => {
    const long = `${'я'.repeat(700_000)} cat ${'я'.repeat(40_000)}`;
    const bytes = encodeText(`\ufeffcat\r\n\u0a0d\n${long}\r\n${'-'.repeat(70_000)}\n\na dog`, encoding);
    const set = compileSet(['cat', 'dog'], { backend });
    const lines = (await toArray(searchFileLines(write('lines', bytes), set))).flat();
    expect(lines.map(({ number, text }) => [number, text])).toEqual([
      [1, 'cat'],
      [3, long],
      [6, 'a dog'],
    ]);
    expect(lines.map(({ start, end }) => bytes.subarray(start, end))[2]).toEqual(encodeText('a dog', encoding));
  });

  test('ignores case', async () => {
    expect(await countFile(path, 'AЯя', { ignoreCase: true, backend })).toBe(text.toString().match(/aяя/giu).length);
  });
});

test.each(['utf16le', 'utf16be'])('a %s byte-order mark sets the encoding of a string needle', async (encoding) => {
  const marked = write(encoding, encodeText('\ufeffa cat', encoding));
  expect(await collect(searchFile(marked, 'cat'))).toEqual([6]);
  expect([await countFile(marked, 'cat', { encoding: 'utf8' }), await countFile(marked, Buffer.from('cat'))]).toEqual([
    0, 0,
  ]);
});

test.runIf(findProgram(['grep']))('lines agree with grep -Fn', async () => {
  const log = write('log', `${randomText(seeded(2), ['a', 'b', ' ', 'é', 'ab', '\n'], 300_000)}abba`);
  const lines = (await toArray(searchFileLines(log, compileSet(['abba', 'é é'])))).flat();
  const printed = execFileSync('grep', ['-aFn', '-e', 'abba', '-e', 'é é', log], { encoding: 'utf8' });
  expectSameItems(
    lines.map(({ number, text }) => `${number}:${text}`),
    printed.slice(0, -1).split('\n'),
  );
});

test('a given encoding overrules the byte-order mark for a matcher too', async () => {
  const marked = write('marked', encodeText('\ufeffa cat', 'utf16le'));
  expect([
    await countFile(marked, compile('cat')),
    await countFile(marked, compile('cat', { encoding: 'utf8' })),
  ]).toEqual([1, 0]);
});

test('an empty file has no matches', async () => {
  expect(await countFile(write('empty', ''), 'a')).toBe(0);
});

test('progress rises to the total', async () => {
  const onProgress = vi.fn();
  await countFile(path, 'a', { start: 10, onProgress });
  expect(onProgress.mock.calls.length).toBeGreaterThan(1);
  expect(onProgress).toHaveBeenLastCalledWith(text.length - 10, text.length - 10);
});

test('errors name their cause', async () => {
  await expect(countFile(join(folder, 'missing'), 'a')).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(countFile(folder, 'a')).rejects.toMatchObject({ code: 'EISDIR' });
  await expect(countFile(path, '')).rejects.toThrow(RangeError);
  await expect(countFile(path, 'a', { threads: 0 })).rejects.toThrow(/threads must be/);
  expect(() => searchFile(5, 'a')).toThrow(/path must be/);
});

describe('threads give the answers of one', () => {
  // Runs of `a` lie across each part's edge, at odd and even distances, and one is longer than a part.
  const bytes = Buffer.alloc(PART * 4 + 100, 'b-a-');
  bytes
    .fill('a', PART - 3, PART + 8)
    .fill('a', PART * 2 - 4, PART * 3 + 5)
    .fill('a', PART * 4 - 1);
  const large = write('large', bytes);

  test.each([
    ['aa', {}],
    ['aaaaa', { start: 1, end: -2 }],
    ['aaa', { overlapping: true, align: 1000 }],
    ['aaaaaaa', { align: 3, limit: 1000 }],
    ['-AA', { ignoreCase: true, backend: 'js' }],
    ['a'.repeat(70_001), {}],
  ])('%#', async (needle, options) => {
    const expected = findAll(bytes, needle, options);
    expect(await countFile(large, needle, { ...options, threads: 3 })).toBe(expected.length);
    expectSameItems(await collect(searchFile(large, needle, { ...options, threads: 2 })), expected);
  });
});

describe.runIf(process.platform === 'linux')('on Linux', () => {
  const descriptors = () => readdirSync('/proc/self/fd').length;
  const makePipe = (name) => {
    execFileSync('mkfifo', [join(folder, name)]);
    return join(folder, name);
  };

  test('reads files whose reported size is wrong', async () => {
    expect(await countFile('/proc/self/status', 'Name:')).toBe(1);
    const online = '/sys/devices/system/cpu/online';
    expect(await countFile(online, '0')).toBe(oracle(readFileSync(online), '0').length);
  });

  test('reads a pipe, with its byte-order mark and options', async () => {
    const pipe = makePipe('pipe');
    const onProgress = vi.fn();
    const found = collect(searchFile(pipe, 'ab', { start: 3, onProgress }));
    await writeFile(pipe, encodeText(`\ufeff${'ab'.repeat(100_000)}`, 'utf16le'));
    expect(await found).toEqual(Array.from({ length: 99_999 }, (_, index) => 6 + index * 4));
    expect(onProgress).toHaveBeenLastCalledWith(399_999, undefined);
  });

  test('an abort ends a search of a silent pipe, and closes it', async () => {
    const pipe = makePipe('silent');
    const writer = await open(pipe, 'r+');
    const before = descriptors();
    await expect(countFile(pipe, 'a', { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    expect(descriptors()).toBe(before);
    await writer.close();
  });

  test.each([1, 2])('descriptors close on an error, an abort and a break, with %i threads', async (threads) => {
    const large = write('dense', Buffer.alloc(PART * 3, `a${'-'.repeat(99)}`));
    const before = descriptors();
    const fail = () => {
      throw new Error('from onProgress');
    };
    await expect(countFile(large, 'a', { threads, onProgress: fail })).rejects.toThrow('from onProgress');
    await expect(countFile(folder, 'a', { threads })).rejects.toThrow();
    for await (const _ of searchFile(large, 'a', { threads })) break;
    const during = new AbortController();
    await expect(
      countFile(large, 'a', { threads, signal: during.signal, onProgress: () => during.abort() }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(descriptors()).toBe(before);

    const idle = new AbortController();
    await searchFile(large, 'a', { threads, signal: idle.signal }).next();
    idle.abort();
    await vi.waitFor(() => expect(descriptors()).toBe(before), { timeout: 5000 });
  });
});

test('an empty file takes offsets from its end, as any other does', async () => {
  expect(await countFile(write('nothing', ''), 'cat', { start: -100 })).toBe(0);
});

test('a file that grows is searched up to the size that it had', async () => {
  const growing = write('growing', 'cat '.repeat(200_000));
  let count = 0;
  for await (const offsets of searchFile(growing, 'cat')) {
    count += offsets.length;
    await writeFile(growing, 'cat', { flag: 'a' });
  }
  expect(count).toBe(200_000);
});

test('so are its lines', async () => {
  const growing = write('growing', 'cat\n'.repeat(200_000));
  let count = 0;
  for await (const lines of searchFileLines(growing, 'cat')) {
    count += lines.length;
    await writeFile(growing, 'cat\n', { flag: 'a' });
  }
  expect(count).toBe(200_000);
});

test.each(['𐐀', `𐐀${'\u{e0041}'.repeat(30)}`])(
  'the word outside start and end is read, however far it reaches: %#',
  async (word) => {
    const size = Buffer.byteLength(word);
    const file = write('neighbours', `${word}cat cat cat${[...word].reverse().join('')}`);
    const options = { wholeWord: true, start: size, end: size + 11 };
    expect(await collect(searchFile(file, 'cat', options))).toEqual([size + 4]);
  },
);

describe.each([
  ['utf8', ''],
  ['utf16le', '\ufeff'],
])('foldings and exceptions in %s', (encoding, mark) => {
  const bytes = encodeText(mark + randomText(seeded(2), ['a', 'Á', '\u0301', 'b ', '\r\n'], 400_000), encoding);
  const file = write(`folded-${encoding}`, bytes);

  test.each([
    { folding: createFolding() },
    { folding: createFolding(), wholeWord: true, exceptions: ['b ab a'] },
    { exceptions: ['b ab a'] },
  ])('a file gives what its bytes do: %o', async (options) => {
    const needles = ['ab a', 'aaaa'];
    const [set, inMemory] = [compileSet(needles, options), compileSet(needles, { ...options, encoding })];
    const all = inMemory.findAll(bytes, { overlapping: true }).starts;
    for (const range of [
      {},
      ...[50, 51, 52, 53].map((index) => ({ start: all.at(-index * 3) + (index % 2), end: -99 })),
    ]) {
      const expected = inMemory.findAll(bytes, range).starts;
      const batches = await toArray(searchFile(file, set, { ...range, threads: 2 }));
      expectSameItems(
        batches.flatMap(({ starts }) => [...starts]),
        expected,
      );
      expect(await countParallel(bytes, inMemory, { ...range, threads: 2 })).toBe(expected.length);
    }
    expect((await toArray(searchFileLines(file, set, { threads: 2 }))).flat()).toEqual([...inMemory.lines(bytes)]);
  });
});
