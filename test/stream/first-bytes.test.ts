// Blobs and streams go by their first bytes as files do.
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { compile, compileSet } from '../../src/index';
import { searchFile, searchFileLines } from '../../src/node/index';
import * as stream from '../../src/stream/index';
import { cut } from '../support/data';
import { untilError } from '../support/differential-sources';
import { gzipCases, outcomesOf } from '../support/gzip-cases';
import { BACKENDS, encodeText } from '../support/oracle';
import { setUpScratch } from '../support/scratch';

const { searchLines, searchStream } = stream;
const { write } = setUpScratch();
const gunzip = true;
afterEach(() => vi.unstubAllGlobals());

/** Gives a byte at a time, in the same memory. */
function* byteByByte(bytes) {
  const chunk = new Uint8Array(1);
  for (const byte of bytes) yield chunk.fill(byte);
}

describe.each(BACKENDS)('%s', (backend) => {
  test.each(['utf16le', 'utf16be', 'utf8'])('a mark of %s sets the encoding, packed or not', async (encoding) => {
    const text = encodeText('\ufeffкот 1\r\ndog\r\nКот 2', encoding);
    const pattern = compileSet(['кот', 'rat'], { ignoreCase: true, wholeWord: true, backend });
    for (const bytes of [text, gzipSync(text)]) {
      const path = write('marked', bytes);
      const lines = await untilError(searchFileLines(path, pattern, { gunzip }));
      expect(lines.map((line) => line.text)).toEqual(['кот 1', 'Кот 2']);
      for (const source of [
        () => new Blob([bytes]),
        () => bytes,
        () => byteByByte(bytes),
        () => new Blob([bytes]).stream(),
      ]) {
        expect(await untilError(searchLines(source(), pattern, { gunzip }))).toEqual(lines);
        expect(await untilError(searchStream(source(), pattern, { gunzip }))).toEqual(
          await untilError(searchFile(path, pattern, { gunzip })),
        );
      }
      const last = { gunzip, fromEnd: true, limit: 1 };
      expect(await untilError(searchLines(new Blob([bytes]), pattern, last))).toEqual([{ ...lines[1], number: -1 }]);
    }
  });
});

test('a given encoding and a needle of bytes overrule a mark', async () => {
  const blob = new Blob([Uint8Array.of(0xff, 0xfe), 'cat']);
  for (const [pattern, options] of [
    ['cat', { encoding: 'latin1' }],
    [compile('cat', { encoding: 'utf8' })],
    [Buffer.from('cat')],
  ])
    expect(await untilError(searchStream(blob, pattern, options))).toEqual([2]);
});

test('a stream is not waited for once its first bytes have told', async () => {
  for (const first of [Buffer.from('a'), gzipSync('a').subarray(0, -8)]) {
    const cancel = vi.fn();
    const stalled = new ReadableStream({ start: (controller) => controller.enqueue(first), cancel });
    const search = searchStream(stalled, 'a', { gunzip });
    expect((await search.next()).value).toEqual(Float64Array.of(0));
    const waiting = search.next();
    await search.return();
    expect([(await waiting).done, cancel.mock.calls.length]).toEqual([true, 1]);
  }
});

test.each(gzipCases({ losesLastPiece: true }))('gzip with %s', async (_, bytes, outcome) => {
  expect(await outcomesOf(bytes.toString('base64'), stream)).toEqual([outcome, outcome]);
});

describe('gunzip', () => {
  const text = Array.from({ length: 30_000 }, (_, index) => `cat ${index}\n`).join('');
  const packed = gzipSync(text);

  test('reports the packed bytes', async () => {
    for (const search of [searchLines, searchStream]) {
      const onProgress = vi.fn();
      await untilError(search(new Blob([packed]), 'dog', { gunzip, onProgress }));
      expect(onProgress.mock.calls[0][0]).toBeLessThan(packed.length);
      expect(onProgress).toHaveBeenLastCalledWith(packed.length, packed.length);
    }
  });

  test('gives nothing that the text beyond a cut could have changed', async () => {
    const broken = [gzipSync('cat\ncategory', { level: 0 }).subarray(0, -13)];
    const options = { gunzip, wholeWord: true };
    expect(await untilError(searchStream(broken, 'cat', options))).toEqual([0, 'ERR_KMP_GZIP_DAMAGED']);
    const first = [expect.objectContaining({ number: 1 }), 'ERR_KMP_GZIP_DAMAGED'];
    expect(await untilError(searchLines(broken, 'cat', options))).toEqual(first);
    const lineFilter = (line) => !line.includes('gory');
    expect(await untilError(searchLines(broken, 'cat', { gunzip, lineFilter }))).toEqual(first);
  });

  test("passes on the source's own error, after the matches before it", async () => {
    function* failing() {
      yield* cut(packed.subarray(0, -99), [999]);
      throw Object.assign(new Error('gone'), { code: 'GONE' });
    }
    expect((await untilError(searchStream(failing(), 'cat 7\n', { gunzip }))).slice(-2)).toEqual([42, 'GONE']);
  });

  test('does not pass over a member that comes long after zeros', async () => {
    async function* slow() {
      yield Buffer.concat([gzipSync('cat'), Buffer.alloc(9)]);
      await new Promise((resolve) => setTimeout(resolve, 100));
      yield gzipSync('cat');
    }
    expect((await untilError(searchStream(slow(), 'cat', { gunzip }))).at(-1)).toMatch(/^ERR_KMP/);
  });

  test('takes only the options that a gzip file takes', async () => {
    for (const options of [{ start: 1 }, { fromEnd: true }])
      expect(await untilError(searchLines(new Blob([packed]), 'cat', { gunzip, ...options }))).toEqual([
        'ERR_KMP_NOT_SEEKABLE',
      ]);
    const last = { gunzip, fromEnd: true, limit: 1 };
    expect(await untilError(searchLines([Buffer.from(text)], 'cat', last))).toEqual(['ERR_KMP_NOT_SEEKABLE']);
  });

  test('leaves strings alone, and needs a DecompressionStream only for gzip', async () => {
    vi.stubGlobal('DecompressionStream', undefined);
    for (const source of [['a c', 'at'], new Blob(['a cat'])])
      expect(await untilError(searchStream(source, 'cat', { gunzip }))).toEqual([2]);
    expect(await untilError(searchStream(packed, 'cat', { gunzip }))).toEqual(['ERR_KMP_UNSUPPORTED']);
  });
});
