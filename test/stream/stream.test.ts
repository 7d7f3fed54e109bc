import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { compile, compileSet } from '../../src/index';
import { replaceStream, searchLines, searchStream, splitStream } from '../../src/stream/index';
import { bytesOf, chunkSizes, collect, cut, searchOptions, textOf, toArray, wordsOver } from '../support/data';
import { scaled } from '../support/effort';
import { BACKENDS, oracle } from '../support/oracle';
import { serve } from '../support/server';

/** Writes over each byte chunk as soon as it may. */
async function through(transform, chunks) {
  const output = toArray(transform.readable);
  const writer = transform.writable.getWriter();
  for (const chunk of chunks) {
    await writer.write(chunk);
    chunk.fill?.(0);
  }
  await writer.close();
  return output;
}

function endless(chunk) {
  const source = { pulls: 0, cancel: vi.fn() };
  source.stream = new ReadableStream({
    pull(controller) {
      source.pulls++;
      controller.enqueue(chunk);
    },
    cancel: source.cancel,
  });
  return source;
}

const settle = () => new Promise((resolve) => setTimeout(resolve, 20));

describe.each(BACKENDS)('%s', (backend) => {
  const letters = ['a', 'я', 'Я'];
  const cases = [wordsOver(letters, 0, 60), wordsOver(letters, 1, 4), chunkSizes, fc.boolean(), fc.boolean()];

  test('searchStream does not depend on the cuts', async () => {
    const forwards = searchOptions.filter(({ start = 0, end = 0 }) => start >= 0 && end >= 0);
    await fc.assert(
      fc.asyncProperty(...cases, forwards, async (text, needle, sizes, asBytes, ignoreCase, options) => {
        const whole = asBytes ? bytesOf(text) : text;
        const given = { ...options, ignoreCase, backend };
        expect(await collect(searchStream(cut(whole, sizes), needle, given))).toEqual(oracle(whole, needle, given));
      }),
    );
  });

  test('replaceStream and splitStream do not depend on the cuts', async () => {
    await fc.assert(
      fc.asyncProperty(...cases, async (text, needle, sizes, asBytes, ignoreCase) => {
        const chunks = () => cut(asBytes ? bytesOf(text) : text, sizes);
        const matcher = compile(needle, { ignoreCase, backend });
        const pattern = new RegExp(needle, ignoreCase ? 'giu' : 'gu');
        const replaced = await through(replaceStream(matcher, 'é'), chunks());
        expect(asBytes ? Buffer.concat(replaced).toString() : replaced.join('')).toBe(text.replace(pattern, 'é'));
        expect((await through(splitStream(matcher), chunks())).map(textOf)).toEqual(text ? text.split(pattern) : []);
      }),
      { numRuns: scaled(40) },
    );
  });
});

test('replaceStream and splitStream take the options of a needle, and sets', async () => {
  const replaced = async (...args) => (await through(replaceStream(...args), ['a SEC', 'RET secrets'])).join('');
  expect(await replaced('secret', '***', { ignoreCase: true })).toBe('a *** ***s');
  expect(await replaced('secret', '***', { ignoreCase: true, wholeWord: true })).toBe('a *** secrets');
  expect(await replaced(compileSet(['SECR', 'CRET']), '*', { overlapping: true })).toBe('a * secrets');
  expect(await replaced(compileSet(['a', 's']), ['1', '2'])).toBe('1 SECRET 2ecret2');
  expect(await through(splitStream('x', { ignoreCase: true }), ['aXb', 'xc'])).toEqual(['a', 'b', 'c']);
  expect(await through(splitStream(compileSet(['\r', '\r\n'])), ['a\r', '\nb\r'])).toEqual(['a', 'b', '']);
  expect(() => splitStream(compile('x'), { ignoreCase: true })).toThrow(/ignoreCase must be set when compiling/);
});

test("a replacement function's error fails the stream", async () => {
  const failure = new Error('no');
  const fail = () => {
    throw failure;
  };
  await expect(toArray(ReadableStream.from(['a']).pipeThrough(replaceStream('a', fail)))).rejects.toBe(failure);
});

test('searchStream gives a set its needles, and the matches that waited for the end', async () => {
  expect(await toArray(searchStream(['he sh', 'e'], compileSet(['he', 'she', 'shes'])))).toEqual([
    { starts: Float64Array.of(0), needles: Uint32Array.of(0) },
    { starts: Float64Array.of(3), needles: Uint32Array.of(1) },
  ]);
});

