// What a folding replacer holds back, and a terminal's escape sequences.
import { describe, expect, test } from 'vitest';
import { compile, compileSet, count, createFolding, lastIndexOf } from '../../src/index';
import { cut, randomText, seeded, textOf } from '../support/data';
import { scaled } from '../support/effort';
import { BACKENDS, encodeText } from '../support/oracle';

const skipAnsi = createFolding({ skipAnsi: true });
/** Here `^` stands for ESC. */
const withEsc = (text) => text.replaceAll('^', '\x1b');

describe.each(BACKENDS)('%s', (backend) => {
  test.each([
    {},
    { skip: /\s/, matchCase: true },
    { skip: '-_', map: { 0: 'o', ü: 'ue' } },
    { matchCase: true, matchDiacritics: true, matchWhiteSpace: true },
    { skipAnsi: true },
  ])('a replacer with %j passes on all that can be in no match', (rules) => {
    const options = { backend, folding: createFolding(rules) };
    // The end of a line rules these out, unless white space is skipped.
    const begun = rules.skip instanceof RegExp ? [] : ['eyJh', '.env'];
    const secrets = compileSet(['key-1', 'key-1-prod', ...begun], { ...options, exceptions: ['key-1x'] });
    const pushes = [
      'Build done.\n',
      'Password: ',
      'Build done\r\n\n',
      'Continue? [y/N]',
      'hello',
      '请稍候。',
      'a key-1;',
    ];
    for (const pattern of [secrets, compile('key-1', options)]) {
      for (const text of [...pushes, ...pushes.map((each) => Buffer.from(each))])
        expect(textOf(pattern.replacer('*').push(text))).toBe(textOf(text).replace('key-1', '*'));
    }
  });

  test('a replacer holds back as much as a plain one, unless a match has just ended and may yet get a mark', () => {
    const below = seeded(36);
    for (let round = 0; round < scaled(300); round++) {
      const needles = Array.from({ length: 1 + below(3) }, () => randomText(below, 'ab-', 2 + below(4)));
      const options = { backend, atWordStart: below(2) === 0, atWordEnd: below(3) === 0 };
      const [plain, folded] = [undefined, createFolding()].map((folding) =>
        compileSet(needles, { ...options, folding }).replacer('*'),
      );
      let [written, byPlain, byFolded] = ['', '', ''];
      for (const chunk of cut(randomText(below, 'aab-c', 40), [1 + below(3)])) {
        written += chunk;
        byPlain += plain.push(chunk);
        byFolded += folded.push(chunk);
        if (!needles.some((needle) => written.endsWith(needle)))
          expect(byFolded, `${needles} in ${written}`).toBe(byPlain);
        expect(byPlain.startsWith(byFolded)).toBe(true);
      }
    }
  });

  test.each([
    ['e\u0301', 'é', { matchDiacritics: true }],
    ['u\u0308', 'x', { map: { ü: 'x' } }],
    ['か\u3099', 'が', {}],
    ['\u1100\u1161', '가', {}],
    ['I\u0307', 'i', { locale: 'tr' }],
    ['a=\u0338b', 'ab', { skip: '≠' }],
    ['.\u200d™', 'tm', { skip: '.' }],
  ])('the last character of a chunk waits if a mark can make it match: %s', (text, needle, rules) => {
    const replacer = compile(needle, { backend, folding: createFolding(rules) }).replacer('*');
    expect([...text].map((each) => replacer.push(each)).join('') + replacer.end()).toBe('*');
  });

  test.each([
    ['^[31m<ERROR>^[0m disk', 'error', { wholeWord: true }],
    ['^[36m<status=^[0m500>', 'status=500'],
    ['^[31mred^[0m ^]0;31\x07 ^]8;;31^\\', '31'],
    ['un^[1mdone ^[1m<done>^[m^[K.', 'done', { wholeWord: true }],
    [`un${'^[1m'.repeat(99)}done`, 'done', { atWordStart: true }],
    ['<a^(Bb^7c^[?25ld^]8;;http://x^\\e>', 'abcde'],
    ['<cafe^[m\u0301>!', 'café'],
    ['<ab>', 'a^[1mb'],
    ['^]0;<title>\n\x07 ^]0;<title>', 'title'],
    ['^[<31>\n^[<31>é', '31'],
  ])('with skipAnsi: %j', (written, needle, options = {}) => {
    const marked = withEsc(written);
    for (const encoding of [undefined, 'utf8', 'utf16le', 'utf16be']) {
      const encode = (text) => (encoding ? encodeText(text, encoding) : text);
      const text = encode(marked.replace(/[<>]/g, ''));
      const expected = encode(marked.replace(/<.*?>/g, '*'));
      const matcher = compile(withEsc(needle), { ...options, backend, encoding, folding: skipAnsi });
      const replacer = matcher.replacer('*');
      const pieces = [...cut(text, [1]).map((unit) => replacer.push(unit)), replacer.end()];
      for (const result of [[matcher.replaceAll(text, '*')], pieces])
        expect(encoding ? Buffer.concat(result) : result.join('')).toEqual(expected);
    }
  });

  test.each([4095, 4096, 4097])('a sequence may be 4,096 units long: %i', (length) => {
    const text = `\x1b]${'x'.repeat(length - 3)}\x07`;
    for (const haystack of [text, Buffer.from(text)]) {
      const scanner = compile('x', { backend, folding: skipAnsi }).scanner();
      const inChunks = cut(haystack, [1000, 3094, 1]).reduce((sum, chunk) => sum + scanner.push(chunk).length, 0);
      expect([count(haystack, 'x', { backend, folding: skipAnsi }), inChunks + scanner.end().length]).toEqual(
        Array(2).fill(length > 4096 ? length - 3 : 0),
      );
    }
  });

  test('a search from inside a sequence finds nothing there', () => {
    const text = `${'filler '.repeat(900)}\x1b]${'x'.repeat(4000)}\x07x`;
    const options = { backend, folding: skipAnsi };
    expect(count(text, 'x', { ...options, start: text.length - 9 })).toBe(1);
    expect(lastIndexOf(text, 'x', { ...options, end: -1 })).toBe(-1);
  });

  test.each(['^[m', ' ^[m', '^', '^]', '^[1'])('a flood of %j', (filler) => {
    const flood = withEsc(filler).repeat(300_000);
    const text = `a ${flood}\n\x1b[1mb`;
    const found = [...compileSet(['a b', 'b'], { backend, folding: skipAnsi, wholeWord: true }).matches(text)];
    expect(found).toEqual([
      filler.endsWith('m')
        ? { needle: 0, start: 0, end: text.length }
        : { needle: 1, start: text.length - 1, end: text.length },
    ]);
  });

  test('a coloured prompt is passed on whole, and half a sequence waits', () => {
    const replacer = compile('key', { backend, folding: skipAnsi }).replacer('*');
    expect(['^[1mPassword: ^[0m', 'ok\n^[3', '1m'].map((chunk) => replacer.push(withEsc(chunk)))).toEqual(
      ['^[1mPassword: ^[0m', 'ok\n', '^[31m'].map(withEsc),
    );
  });
});

test('apply drops escape sequences', () => {
  expect(skipAnsi.apply(withEsc('^[1mÉ^[m ^['))).toBe(withEsc('e ^['));
});
