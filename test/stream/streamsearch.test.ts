import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import Original from 'streamsearch';
import { expect, test, vi } from 'vitest';
import StreamSearch from '../../src/stream/streamsearch';
import { bytesOf, chunkSizes, cut, seeded, wordsOver } from '../support/data';
import { scaled } from '../support/effort';
import { expectSameItems } from '../support/same';

/** A searcher whose `seen` is the data passed on, with `|` for each match. */
function recording(Class, needle) {
  const searcher = new Class(needle, (isMatch, data, start, end) => {
    searcher.seen += (data?.latin1Slice(start, end) ?? '') + (isMatch ? '|' : '');
  });
  searcher.seen = '';
  return searcher;
}

test('passes on everything but the matches, however the input is cut', () => {
  fc.assert(
    fc.property(wordsOver('xy', 0, 80), wordsOver('xy', 1, 6), chunkSizes, (text, needle, sizes) => {
      const searcher = recording(StreamSearch, needle);
      for (const chunk of cut(bytesOf(text), sizes)) expect(searcher.push(chunk)).toBe(chunk.length);
      expect(searcher.matches).toBe(text.split(needle).length - 1);
      searcher.destroy();
      expect([searcher.seen, searcher.matches]).toEqual([text.replaceAll(needle, '|'), 0]);
    }),
    { numRuns: scaled(300) },
  );
});

test('on one chunk, makes the very calls that the original makes', () => {
  fc.assert(
    fc.property(
      wordsOver('xyé', 0, 60),
      wordsOver('xy', 1, 3),
      fc.nat(5),
      fc.constantFrom(0, 1, 2, Infinity),
      (text, needle, from, most) => {
        const [ours, theirs] = [StreamSearch, Original].map((Class) => {
          const calls = [];
          const searcher = new Class(needle, (isMatch, data, start, end, isSafe) => {
            calls.push([isMatch, data?.latin1Slice(start, end), start, end, isSafe, searcher.matches]);
          });
          searcher.maxMatches = most;
          const returned = searcher.push(text, Math.min(from, text.length));
          searcher.destroy();
          // With nothing left to search, the original makes one empty call.
          return [returned, calls.filter(([isMatch, passed]) => isMatch || passed)];
        });
        expect(ours).toEqual(theirs);
      },
    ),
  );
});

test('loses no held bytes when a needle that overlaps itself is cut', () => {
  const searcher = recording(StreamSearch, 'xxy');
  searcher.push('xx');
  searcher.push('xy');
  expect(searcher.seen).toBe('x|');
});

test('honours the start position while bytes are held', () => {
  const searcher = recording(StreamSearch, 'abc');
  searcher.push('-a');
  expect(searcher.push('??bc-', 2)).toBe(5);
  expect(searcher.seen).toBe('-|-');
});

test('stops at maxMatches, and goes on after reset', () => {
  const searcher = recording(StreamSearch, ',');
  searcher.maxMatches = 1;
  expect([searcher.push('a,b,c'), searcher.push('a,b,c', 2)]).toEqual([2, undefined]);
  searcher.reset();
  expect([searcher.push('a,b,c', 2), searcher.seen]).toEqual([4, 'a|b|']);
});

test('the callback may change maxMatches, and search on its own', () => {
  const inner = recording(StreamSearch, 'b');
  const searcher = new StreamSearch(',', () => {
    inner.push('bbbb');
    if (searcher.matches === 2) searcher.maxMatches = 2;
  });
  expect(searcher.push('a,b,c,d')).toBe(4);
});

test('refuses bad arguments', () => {
  expect(() => new StreamSearch('a')).toThrow('Missing match callback');
  expect(() => new StreamSearch(5, () => {})).toThrow(/needle must be/);
  expect(() => new StreamSearch('', () => {})).toThrow(RangeError);
});

test.each([1, 7, 65_536])(
  'the real busboy parses an upload on top of the built class, in chunks of %i',
  async (size) => {
    const require = createRequire(import.meta.url);
    const Built = require('../../dist/streamsearch.cjs');
    require('streamsearch');
    require.cache[require.resolve('streamsearch')].exports = Built;
    const push = vi.spyOn(Built.prototype, 'push');

    const below = seeded(size);
    const noise = Buffer.alloc(size === 1 ? 2000 : 200_000).map(() => below(256));
    const form = new FormData();
    form.append('greeting', 'héllo\r\n--');
    form.append('upload', new Blob([noise, '\r\n--\r\n--form', noise, '\r']), 'noise.bin');
    const request = new Response(form);
    const parser = require('busboy')({ headers: { 'content-type': request.headers.get('content-type') } });
    const parts = {};
    parser.on('field', (name, value) => Object.assign(parts, { [name]: value }));
    parser.on('file', (name, stream) => Object.assign(parts, { [name]: buffer(stream) }));
    await pipeline(Readable.from(cut(Buffer.from(await request.arrayBuffer()), [size])), parser);

    expect(push).toHaveBeenCalled();
    expect(parts.greeting).toBe('héllo\r\n--');
    expectSameItems(await parts.upload, Buffer.from(await form.get('upload').arrayBuffer()));
    push.mockRestore();
  },
);

test('a callback that writes over its data does not damage the needle', () => {
  let seen = '';
  const searcher = new StreamSearch('abc', (_isMatch, data, start, end) => {
    seen += data.latin1Slice(start, end);
    data.fill(0, start, end);
  });
  for (const chunk of ['ab', 'x', 'ab', 'y']) searcher.push(Buffer.from(chunk));
  expect(seen).toBe('abxaby');
});
