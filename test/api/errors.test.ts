import { expect, test } from 'vitest';
import {
  allocate,
  backend,
  compile,
  compileSet,
  count,
  createFolding,
  findAll,
  includes,
  indexOf,
  init,
} from '../../src/index';
import { searchLines, searchStream, splitStream } from '../../src/stream/index';
import { bytesOf } from '../support/data';

const MIB = 1 << 20;
const bytes = bytesOf('abc');

function detached(view = (buffer) => buffer) {
  const buffer = new ArrayBuffer(8);
  const result = view(buffer);
  structuredClone(buffer, { transfer: [buffer] });
  return result;
}

test.each([
  [() => indexOf(5, 'a'), TypeError, /haystack must be a string or bytes; got 5/],
  [() => indexOf([97], 'a'), TypeError, /haystack .* got Array/],
  [() => indexOf('a', null), TypeError, /needle must be a string, bytes or a number/],
  [() => indexOf('a', /a/), TypeError, /needle .* got RegExp/],
  [() => indexOf('a', bytes), TypeError, /needle must be a string when the haystack is a string/],
  [() => indexOf('a', 97), TypeError, /needle must be a string when/],
  [() => indexOf(detached(), 'a'), TypeError, /haystack must not be a detached buffer/],
  [
    () =>
      indexOf(
        detached((buffer) => new Uint8Array(buffer)),
        'a',
      ),
    TypeError,
    /haystack .* detached/,
  ],
  [() => compile(detached((buffer) => new DataView(buffer))), TypeError, /needle .* detached/],
  [() => indexOf(bytes, 256), RangeError, /needle must be an integer from 0 to 255/],
  [() => indexOf(bytes, 1.5), RangeError, /needle must be an integer/],
  [() => indexOf(bytes, 'a', '1'), TypeError, /from must be a number or an options object/],
  [() => count(bytes, 'a', 1), TypeError, /options must be an object/],
  [() => count(bytes, 'a', { start: '1' }), TypeError, /start must be a number/],
  [() => count(bytes, 'a', { align: 0 }), RangeError, /align must be an integer of 1 or more; got 0/],
  [() => count(bytes, 'a', { align: Infinity }), RangeError, /align/],
  [() => count(bytes, 'a', { limit: -1 }), RangeError, /limit must be an integer of 0 or more/],
  [() => count(bytes, 'a', { overlapping: 1 }), TypeError, /overlapping must be a boolean/],
  [() => count(bytes, 'a', { encoding: 'gbk' }), RangeError, /encoding must be one of utf8/],
  [() => count(bytes, 'a', { backend: 'gpu' }), RangeError, /backend must be one of/],
  [() => count(bytes, '€', { encoding: 'latin1' }), RangeError, /needle must be text that latin1 can hold/],
  [() => count(bytes, '\ud800'), RangeError, /lone surrogate/],
  [() => compile('€', { encoding: 'latin1' }), RangeError, /latin1/],
  [() => compile('a').count(bytes, { ignoreCase: true }), RangeError, /ignoreCase must be set when compiling/],
  [() => compile('a').matches(5), TypeError, /haystack/],
  [() => compile('').split('a'), RangeError, /needle must not be empty/],
  [() => compile('').replaceAll('a', 'b'), RangeError, /needle must not be empty/],
  [() => compile('').scanner(), RangeError, /needle must not be empty/],
  [() => compile('a').scanner({ limit: 1 }), RangeError, /limit must be left out/],
  [() => compile('a').split('a', { overlapping: true }), RangeError, /overlapping must be false/],
  [() => compile('a').replaceAll('a', bytes), TypeError, /replacement must be a string/],
  [() => compile('a').replaceAll('a'), TypeError, /replacement/],
  [() => compile(new Uint8Array(16 * MIB + 1)), RangeError, /needle must be 16 MiB at most/],
  [() => compile('я'.repeat(9 * MIB)), RangeError, /16 MiB/],
  [() => compileSet(['a', new Uint8Array(16 * MIB + 1)]), RangeError, /needles\[1\] must be 16 MiB at most/],
  [() => compileSet(['a', 'я'.repeat(9 * MIB)]), RangeError, /needles\[1\] must be 16 MiB at most/],
  [
    () => compileSet([...Array(4).fill('a'.repeat(16 * MIB)), 'a']),
    RangeError,
    /needles must be 64 MiB at most in all/,
  ],
  [() => compileSet(Array(9).fill('я'.repeat(4 * MIB))), RangeError, /needles must be 64 MiB at most in all/],
  [() => compileSet(Array(4_000_001).fill('abcde')), RangeError, /needles must be 4 million at most/],
  [() => compileSet(Array(2 ** 30)), RangeError, /needles must be 4 million at most/],
  [() => compileSet('abc'), TypeError, /needles must be an iterable/],
  [() => compileSet(['a', 5]), TypeError, /needles\[1\] must be a string or bytes/],
  [() => compileSet(['a', '']), RangeError, /needles\[1\] must not be empty/],
  [() => compileSet(['a', bytes]).count('a'), TypeError, /needle must be a string when/],
  [() => compileSet(['a', 'b']).replaceAll('a', ['x']), RangeError, /replacements.length must be 2/],
  [
    () => compileSet(['a', 'b']).replaceAll('a', 5),
    TypeError,
    /a string, bytes, a function, or an array with one for each/,
  ],
  [() => compileSet(['a', 'b']).replaceAll('a', ['x', 5]), TypeError, /replacements\[1\] must be a string or bytes/],
  [() => compile('a').replaceAll('a', ['x']), TypeError, /replacement must be a string, bytes or a function/],
  [() => compileSet(['a']).replacer(['x'], { overlapping: true }), TypeError, /one fixed string or bytes/],
  [() => compile('a').replaceAll('a', () => 5), TypeError, /function's result must be a string when .*; got 5/],
  [() => compile('a').replaceAll('a', () => bytes), TypeError, /function's result must be a string when/],
  [
    () => compile('a').replaceAll(bytes, () => {}),
    TypeError,
    /function's result must be a string or bytes; got undefined/,
  ],
  [() => compile('a').replacer('b', { start: 1 }), RangeError, /start must be left out for a replacer/],
  [() => compile('a').replacer('b', { limit: -1 }), RangeError, /limit must be an integer of 0 or more/],
  [() => compile('a').replacer('b', { ignoreCase: true }), RangeError, /ignoreCase must be set when compiling/],
  [() => compile('a').count('a', { wholeWord: true }), RangeError, /wholeWord must be set when compiling/],
  [() => compile('a', { wholeWord: 1 }), TypeError, /wholeWord must be a boolean/],
  [() => compile('').lines('a'), RangeError, /needle must not be empty/],
  [() => compile('a').lines(5), TypeError, /haystack/],
  [() => compile('a').lines('a', { align: 2 }), RangeError, /align must be left out for lines/],
  [() => count('a', compile('a')), TypeError, /got a matcher, so call its method: matcher.count\(haystack\)/],
  [() => includes('a', compileSet(['a'])), TypeError, /got a set, so call its method: set.includes\(haystack\)/],
  [() => indexOf('a', compileSet(['a'])), TypeError, /set.findAll\(haystack\)/],
  [() => allocate(2 ** 31 + 1), RangeError, /byteLength must be an integer from 0 to 2 GiB/],
  [() => allocate(-1), RangeError, /byteLength/],
  [() => allocate('1'), TypeError, /byteLength must be a number/],
  [() => findAll(new Uint8Array(2 ** 28 + 1), 0), RangeError, /matches\(\)/],
  [() => findAll(new Uint8Array(2 ** 28), ''), RangeError, /matches\(\)/],
])('%s', (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});

test('a needle of exactly 16 MiB works', () => {
  expect(indexOf(new Uint8Array(16 * MIB + 3).fill(1, 0, 3), new Uint8Array(16 * MIB))).toBe(3);
});

test('a haystack detached under an iterator is an error, not stale matches', () => {
  const haystack = new Uint8Array(MIB);
  const matches = compile(0).matches(haystack);
  matches.next();
  structuredClone(haystack.buffer, { transfer: [haystack.buffer] });
  expect(() => [...matches]).toThrow(/detached/);
});

test('init takes only the core', async () => {
  await expect(init({})).rejects.toThrow(TypeError);
  await expect(init(new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)))).rejects.toThrow(RangeError);
  expect([await init(), backend()]).toEqual(['wasm', 'wasm']);
});

