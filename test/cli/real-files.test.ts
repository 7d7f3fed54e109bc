// Files that are not plain UTF-8 with line feeds.

import { constants, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { commandIn, hex } from '../support/command';
import { encodeText } from '../support/oracle';
import { expectSameItems } from '../support/same';
import { setUpScratch } from '../support/scratch';

const { folder, write } = setUpScratch();
const { kmp, out, shell } = commandIn(folder);

describe('gzip', () => {
  const text = Array.from({ length: 200_000 }, (_, index) => `${index * 7919}\n`).join('');
  const packed = gzipSync(`a cat\n${text}cat\n`);

  test('is searched by its content, whatever its name, with offsets in the unpacked bytes', () => {
    expect(out(['-b', 'cat', write('log', packed)])).toBe(`2\n${text.length + 6}\n`);
    expect(out(['cat'], packed)).toBe('1:3:a cat\n200002:1:cat\n');
    expect(out(['--lines', '-n', 'cat'], packed)).toBe('1:a cat\n200002:cat\n');
    expect(out(['-c', 'cat'], Buffer.concat([packed, packed, Buffer.alloc(200_000)]))).toBe('4\n');
    expect(out(['cat'], gzipSync(encodeText('\ufeffa cat', 'utf16le')))).toBe('1:3:a cat\n');
  });

  test('is left packed for --hex', () => {
    expect(out(['-b', '-m1', '--hex', '1f 8b 08'], packed)).toBe('0\n');
  });

  test.each([
    ['cut short', packed.subarray(0, -2000)],
    ['with a wrong checksum', Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8)])],
  ])('%s is an error, after the matches before it', (_, damaged) => {
    expect(kmp(['cat', write('damaged.gz', damaged)])).toEqual({
      status: 2,
      out: expect.stringMatching(/^1:3:a cat\n/),
      err: expect.stringMatching(/damaged.gz: the gzip data is damaged/),
    });
  });

  const cats = gzipSync(`${'cat\n'.repeat(999)}cat`);
  /** It has no last block, so what follows it is read as a block's header. */
  const unfinished = gzipSync(`${'cat\n'.repeat(999)}cat`, { finishFlush: constants.Z_FULL_FLUSH });

  // Where the text itself breaks off, the last `cat` may be the beginning of a longer word.
  describe.each([
    ['text after it', Buffer.concat([cats, Buffer.from('done\n')]), 1000],
    ['text after its padding', Buffer.concat([cats, Buffer.alloc(512), Buffer.from('done\n')]), 1000],
    ['a wrong checksum', Buffer.concat([cats.subarray(0, -8), Buffer.alloc(8)]), 1000],
    ['a broken block', Buffer.concat([unfinished, Buffer.alloc(99, 0xff)]), 999],
    ['no end', unfinished, 999],
  ])('with %s', (_, damaged, wholeWords) => {
    test('all before the damage is printed, in every mode, and later files are searched', () => {
      const file = write('damaged.gz', damaged);
      const lineCounts = [[], ['-b'], ['--lines'], ['-w'], ['--lines', '-w']].map(
        (mode) => out([...mode, 'cat'], damaged).split('\n').length - 1,
      );
      expect(lineCounts).toEqual([1000, 1000, 1000, wholeWords, wholeWords]);
      expect(kmp(['-c', 'cat', 'damaged.gz', '-'], 'cat')).toEqual({
        status: 2,
        out: 'damaged.gz:1000\n(standard input):1\n',
        err: expect.stringMatching(/^kmp-wasm: damaged.gz: the gzip data is damaged: [^\n]*\n$/),
      });
      expect(kmp(['-q', 'cat', file]).status).toBe(0);
    });
  });

  test.each([1, 512, 65_536 - cats.length, 300_000])('goes on to a member that follows %i zeros', (size) => {
    const padded = Buffer.concat([cats, Buffer.alloc(size), packed, Buffer.alloc(size), cats]);
    expect(kmp(['-c', 'cat', write('padded.gz', padded)])).toEqual({ status: 0, out: '2002\n', err: '' });
  });

  test('loses nothing before damage that lies far into a large file', () => {
    const stored = gzipSync(Buffer.alloc(20 << 20, 'a cat, \n'), { level: 0 });
    expect(kmp(['-c', 'cat'], Buffer.concat([stored, Buffer.from('done')]))).toMatchObject({
      status: 2,
      out: `${20 << 17}\n`,
    });
  });
});

test('-m -1 means no limit, as it does to grep', () => {
  expect([out(['-c', '-m', '-1', 'a'], 'aaa'), kmp(['-m', '-2', 'a'], 'a').status]).toEqual(['3\n', 2]);
});

test('lines may end in CR alone', () => {
  expect(out(['def', write('mac.txt', 'abc\rdef\r')])).toBe('2:1:def\n');
  expect(out(['--lines', '-n', 'def'], encodeText('\ufeffabc\rdef\r', 'utf16le'))).toBe('2:def\n');
  expect(out(['--encoding', 'macintosh', 'é'], hex('61 0d 8e 0d'))).toBe('2:1:é\n');
  expect(out(['-b', '-e', 'c\nd', '-e', 'f\r', 'mac.txt'])).toBe('2\n6\n');
  expect(shell(String.raw`(printf 'abc\r'; sleep 0.3; printf '\ndef\r\n') | kmp def`).out).toBe('2:1:def\n');
});

