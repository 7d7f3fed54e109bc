/** @jest-environment jsdom */
const { expect, test } = require('@jest/globals');
const { backend, compileSet, count } = require('kmp-wasm');
const StreamSearch = require('kmp-wasm/streamsearch');

test('the main entry searches with Wasm', () => {
  expect([backend(), count(Buffer.from('é é'), 'é'), compileSet(['é', 'b']).count('é b')]).toEqual(['wasm', 2, 2]);
  expect([...compileSet(['é']).lines(Buffer.from('a\né'))][0].text).toBe('é');
});

test('the streamsearch class finds a string needle', () => {
  const searcher = new StreamSearch('\r\n', () => {});
  searcher.push(Buffer.from('a\r\nb\r\n'));
  expect(searcher.matches).toBe(2);
});

test("jsdom's Blob is refused with the reason", () => {
  expect(() => require('kmp-wasm/stream').searchStream(new Blob(['a']), 'a')).toThrow('has no stream()');
});