test('text outside start and end decides a whole word, in whichever chunk it comes', async () => {
  const options = { wholeWord: true, start: 1, end: 4 };
  const found = (text) => collect(searchStream(cut(bytesOf(text), [1]), 'cat', options));
  expect([await found('-cat-'), await found('-cat'), await found('scat'), await found('-caté')]).toEqual([
    [1],
    [1],
    [],
    [],
  ]);
});

describe('searchLines', () => {
  const numbers = async (...args) => (await toArray(searchLines(...args))).flat().map((line) => line.number);

  test('gives lines that were cut anywhere, also between CR and LF', async () => {
    expect((await toArray(searchLines(['a c', 'at\r', '\ndog\nCAT'], 'cat', { ignoreCase: true }))).flat()).toEqual([
      { number: 1, start: 0, end: 5, text: 'a cat' },
      { number: 3, start: 11, end: 14, text: 'CAT' },
    ]);
  });

  test('limit counts lines, and cancels the source', async () => {
    const source = endless('a a\nb\n');
    expect(await numbers(source.stream, 'a', { limit: 3 })).toEqual([1, 3, 5]);
    expect(source.cancel).toHaveBeenCalledOnce();
  });

  test.each([1, 3, 100])('maxLength bounds only matching lines, in chunks of %i', async (size) => {
    const chunks = cut(`${'-'.repeat(50)}\n--a\r\n---a\na`, [size]);
    const seen = [];
    const reading = async () => {
      for await (const lines of searchLines(chunks, 'a', { maxLength: 3 }))
        seen.push(...lines.map((line) => line.text));
    };
    await expect(reading()).rejects.toThrow('line 3 has a match, but is longer than maxLength, which is 3');
    expect(seen).toEqual(['--a']);
    expect(await numbers(chunks, 'a', { maxLength: 3, limit: 1 })).toEqual([2]);
  });
});

test('a partial match that fails, or is pending at the end, is passed on', async () => {
  expect((await through(replaceStream('no', 'X'), ['no n', '\nno', ' n'])).join('')).toBe('X n\nX n');
});

test('replacing stays linear with one-byte chunks and a long needle', async () => {
  const output = await through(replaceStream(`${'a'.repeat(20_000)}b`, 'X'), [...'a'.repeat(50_000), 'b']);
  expect(output.join('')).toBe(`${'a'.repeat(30_000)}X`);
});

test('reads a Blob, a fetch body, a Node stream and a lone chunk', async () => {
  const server = await serve(() => ['a cat, a cat']);
  const sources = [
    new Blob(['a c', 'at, a cat']),
    (await fetch(server.url)).body,
    Readable.from(['a c', 'at, a cat']),
    bytesOf('a cat, a cat'),
  ];
  for (const source of sources) expect(await collect(searchStream(source, compile('cat')))).toEqual([2, 9]);
  expect(await new Response((await fetch(server.url)).body.pipeThrough(replaceStream('cat', 'dog'))).text()).toBe(
    'a dog, a dog',
  );
  server.close();
});

test("works in Node's pipeline", async () => {
  const records = [];
  const sink = new Writable({ objectMode: true, write: (record, _, done) => done(null, records.push(textOf(record))) });
  await pipeline(
    Readable.from([Buffer.from('a c'), Buffer.from('at,,cat')]),
    replaceStream('cat', 'dog'),
    splitStream(','),
    sink,
  );
  expect(records).toEqual(['a dog', '', 'dog']);
});

