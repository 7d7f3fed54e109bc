import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, compileSet } from '../../src/index';
import { bytesOf, chunkSizes, cut, textOf, wordsOver } from '../support/data';
import { BACKENDS } from '../support/oracle';

const outputs = (replacer, chunks) => [...chunks.map((chunk) => replacer.push(chunk)), replacer.end()];

describe.each(BACKENDS)('%s', (backend) => {
  const setOf = (...needles) => compileSet(needles, { backend });

  test('a set takes one replacement, a list or a function, and options', () => {
    const set = setOf('cat', 'dog');
    expect(set.replaceAll('cat dog', '***')).toBe('*** ***');
    expect(set.replaceAll('cat dog cat', ['1', '2'], { start: 1, limit: 1 })).toBe('cat 2 cat');
    expect(set.replaceAll('a dog', (text, { needle, start, end }) => `${text}${needle}${start}${end}`)).toBe(
      'a dog125',
    );
    expect(set.split('1cat2dog')).toEqual(['1', '2', '']);
  });

  test('a list that is changed between calls is read afresh, but not by a replacer', () => {
    const set = setOf('a', 'b');
    const list = ['1', '2'];
    const replacer = set.replacer(list);
    expect(set.replaceAll('ab', list)).toBe('12');
    list[0] = '3';
    expect([set.replaceAll('ab', list), replacer.push('ab')]).toEqual(['32', '12']);
  });

  test('a function may return the same array each time, or search for itself', () => {
    const scratch = new Uint8Array(1);
    const matcher = compile('a', { backend });
    expect(textOf(matcher.replaceAll(bytesOf('aaa'), (_, { start }) => scratch.fill(0x30 + start)))).toBe('012');
    const searching = () => `${matcher.count(bytesOf('-a'.repeat(200)))}${matcher.replaceAll('a', 'b')}`;
    expect(textOf(matcher.replaceAll(bytesOf('a-a--a'), searching))).toBe('200b-200b--200b');
  });

  test('overlapping masks leave no piece of a match', () => {
    const options = { overlapping: true };
    expect(setOf('abc123', '123xyz').replaceAll('abc123xyz', '***', options)).toBe('***');
    expect(setOf('b', 'd', 'abcde').replaceAll('abcde b', '*', options)).toBe('* *');
    expect(compile('ab', { backend }).replaceAll('abab', '*', options)).toBe('**');
    expect(outputs(compile('aa', { backend }).replacer('*', options), ['-aa', 'aaa', 'a-'])).toEqual([
      '-*',
      '',
      '-',
      '',
    ]);
  });

  test('a replacer holds back only what may belong to a match', () => {
    const replacer = setOf('key-1', 'key-1-prod').replacer('***');
    expect(outputs(replacer, ['pw=key-1', '-prod!', 'Password: ', 'key-1'])).toEqual([
      'pw=',
      '***!',
      'Password: ',
      '',
      '***',
    ]);
    expect(outputs(replacer, [bytesOf('a key')])).toEqual([bytesOf('a '), bytesOf('key')]);
    const utf16 = compile('a', { encoding: 'utf16le', backend }).replacer('b');
    expect(utf16.push(Buffer.from('\u6100', 'utf16le'))).toHaveLength(2);
  });

  test('settled is never further back than a piece of a needle reaches', () => {
    fc.assert(
      fc.property(
        wordsOver('ab ', 0, 60),
        fc.array(wordsOver('ab ', 1, 6), { maxLength: 4 }),
        chunkSizes,
        fc.boolean(),
        (text, needles, sizes, wholeWord) => {
          const scanner = compileSet(needles, { backend, wholeWord }).scanner();
          for (const chunk of cut(text, sizes)) {
            scanner.push(chunk);
            const held = text.slice(scanner.settled, scanner.position);
            const canGoOn = (needle) => needle.startsWith(held) && (needle !== held || wholeWord);
            expect(held === '' || needles.some(canGoOn), held).toBe(true);
          }
        },
      ),
    );
  });

  test('a stop sequence settles as soon as it fails', () => {
    const scanner = setOf('\nUser:', 'END').scanner();
    const settled = ['Hi', '\nUs', 'x'].map((chunk) => scanner.push(chunk) && scanner.settled);
    expect([settled, scanner.position]).toEqual([[2, 2, 6], 6]);
    scanner.reset();
    expect([scanner.settled, scanner.position]).toEqual([0, 0]);
  });

  test('a string is never cut inside a surrogate pair', () => {
    expect(outputs(compile('ØÞ€', { backend }).replacer('x'), ['a😀', 'b'])).toEqual(['a😀', 'b', '']);
    expect(outputs(compile('x', { backend }).replacer('y'), ['a\ud83d', '\ude00\ud83d'])).toEqual([
      'a',
      '😀',
      '\ud83d',
    ]);
  });

  test('a refused chunk loses nothing, and a failed function lets nothing more through', () => {
    const replacer = compile('ab', { backend }).replacer('x');
    replacer.push('a');
    expect(() => replacer.push(bytesOf('b'))).toThrow(/chunk must be a string/);
    expect(replacer.push('b')).toBe('x');
    const failure = new Error('no');
    const failing = compile('ab', { backend }).replacer(() => {
      throw failure;
    });
    expect(() => failing.push('ab')).toThrow(failure);
    expect(() => failing.push('c')).toThrow(/after that has failed/);
  });

  test.each([String, bytesOf])('more matches than are joined at once', (kind) => {
    expect(textOf(compile('a', { backend }).replaceAll(kind('ab'.repeat(40_000)), 'cd'))).toBe('cdb'.repeat(40_000));
  });
});
