// The options of lines, on every kind of input.

import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { compile, compileSet } from '../../src/index';
import { countFile, searchFile, searchFileLines } from '../../src/node/index';
import { searchLines, searchStream } from '../../src/stream/index';
import { collect, cut, toArray } from '../support/data';
import { encodeText } from '../support/oracle';
import { expectSameItems } from '../support/same';
import { setUpScratch } from '../support/scratch';

const { write } = setUpScratch();
const all = async (batches) => (await toArray(batches)).flat();
const expectLines = (actual, expected) =>
  expectSameItems(
    actual.map((line) => JSON.stringify(line)),
    expected.map((line) => JSON.stringify(line)),
  );
const summary = (lines) => lines.map(({ number, text, isContext }) => `${number}${isContext ? '-' : ':'}${text}`);

/** The lines before the error, and its message. */
async function untilError(batches) {
  const lines = [];
  const reading = async () => {
    for await (const batch of batches) lines.push(...summary(batch));
  };
  return reading().then(
    () => lines,
    (error) => [...lines, error.message],
  );
}

describe('a file of several parts', () => {
  const LINE = 4096;
  // Lines match on both sides of each edge between the parts, at every distance that the context can bridge.
  const matching = new Set([3, 1021, 1026, 2047, 2048, 3075, 3999]);
  const text = Buffer.from(
    Array.from({ length: 4000 }, (_, index) =>
      `${matching.has(index) ? 'hit' : index}`.padEnd(LINE - 1).concat('\n'),
    ).join(''),
  );
  const [path, packed] = [write('parts', text), write('parts.gz', gzipSync(text))];
  const hit = compile('hit');

  test.each([
    { linesBefore: 4, linesAfter: 2 },
    { linesBefore: 1500, limit: 4 },
    { linesAfter: 1500, limit: 1 },
    { invert: true },
    { invert: true, lineFilter: () => false },
    { invert: true, linesBefore: 1, start: 5, end: -LINE },
    { fromEnd: true, linesBefore: 2, linesAfter: 4 },
  ])('gives with threads what its bytes do: %o', async (options) => {
    expectLines(await all(searchFileLines(path, hit, { ...options, threads: 2 })), [...hit.lines(text, options)]);
  });

  test('from the end, reads no more than is needed', async () => {
    const reports = [];
    const options = { fromEnd: true, limit: 1, linesBefore: 1, onProgress: (...report) => reports.push(report) };
    for (const lines of [searchFileLines(path, hit, options), searchLines(new Blob([text]), hit, options)])
      expect(summary(await all(lines)).map((line) => line.trim())).toEqual(['-1:hit', '-2-3998']);
    expect(new Set(reports.map(([done, total]) => `${done <= 65_536} ${total}`))).toEqual(
      new Set([`true ${text.length}`]),
    );
  });

  test('gzip keeps only the last lines, and is closed after a break', async () => {
    for (const options of [
      { limit: 2, linesAfter: 3 },
      { limit: 70, invert: true, linesBefore: 2 },
    ]) {
      const given = { ...options, fromEnd: true };
      expectLines(await all(searchFileLines(packed, hit, { ...given, gunzip: true })), [...hit.lines(text, given)]);
    }
    const openCount = () => readdirSync('/dev/fd').length;
    const before = openCount();
    for await (const _ of searchFile(packed, hit, { gunzip: true })) break;
    expect(openCount()).toBe(before);
    expect(await collect(searchFile(packed, hit, { gunzip: true, start: 5 * LINE, limit: 1 }))).toEqual([1021 * LINE]);
    expect(await countFile(packed, hit, { gunzip: false })).toBe(0);
  });

  test('a Blob lets the event loop turn, and reports its progress', async () => {
    let [turns, last] = [0, []];
    const timer = setInterval(() => turns++);
    const onProgress = (...report) => {
      last = report;
    };
    await all(searchLines(new Blob(Array(4).fill('a\n'.repeat(100_000))), 'a'));
    clearInterval(timer);
    await collect(searchStream(new Blob([text]), hit, { onProgress, start: 10 }));
    expect([turns > 0, last]).toEqual([true, [text.length - 10, text.length - 10]]);
  });
});

