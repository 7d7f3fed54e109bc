import { describe, expect, test } from 'vitest';
import { allocate, compile, compileSet } from '../../src/index';
import { bytesOf, WINDOW } from '../support/data';
import { BACKENDS, encodeText } from '../support/oracle';

describe.each(BACKENDS)('%s', (backend) => {
  const TEXT = '\ufeffé cat\r\n\ncat cat\n\rno\r\ncat\r';

  test('gives each matching line once, without its line break or a byte-order mark', () => {
    expect([...compile('cat', { backend }).lines(TEXT)]).toEqual([
      { number: 1, start: 0, end: 6, text: 'é cat' },
      { number: 3, start: 9, end: 16, text: 'cat cat' },
      { number: 5, start: 22, end: 26, text: 'cat\r' },
    ]);
  });

  test.each([
    ['utf8', 25],
    ['utf16le', 44],
    ['utf16be', 44],
  ])('offsets count bytes in %s', (encoding, lastStart) => {
    const lines = [
      ...compileSet(['CAT', 'dog'], { encoding, ignoreCase: true, backend }).lines(encodeText(TEXT, encoding)),
    ];
    expect([lines.map((line) => line.text), lines[2].start]).toEqual([['é cat', 'cat cat', 'cat\r'], lastStart]);
  });

  test('latin1 is not windows-1252', () => {
    expect([...compile('a', { encoding: 'latin1', backend }).lines(Uint8Array.of(0x61, 0x80))][0].text).toBe('a\x80');
  });

  test('a match belongs to the line in which it starts', () => {
    const numbers = (needle, options) =>
      [...compile(needle, { backend }).lines('a\n\nb\nb', options)].map((line) => line.number);
    expect([numbers('\nb'), numbers('\n'), numbers('\n', { limit: 2 }), numbers('a', { limit: 0 })]).toEqual([
      [2, 3],
      [1, 2, 3],
      [1, 2],
      [],
    ]);
  });

  test('line feeds are counted across windows', () => {
    const bytes = bytesOf(`${'\n'.repeat(WINDOW * 2)}${'-'.repeat(WINDOW)}cat`);
    const allocated = allocate(bytes.length);
    allocated.set(bytes);
    for (const haystack of [bytes, allocated]) {
      expect([...compile('cat', { backend }).lines(haystack)]).toMatchObject([
        { number: WINDOW * 2 + 1, start: WINDOW * 2 },
      ]);
    }
  });
});
