// Files and Blobs that are cut short, that change, or that are not what they say.
import { appendFileSync, openAsBlob, truncateSync } from 'node:fs';
import { constants, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { compile, compileSet, createFolding } from '../../src/index';
import { countFile, searchFile, searchFileLines } from '../../src/node/index';
import { searchLines, searchStream } from '../../src/stream/index';
import { understated, untilError } from '../support/differential-sources';
import { setUpScratch } from '../support/scratch';

const { folder, write } = setUpScratch();
const textsOf = async (batches) => (await untilError(batches)).map((line) => line.text ?? line);
const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index + 1}\n`).join('');

describe('a file that shrinks', () => {
  test('is an error from the end, after lines that are right', async () => {
    const path = write('backwards', numbered(50_000));
    const lines = searchFileLines(path, 'line', { fromEnd: true });
    const { value: first } = await lines.next();
    truncateSync(path, 1000);
    const given = [...first, ...(await untilError(lines))];
    expect(given.pop()).toBe('ERR_KMP_FILE_CHANGED');
    expect(
      given.filter(({ number, text }, index) => number !== -index - 1 || text !== `line ${50_000 - index}`),
    ).toEqual([]);
  });

  test('leaves no gap forwards, though threads have searched ahead', async () => {
    const text = Buffer.alloc(40 << 20, `${'cat'.padEnd(4095)}\n`);
    await countFile(write('warming', text), 'cat', { threads: 3 });
    const path = write('forwards', text);
    const numbers = [];
    for await (const lines of searchFileLines(path, 'cat', { threads: 3 })) {
      if (numbers.length === 0) truncateSync(path, 6 << 20);
      numbers.push(...lines.map(({ number, start }) => (start === (number - 1) * 4096 ? number : 'misnumbered')));
    }
    expect(numbers).toEqual(Array.from({ length: (6 << 20) / 4096 }, (_, index) => index + 1));
  });
});

describe('gzip that breaks off in the middle of a word', () => {
  const path = write('cut.gz', gzipSync('cat 1\ndog\na cat', { finishFlush: constants.Z_FULL_FLUSH }));
  const DAMAGED = 'ERR_KMP_GZIP_DAMAGED';

  test.each([
    ['a whole word', compile('cat', { wholeWord: true })],
    ['the beginning of a longer needle', compileSet(['cat', 'category'])],
    ['the beginning of an exception', compileSet(['cat'], { exceptions: ['category'] })],
    ['a letter that may have an accent', compile('cat', { folding: createFolding({ matchDiacritics: true }) })],
  ])('does not give what may have been %s', async (_, pattern) => {
    expect(await untilError(searchFile(path, pattern, { gunzip: true }))).toEqual([0, DAMAGED]);
    expect(await textsOf(searchFileLines(path, pattern, { gunzip: true }))).toEqual(['cat 1', DAMAGED]);
  });

  test.each([compile('cat'), compileSet(['cat', 'cow'])])('gives what is certain', async (pattern) => {
    expect(await untilError(searchFile(path, pattern, { gunzip: true }))).toEqual([0, 12, DAMAGED]);
    expect(await textsOf(searchFileLines(path, pattern, { gunzip: true }))).toEqual(['cat 1', 'a cat', DAMAGED]);
  });

  test('does not say that the last line lacks a match, but counts it', async () => {
    const options = { gunzip: true, invert: true };
    expect(await textsOf(searchFileLines(path, '1', options))).toEqual(['dog', DAMAGED]);
    const [last] = await untilError(searchFileLines(path, '1', { ...options, fromEnd: true, limit: 1 }));
    expect(last).toMatchObject({ number: -2, text: 'dog' });
  });
});

describe("a Blob's size is a hint", () => {
  test.runIf(process.platform === 'linux')('as that of a file of over 4 GiB is in Node', async () => {
    const path = write('sparse', `${'\n'.repeat(5000)}a cat\n`);
    truncateSync(path, 2 ** 32 + 100);
    const blob = await openAsBlob(path);
    expect(await untilError(searchStream(blob, 'cat', { limit: 1 }))).toEqual([5002]);
    for (const start of [0, 50, 4000])
      expect(await textsOf(searchLines(blob, 'cat', { start, limit: 1 }))).toEqual(['a cat']);
  });

  test('and one that is far too small cannot be counted back from', async () => {
    const blob = understated(new Blob([numbered(200_000)]), 100);
    for (const options of [{ fromEnd: true }, { start: -9 }, { end: -9 }])
      expect(await untilError(searchLines(blob, 'line', options))).toEqual(['ERR_KMP_NOT_SEEKABLE']);
  });

  test('and progress has no total once that is passed', async () => {
    const reports = [];
    const onProgress = (...report) => reports.push(report);
    await untilError(searchStream(understated(new Blob(['a cat']), 2), 'cat', { onProgress }));
    expect(reports.at(-1)).toEqual([5, undefined]);
  });
});

describe.each([{}, { start: 3 }, { start: -3 }, { fromEnd: true }])('with %o', (options) => {
  test('a Blob that cannot be read is an error, though its size is 0', async () => {
    const stream = () =>
      new ReadableStream({ pull: (reader) => reader.error(Object.assign(new Error(), { code: 'ENOENT' })) });
    const missing = { size: 0, stream, slice: () => new Blob([]) };
    expect(await untilError(searchLines(missing, 'a', options))).toEqual(['ENOENT']);
  });

  test('a Blob whose file has changed says so, in an error of the same class and name', async () => {
    const path = write('changing', 'a cat\n');
    const blob = await openAsBlob(path);
    appendFileSync(path, 'more');
    const error = await searchLines(blob, 'a', options)
      .next()
      .catch((each) => each);
    expect(error).toBeInstanceOf(DOMException);
    expect([error.name, error.code, error.message]).toEqual([
      'NotReadableError',
      'ERR_KMP_FILE_CHANGED',
      expect.stringContaining('has changed or vanished'),
    ]);
  });
});

test('from the end, a long line of a Blob is not sliced again for each part', async () => {
  const slicedOf = async (size) => {
    const blob = new Blob(['a cat\n', Buffer.alloc(size, 'x')]);
    let sliced = 0;
    const slice = (from, to) => {
      sliced += to - from;
      return blob.slice(from, to);
    };
    const counting = { size: blob.size, stream: () => blob.stream(), slice };
    expect(await textsOf(searchLines(counting, 'cat', { fromEnd: true }))).toEqual(['a cat']);
    return sliced / size;
  };
  expect(await slicedOf(40 << 20)).toBeLessThan(3);
});

test('a directory is named in its error', async () => {
  await expect(countFile(folder, 'a')).rejects.toMatchObject({
    code: 'EISDIR',
    path: folder,
    message: expect.stringContaining(folder),
  });
});