test('damaged gzip is an error, after the lines before it', async () => {
  const damaged = Buffer.concat([gzipSync('a 1\n'), Buffer.alloc(9), gzipSync('a 2\n'), Buffer.from('junk')]);
  expect(await untilError(searchFileLines(write('damaged', damaged), 'a', { gunzip: true }))).toEqual([
    '1:a 1',
    '2:a 2',
    expect.stringContaining('the gzip data is damaged'),
  ]);
  await expect(countFile(write('cut', gzipSync('a').subarray(0, -3)), 'a', { gunzip: true })).rejects.toThrow(
    'damaged',
  );
});

test('a long line is an error only when its turn comes', async () => {
  const text = `a 1\n${'x'.repeat(40_000)}\nb\nc\na 2\n`;
  const path = write('long', text);
  for (const search of [
    (options) => searchLines(new Blob([text]), 'a', options),
    (options) => searchFileLines(path, 'a', options),
  ]) {
    const outcome = (options) => untilError(search({ maxLength: 9, ...options }));
    expect(await outcome({ linesBefore: 2 })).toEqual(['1:a 1', '3-b', '4-c', '5:a 2']);
    expect(await outcome({ linesAfter: 1 })).toEqual([
      '1:a 1',
      expect.stringContaining('line 2 is context, but is longer'),
    ]);
    expect(await outcome({ invert: true, fromEnd: true })).toEqual([
      '-2:c',
      '-3:b',
      expect.stringContaining('line -4 has no match'),
    ]);
  }
});

test('shards that meet give every line once, also for a needle that reaches into the next', () => {
  const text = 'a\nb\n\na\nb';
  const matcher = compile('a\nb');
  for (let edge = 0; edge <= text.length; edge++) {
    const lines = [...matcher.lines(text, { end: edge }), ...matcher.lines(text, { start: edge })];
    expect(lines.map(({ start }) => start)).toEqual([0, 5]);
  }
});

test('what an input cannot do is refused, with the reason', async () => {
  expect(() => searchLines(['a'], 'a', { fromEnd: true })).toThrow('only from front to back');
  expect(() => searchLines(['a'], 'a', { start: 1 })).toThrow('only from front to back');
  expect(() => compile('a\nb').lines('', { fromEnd: true })).toThrow('holds a line feed');
  expect(() => compile('a').lines('', { linesBefore: 1e9 })).toThrow('linesBefore must be at most 100000');
  expect(() => compile('a').lines('', { linesAfter: -1 })).toThrow(RangeError);
  const packed = write('small.gz', gzipSync('a'));
  await expect(all(searchFileLines(packed, 'a', { gunzip: true, fromEnd: true }))).rejects.toThrow(
    'fromEnd needs a limit for gzip',
  );
});

test.each([
  ['an exception', ['b'], { exceptions: ['a\nb'] }],
  ['an exception of whole words', ['b'], { exceptions: ['a\nb'], wholeWord: true }],
  ['a word', ['b'], { wholeWord: true, wordCharacters: '\n' }],
])('shards add up where %s reaches in from the line before', (_, needles, options) => {
  for (const encoding of [undefined, 'utf8', 'utf16be']) {
    const source = 'a\nb\nca\nb\n\n- b\na\nb';
    const text = encoding ? encodeText(source, encoding) : source;
    const set = compileSet(needles, { ...options, encoding });
    const startsOf = (range) => Array.from(set.lines(text, range), ({ start }) => start);
    expect(startsOf().length).toBeLessThan(3);
    for (let edge = 0; edge <= text.length; edge++)
      expect([...startsOf({ end: edge }), ...startsOf({ start: edge })]).toEqual(startsOf());
  }
});