describe('searchStream releases its source', () => {
  test('on a break, having read no more than was asked for', async () => {
    const source = endless('a');
    for await (const _ of searchStream(source.stream, 'a')) {
      await settle();
      break;
    }
    expect([source.pulls <= 2, source.cancel.mock.calls.length, source.stream.locked]).toEqual([true, 1, false]);
  });

  test.each([{ limit: 3 }, { end: 3 }])('on reaching %o', async (options) => {
    const source = endless('a');
    expect(await collect(searchStream(source.stream, 'a', options))).toEqual([0, 1, 2]);
    expect(source.cancel).toHaveBeenCalledOnce();
  });

  test('on a return before the first read', async () => {
    const source = endless('a');
    await searchStream(source.stream, 'a').return();
    expect(source.cancel).toHaveBeenCalledOnce();
  });

  test.each(['before', 'while stalled', 'between batches'])('on an abort %s', async (when) => {
    const reason = new Error('enough');
    const controller = new AbortController();
    const source = new Readable({ read() {} });
    if (when === 'before') controller.abort(reason);
    const batches = searchStream(source, 'a', { signal: controller.signal });
    if (when === 'between batches') {
      source.push('a');
      await batches.next();
      controller.abort(reason);
    }
    const next = batches.next();
    controller.abort(reason);
    await expect(next).rejects.toBe(reason);
    expect(source.destroyed).toBe(true);
  });

  test('on a chunk of the wrong kind', async () => {
    const source = endless(5);
    await expect(collect(searchStream(source.stream, 'a'))).rejects.toThrow(/chunk must be a string or bytes/);
    expect(source.cancel).toHaveBeenCalledOnce();
  });
});

describe.each([
  ['searchStream', (stream) => searchStream(stream, ',')],
  ['searchLines', (stream) => searchLines(stream, ',')],
  ['replaceStream', (stream) => stream.pipeThrough(replaceStream(',', ';'))],
  ['splitStream', (stream) => stream.pipeThrough(splitStream(','))],
])('%s', (_, consume) => {
  test("passes the source's error on", async () => {
    const failure = new Error('broken');
    await expect(
      toArray(consume(new ReadableStream({ pull: (controller) => controller.error(failure) }))),
    ).rejects.toBe(failure);
  });

  test('passes back-pressure and cancellation back', async () => {
    const source = endless('a,\n');
    const iterator = consume(source.stream)[Symbol.asyncIterator]();
    await iterator.next();
    await settle();
    expect(source.pulls).toBeLessThan(6);
    await iterator.return();
    await vi.waitFor(() => expect(source.cancel).toHaveBeenCalledOnce());
  });
});

test.each([1, 4, 100])(
  'a record over maxLength errors the stream after the records before it, in chunks of %i',
  async (size) => {
    const records = [];
    const reading = async () => {
      const source = ReadableStream.from(cut('a--abc--abcd--a', [size]));
      for await (const record of source.pipeThrough(splitStream('--', { maxLength: 3 }))) records.push(record);
    };
    await expect(reading()).rejects.toThrow(RangeError);
    expect(records).toEqual(['a', 'abc']);
  },
);

test('a record that never ends is given up on, and its source cancelled', async () => {
  const source = endless('aaaa');
  await expect(toArray(source.stream.pipeThrough(splitStream(',', { maxLength: 99 })))).rejects.toThrow(/maxLength/);
  await vi.waitFor(() => expect(source.cancel).toHaveBeenCalledOnce());
});

test('bad arguments are refused at the call', () => {
  expect(() => searchStream(5, 'a')).toThrow(/source must be/);
  expect(() => searchStream([], '')).toThrow(RangeError);
  expect(() => searchLines([], ['a'])).toThrow(
    /pattern must be a needle .*, a matcher .* or a set from compileSet\(\); got Array/,
  );
  expect(() => searchStream([], 'a', { start: -1 })).toThrow(/start must be 0 or more/);
  expect(() => searchStream([], 'a', { signal: {} })).toThrow(/signal must be an AbortSignal/);
  expect(() => replaceStream('a', 5)).toThrow(/replacement/);
  expect(() => splitStream('a', { maxLength: -1 })).toThrow(/maxLength/);
});

test('a stream without a chunk has no record', async () => {
  expect(await toArray(new Blob([]).stream().pipeThrough(splitStream('\n')))).toEqual([]);
});

test.each([searchStream, searchLines])('a timeout stops a search of a source that never waits', async (search) => {
  const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 'dog\n' }) }) };
  await expect(toArray(search(endless, 'cat', { signal: AbortSignal.timeout(50) }))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test('the transforms take limit', async () => {
  const through = (transform) => toArray(ReadableStream.from(['a,a', ',a', ',a']).pipeThrough(transform));
  expect((await through(replaceStream('a', 'b', { limit: 2 }))).join('')).toBe('b,b,a,a');
  expect(await through(splitStream(',', { limit: 1 }))).toEqual(['a', 'a,a,a']);
  expect(() => splitStream(',', { limit: -1 })).toThrow(RangeError);
});