test.each([
  ['bytes that are not UTF-8', hex('e9 20 63 61 74')],
  ['a very long line', Buffer.from(`${'-'.repeat(400_000)}cat`)],
  ['a stray CR', Buffer.from('cat\r\r')],
])('a file gives what a pipe gives, before and after %s', (_, odd) => {
  const plain = Buffer.from(`😀 cat ${'é'.repeat(190)} cat\r\n`.repeat(2000));
  const bytes = Buffer.concat([plain, odd, hex('0a'), plain]);
  const printed = out(['-m', '7000', 'cat', write('odd.txt', bytes)]).split('\n');
  expect(printed).toHaveLength(7001);
  expectSameItems(printed, out(['-m', '7000', 'cat'], bytes).split('\n'));
});

describe('hints', () => {
  const chinese = '这是一个没有字节顺序标记的文件，其中全是汉字。'.repeat(9);
  const binary = Buffer.concat([hex('ff fe 01 00 00 00 9c'), Buffer.from('MAGIC')]);

  test.each([
    ['MAGIC', binary, /starts like a byte-order mark; if it is binary, add --encoding none/],
    ['汉字', encodeText(chinese, 'utf16le'), /try --encoding utf-16le/],
    ['汉字', encodeText(chinese, 'utf16be'), /try --encoding utf-16be/],
    ['猫', encodeText(chinese, 'utf16le'), /try --encoding utf-16le/],
    ['cat', hex('42 5a 68 39 31 41 59 26 53 59'), /compressed with bzip2; unpack it first, as in bzip2 -dc/],
    ['cat', hex('fd 37 7a 58 5a 00 00'), /compressed with xz/],
    ['cat', hex('28 b5 2f fd 04'), /compressed with zstd/],
  ])('%s is not found, and the cause is named: %#', (needle, bytes, hint) => {
    expect(kmp([needle, write('other', bytes)])).toEqual({ status: 1, out: '', err: expect.stringMatching(hint) });
  });

  test('--encoding none ignores the mark', () => {
    expect(kmp(['-b', '--encoding', 'none', 'MAGIC'], binary)).toEqual({ status: 0, out: '7\n', err: '' });
  });

  test('a match that is shown with U+FFFD gets one, unless the file has that very character', () => {
    expect(kmp(['caf', write('legacy.txt', hex('63 61 66 e9 0a'))])).toEqual({
      status: 0,
      out: '1:1:caf\ufffd\n',
      err: expect.stringMatching(/legacy.txt: the file is not valid UTF-8; name its encoding with --encoding/),
    });
    expect(kmp(['caf'], 'caf\ufffd').err).toBe('');
  });

  test.each([
    ['windows-1252', 'café', hex('63 61 74 0a 63 61 66 e9 0a'), /not valid UTF-8/],
    ['GBK', '汉字', hex('63 61 74 0a ba ba d7 d6 0a'), /not valid UTF-8/],
    ['NFD', 'café', Buffer.from('cat\ncafe\u0301\n'), /as separate marks/],
    ['NFD here and there', 'café', Buffer.from(`café\n${'-\n'.repeat(200_000)}cafe\u0301\n`), /as separate marks/],
  ])('a match of one needle does not hide the hint for another, in %s', (_, needle, bytes, hint) => {
    for (const args of [[write('mixed.txt', bytes)], ['-c']]) {
      const { status, err } = kmp(['-e', 'cat', '-e', needle, ...args], bytes);
      expect([status, err]).toEqual([0, expect.stringContaining(`"${needle}" may have been missed`)]);
      expect(err).toMatch(hint);
    }
  });

  test('needles that are simply absent, or are given in both spellings, get none', () => {
    expect(kmp(['-e', 'cat', '-e', 'café'], 'cat thé').err).toBe('');
    expect(kmp(['-e', 'cafe\u0301', '-e', 'café'], 'café cafe\u0301').err).toBe('');
  });

  test('text that is read rightly gets none', () => {
    for (const bytes of [Buffer.from(chinese), encodeText(`\ufeff${chinese}\n`, 'utf16le')])
      expect(kmp(['cat'], bytes).err).toBe('');
  });
});

test('a list of needles loses only its empty lines, and the marks of lists that were joined', () => {
  const list = '\ufeffcat\n\n\t\n\u00a0\n\u3000\n\ufeffdog\n';
  for (const encoding of ['utf8', 'utf16le']) {
    expect(out(['-c', '-f', write('list.txt', encodeText(list, encoding))], 'dog\t\u00a0\u3000')).toBe(
      'cat:0\n\t:1\n\u00a0:1\n\u3000:1\ndog:1\n',
    );
  }
  expect(out(['-c', '--hex', '-f', write('list.txt', '61\n \n')], 'a')).toBe('1\n');
});

test('a list that turns out not to be UTF-8 is read again in the encoding of the files', () => {
  const list = Buffer.concat([Buffer.from(`é\n${'\n'.repeat(400_000)}`), Buffer.from('café\n', 'latin1')]);
  const args = ['-c', '-e', 'a', '-f', write('late.txt', list), '--encoding', 'latin1'];
  expect(out(args, Buffer.from('café', 'latin1'))).toBe('a:0\nÃ©:0\ncafé:1\n');
});
