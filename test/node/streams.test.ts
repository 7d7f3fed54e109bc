import { once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileSet } from '../../src/index';
import { createReplaceStream, createSplitStream } from '../../src/node/index';
import { bytesOf, chunkSizes, cut, toArray, wordsOver } from '../support/data';
import { BACKENDS } from '../support/oracle';
import { expectSameItems } from '../support/same';

/** Writes over each chunk as soon as it may. */
async function through(transform, chunks) {
  const output = toArray(transform);
  for (const chunk of chunks) {
    await new Promise((resolve) => transform.write(chunk, resolve));
    chunk.fill(0);
  }
  transform.end();
  return output;
}

test.each(BACKENDS)('the results are Buffers, and do not depend on the cuts, on %s', async (backend) => {
  await fc.assert(
    fc.asyncProperty(wordsOver('aя,', 1, 60), chunkSizes, async (text, sizes) => {
      const set = compileSet([',', ',я'], { backend });
      const replaced = await through(createReplaceStream(set, 'é'), cut(bytesOf(text), sizes));
      const records = await through(createSplitStream(set), cut(bytesOf(text), sizes));
      expect(`${Buffer.concat(replaced)}`).toBe(text.replace(/,я?/g, 'é'));
      expect(records).toEqual(text.split(/,я?/).map((record) => Buffer.from(record)));
      expect([...replaced, ...records].filter((chunk) => !Buffer.isBuffer(chunk))).toEqual([]);
    }),
  );
});

test('a prompt passes at once', async () => {
  const mask = createReplaceStream('SECRET', '***', { ignoreCase: true });
  mask.write('a secret. Password: ');
  expect(`${await once(mask, 'data')}`).toBe('a ***. Password: ');
});

test.each([
  [() => JSON.parse('{'), SyntaxError],
  [() => 5, /function's result must be a string or bytes/],
])('a replacement function that fails, fails the pipeline: %#', async (replace, error) => {
  await expect(pipeline(['a'], createReplaceStream('a', replace), toArray)).rejects.toThrow(error);
});

test('a slow reader gets every record of a large chunk, and the last ones before an error', async () => {
  const expected = Array.from({ length: 5000 }, (_, index) => `${index}`);
  const records = [];
  const reading = async () => {
    for await (const record of Readable.from([`${expected},12345,6`]).pipe(createSplitStream(',', { maxLength: 4 }))) {
      if (records.push(`${record}`) % 500 === 0) await nextTurn();
    }
  };
  await expect(reading()).rejects.toThrow(/longer than maxLength/);
  expectSameItems(records, expected);
});

test('the records of a chunk wait for the reader', async () => {
  const split = createSplitStream(',');
  split.write('a,'.repeat(100_000));
  await nextTurn();
  expect(split.readableLength).toBeLessThan(2000);
  split.end();
  expect(await toArray(split)).toHaveLength(100_001);
});

describe.each([
  ['createReplaceStream', () => createReplaceStream(',', ';')],
  ['createSplitStream', () => createSplitStream(',')],
])('%s', (_, create) => {
  test('passes back-pressure and destroy back to the source', async () => {
    let reads = 0;
    const source = new Readable({ read: () => source.push(`${reads++},`.repeat(10_000)) });
    const transform = create();
    const done = pipeline(source, transform, new Writable({ objectMode: true, highWaterMark: 1, write() {} }));
    for (let turn = 0; turn < 20; turn++) await nextTurn();
    expect(reads).toBeLessThan(20);
    transform.destroy(new Error('enough'));
    await expect(done).rejects.toThrow('enough');
    expect(source.destroyed).toBe(true);
  });

  test('gives nothing for no input', async () => {
    expect(await through(create(), [])).toEqual([]);
  });
});

describe('strings that are cut inside a character', () => {
  const replaced = async (...chunks) =>
    `${Buffer.concat(await toArray(Readable.from(chunks).pipe(createReplaceStream('😀', 'X'))))}`;

  test('are joined before they are encoded', async () => {
    expect(await replaced('a\ud83d', '\ude00b')).toBe('aXb');
    expect(await replaced('a\ud83d', '', '\ude01b')).toBe('a😁b');
    const records = await toArray(Readable.from(['a\ud83d', '\ude00b\ud83d']).pipe(createSplitStream('😀')));
    expect(records.map(String)).toEqual(['a', 'b\ufffd']);
  });

  test('keep the place of a half that gets no other', async () => {
    expect(await replaced('a\ud83d', Buffer.from('b'), '\ud83d', 'c\ud83d')).toBe('a\ufffdb\ufffdc\ufffd');
  });

  test('may be in any encoding that Node knows', async () => {
    const stream = createReplaceStream('a', 'b').end('6163', 'hex');
    expect(`${Buffer.concat(await toArray(stream))}`).toBe('bc');
  });
});

test('limit leaves the rest as it is', async () => {
  const source = () => Readable.from(['a,a', ',a', ',a']);
  expect((await toArray(source().pipe(createReplaceStream('a', 'b', { limit: 1 })))).join('')).toBe('b,a,a,a');
  expect((await toArray(source().pipe(createSplitStream(',', { limit: 2 })))).map(String)).toEqual(['a', 'a', 'a,a']);
});