describe('lines that a set holds back keep their own text from the end', () => {
  const text = Array.from({ length: 200_000 }, (_, index) =>
    `${index} ${index % 10 ? 'ok' : 'ERROR'} `.padEnd(10 + ((index * 7919) % 41), 'x'),
  ).join('\n');
  const path = write('held', text);
  const set = compileSet(['ERROR', 'WARN', 'FATAL', 'y'.repeat(200)]);

  test.each([
    [{ linesBefore: 1 }, 39_999],
    [{ linesAfter: 1 }, 40_000],
    [{ invert: true }, 180_000],
  ])('%o', async (options, count) => {
    const lines = await all(searchFileLines(path, set, { ...options, fromEnd: true }));
    const garbled = lines.filter((line) => line.text !== text.slice(line.start, line.end));
    expect([lines.length, garbled.length]).toEqual([count, 0]);
  });
});

describe('lineFilter', () => {
  const text = 'GET /a 500\nGET /health 500\nPUT /b 200\nGET /c 500\n';
  const errors = compile('500');
  const lineFilter = (line) => !line.includes('health');

  test.each([
    [{ limit: 2 }, ['1:GET /a 500', '4:GET /c 500']],
    [{ invert: true }, ['2:GET /health 500', '3:PUT /b 200']],
    [{ limit: 1, linesAfter: 1 }, ['1:GET /a 500', '2-GET /health 500']],
    [{ fromEnd: true, limit: 2 }, ['-1:GET /c 500', '-4:GET /a 500']],
  ])('comes before %o', (options, expected) => {
    expect(summary([...errors.lines(text, { ...options, lineFilter })])).toEqual(expected);
  });

  test('is asked once of each line with a match, on this thread', async () => {
    const bytes = Buffer.from(`${'x'.repeat(999)}\n`.repeat(9000).replaceAll(/(.{1000000})/gs, '$1500\n'));
    for (const [name, content, options] of [
      ['asked', bytes, { threads: 2 }],
      ['asked', bytes, { threads: 2, invert: true }],
      ['asked.gz', gzipSync(bytes), { gunzip: true, fromEnd: true, limit: 2 }],
    ]) {
      const asked = [];
      await all(searchFileLines(write(name, content), errors, { ...options, lineFilter: (line) => asked.push(line) }));
      expect(asked).toEqual(Array(9).fill('500'));
    }
  });

  test('ends the search if it throws, or answers with a promise', async () => {
    const throwing = (line) => lineFilter(line) || JSON.parse('{');
    const outcome = (given) => untilError(searchLines(new Blob([text]), errors, { lineFilter: given }));
    expect(await outcome(throwing)).toEqual(['1:GET /a 500', expect.stringContaining('JSON')]);
    expect(await outcome(async () => false)).toEqual(['lineFilter must answer at once, and not with a promise']);
  });
});

describe('cutLongLines', () => {
  test('goes on past a log that begins with 70 MiB of zeros', async () => {
    const size = 70 << 20;
    const bytes = Buffer.concat([Buffer.alloc(size), Buffer.from('ERROR 1\r\nERROR 2\n')]);
    const options = { cutLongLines: true, maxLength: 9 };
    for (const lines of [
      searchFileLines(write('zeros', bytes), 'ERROR', options),
      searchLines(new Blob([bytes]), 'ERROR', options),
    ])
      expect(await all(lines)).toEqual([
        { number: 1, start: 0, end: size + 7, text: '\0'.repeat(9), isCut: true },
        { number: 2, start: size + 9, end: size + 16, text: 'ERROR 2', isCut: false },
      ]);
  });

  test.each([
    [undefined, ['a', 'aя', 'aя', 'aя😀']],
    ['utf8', ['a', 'a', 'aя', 'aя', 'aя', 'aя', 'aя😀']],
    ['utf16be', ['', 'a', 'a', 'aя', 'aя', 'aя', 'aя', 'aя😀']],
  ])('leaves no half of a character in %s', async (encoding, texts) => {
    const source = encoding ? encodeText('aя😀b\r\n', encoding) : 'aя😀b\r\n';
    for (const [index, text] of texts.entries()) {
      const options = { encoding, cutLongLines: true, maxLength: index + 1 };
      const end = source.length - (encoding === 'utf16be' ? 4 : 2);
      expect(await all(searchLines(cut(source, [1]), 'b', options))).toEqual([
        { number: 1, start: 0, end, text, isCut: true },
      ]);
    }
  });
});
