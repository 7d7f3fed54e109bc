import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index';
import { bytesOf, chunkSizes, cut, scannerOptions, wordsOver } from '../support/data';
import { BACKENDS, oracle } from '../support/oracle';

describe.each(BACKENDS)('%s', (backend) => {
  test('the result does not depend on the cuts, and a chunk may be overwritten after push', () => {
    const letters = ['a', 'я', '😀'];
    fc.assert(
      fc.property(
        wordsOver(letters, 0, 100),
        wordsOver(letters, 1, 5),
        scannerOptions,
        chunkSizes,
        (text, needle, options, sizes) => {
          const scanner = compile(needle, { backend }).scanner(options);
          for (const whole of [text, bytesOf(text)]) {
            const offsets = cut(whole, sizes).flatMap((chunk) => {
              const found = scanner.push(chunk);
              chunk.fill?.(0);
              return [...found];
            });
            expect(offsets).toEqual(oracle(whole, needle, options));
            expect(scanner.position).toBe(whole.length);
            scanner.reset();
            expect(scanner.position).toBe(0);
          }
        },
      ),
    );
  });

  test('stays linear with one-byte chunks and a long needle', () => {
    const scanner = compile(`${'a'.repeat(100_000)}b`, { backend }).scanner();
    const chunk = bytesOf('a');
    let found = 0;
    for (let pushed = 0; pushed < 300_000; pushed++) found += scanner.push(chunk).length;
    expect([found, ...scanner.push(bytesOf('b'))]).toEqual([0, 200_000]);
  });

  test('a chunk of the other kind is refused, and nothing is lost', () => {
    const scanner = compile('ab', { backend }).scanner();
    scanner.push('a');
    expect(() => scanner.push(bytesOf('b'))).toThrow(/chunk must be a string, as the earlier chunks were/);
    expect([...scanner.push('b')]).toEqual([0]);
  });
});

test('end takes a last chunk', () => {
  const scanner = compile('cat').scanner();
  expect([...scanner.push('a c'), ...scanner.end('at, cat')]).toEqual([2, 7]);
  expect(compile('a').replacer('b').end('tail')).toBe('tbil');
});