test.each([
  ['ERR_KMP_MAX_LENGTH', () => searchLines(['a cat'], 'cat', { maxLength: 2 }).next()],
  [
    'ERR_KMP_MAX_LENGTH',
    () =>
      new Blob(['a cat'])
        .stream()
        .pipeThrough(splitStream(',', { maxLength: 2 }))
        .getReader()
        .read(),
  ],
  ['ERR_KMP_LIMIT', () => compile(new Uint8Array(16 * MIB + 1))],
  ['ERR_KMP_LIMIT', () => compileSet(Array(2 ** 30))],
  ['ERR_KMP_LIMIT', () => compileSet(Array(5).fill('a'.repeat(16 * MIB)))],
  ['ERR_KMP_LIMIT', () => findAll(new Uint8Array(2 ** 28), '')],
  ['ERR_KMP_LIMIT', () => allocate(2 ** 31 + 1)],
  ['ERR_KMP_LIMIT', () => compile('a').lines('', { linesAfter: 100_001 })],
  ['ERR_KMP_LIMIT', () => createFolding({ map: { a: 'b'.repeat(33) } })],
  ['ERR_KMP_NOT_SEEKABLE', () => searchLines(['a'], 'a', { fromEnd: true })],
  ['ERR_KMP_NOT_SEEKABLE', () => searchLines(['a'], 'a', { start: 1 })],
  ['ERR_KMP_NOT_SEEKABLE', () => searchStream(['a'], 'a', { end: -1 })],
])('a RangeError has the code %s: %s', async (code, call) => {
  const error = await (async () => call())().catch((each) => each);
  expect([error.constructor, error.code]).toEqual([RangeError, code]);
});
