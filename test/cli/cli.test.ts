import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { commandIn, hex } from '../support/command';
import { encodeText } from '../support/oracle';
import { findProgram } from '../support/programs';
import { expectSameItems } from '../support/same';
import { COMMAND, setUpScratch } from '../support/scratch';

const { folder, write } = setUpScratch();
const { kmp, out } = commandIn(folder);
const TEXT = 'a cat\nCafé 😀 cat, cat\n\nlast cat';
const LINES = '1:3:a cat\n2:8:Café 😀 cat, cat\n2:13:Café 😀 cat, cat\n4:6:last cat\n';
write('a.txt', TEXT);
write('b.txt', 'dog');

test('prints line:column:text, and the exit status is as for grep', () => {
  expect(kmp(['cat', 'a.txt'])).toEqual({ status: 0, out: LINES, err: '' });
  expect(kmp(['cat'], TEXT).out).toBe(LINES);
  expect(kmp(['cow', 'a.txt'])).toEqual({ status: 1, out: '', err: '' });
  expect(out(['dog', 'a.txt', 'b.txt', '-'], 'dog')).toBe('b.txt:1:1:dog\n(standard input):1:1:dog\n');
});

test('a file that cannot be read gets one line, and the others are still searched', () => {
  mkdirSync(join(folder, 'folder'));
  expect(kmp(['-c', 'cat', 'missing', 'folder', 'a.txt'])).toEqual({
    status: 2,
    out: 'a.txt:4\n',
    err: 'kmp-wasm: missing: no such file or directory\nkmp-wasm: folder: is a directory\n',
  });
});

test.each([
  [['-c', 'cat'], '4\n'],
  [['-b', 'cat'], '2\n17\n22\n32\n'],
  [['-b', '-m', '2', 'cat'], '2\n17\n'],
  [['-m1', 'cat'], '1:3:a cat\n'],
  [['-b', '--align', '2', 'cat'], '2\n22\n32\n'],
  [['--start', '18', '--end', '25', 'cat'], '2:13:Café 😀 cat, cat\n'],
  [['-c', '--threads', '2', 'cat'], '4\n'],
  [['-b', '--hex', '0xC3 a9'], '9\n'],
  [['-ic', 'CAFÉ'], '1\n'],
  [['cat\n\nlast'], '2:13:Café 😀 cat, cat\n'],
  [['-c', '-e', 'cat', '-e', '-x', '-e', 'a cat'], 'cat:3\n-x:0\na cat:1\n'],
  [['-b', '--overlapping', '-m', '3', '-e', 'c', '-e', 'a cat'], '0\n2\n17\n'],
  [['--json', '-m1', 'Café'], '{"file":"a.txt","offset":6,"line":2,"column":1,"text":"Café 😀 cat, cat"}\n'],
  [
    ['--json', '-c', '-e', 'cat', '-e', 'x'],
    '{"file":"a.txt","needle":"cat","count":4}\n{"file":"a.txt","needle":"x","count":0}\n',
  ],
])('%j', (args, expected) => {
  expect(out([...args, 'a.txt'])).toBe(expected);
});

test.each([
  [[], /no needle/],
  [[''], /must not be empty/],
  [['--sideways', 'a'], /unknown option --sideways; a needle that starts with - goes after -e/],
  [['-r', 'a'], /^kmp-wasm: grep's -r is not supported: use find/],
  [['-iE', 'a'], /grep's -E is not supported: needles are literal/],
  [['-x', 'a'], /grep's -x is not supported: use grep -F/],
  [['--color=always', 'a'], /grep's --color is not supported/],
  [['--lines', '--align', '1', 'a'], /--lines and --align cannot go together/],
  [['a', '-m'], /-m needs a value/],
  [['a', '--align', '0'], /--align must be a whole number of 1 or more/],
  [['a', '--start', '1k'], /--start must be/],
  [['--hex', 'abc'], /pairs of hexadecimal digits/],
  [['a', '--encoding', 'klingon'], /WHATWG label/],
  [['a', '-c', '-b'], /cannot go together/],
  [['-f', 'missing'], /missing: no such file/],
  [['--table', 'ab', '--base', '2'], /--base must be 0 or 1/],
])('refuses %j', (args, message) => {
  expect(kmp(args)).toEqual({ status: 2, out: '', err: expect.stringMatching(message) });
});

test('--help and --version', () => {
  expect(out(['--help'])).toMatch(/^Usage: kmp-wasm/);
  expect(out(['--version'])).toBe(`${version}\n`);
});

test('--table lines its columns up, for wide characters too', () => {
  expect(out(['--table', 'abab']).split('\n').slice(2)).toEqual([
    'partial match   0  0   1  2',
    'next           -1  0   0  1',
    'nextval        -1  0  -1  0',
    '',
  ]);
  expect(out(['--table', '算a算', '--base', '1']).split('\n')).toEqual([
    'index           1  2   3',
    'pattern        算  a  算',
    'partial match   0  0   1',
    'next            0  1   1',
    'nextval         0  1   0',
    '',
  ]);
});

test('control bytes are never sent raw', () => {
  const input = 'cat\x1b[2J\0\r\x7f\u009b\u202e.';
  expect(out(['cat'], input)).toBe('1:1:cat\\x1b[2J\\x00\\x0d\\x7f\\x9b\\u202e.\n');
  expect(out(['--json', 'cat'], input)).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(out(['--json', 'cat'], input)).text).toBe(input);
  expect(kmp(['cat', '\x1b[2J']).err).toBe('kmp-wasm: \\x1b[2J: no such file or directory\n');
});

describe.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['UTF-16LE and CRLF', (text) => encodeText(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['UTF-16BE', (text) => encodeText(`\ufeff${text}`, 'utf16be')],
])('saved as %s', (_, save) => {
  test('gives the same lines', () => {
    expect(out(['cat'], save(TEXT))).toBe(LINES);
    expect(out(['cat\nCafé'], save(TEXT))).toBe('1:3:a cat\n');
  });

  test('keeps its place across chunks, and clips long lines', () => {
    const path = write(
      'long.txt',
      save(`${'é-\n'.repeat(300_000)}${'я'.repeat(600_000)}cat${'😀'.repeat(999)}\n${'é cat\n'.repeat(100_000)}`),
    );
    const [first, ...rest] = out(['cat', path]).trimEnd().split('\n');
    expect(first).toBe(`300001:600001:…${'я'.repeat(60)}cat${'😀'.repeat(68)}…`);
    expectSameItems(
      rest,
      Array.from({ length: 100_000 }, (_, index) => `${300_002 + index}:3:é cat`),
    );
  });

  test('works as a list of needles', () => {
    expect(out(['-c', '-f', write('needles.txt', save('cat\n\nCafé\ncat\n')), 'a.txt'])).toBe('cat:4\nCafé:1\n');
  });
});

describe('--encoding', () => {
  test.each([
    ['windows-1252', '93 43 61 66 e9 94 80', 'É”€', '1:5:“Café”€', 4],
    ['iso-8859-16', '61 aa', 'ș', '1:2:aȘ', 1],
    // The second byte of the first character is the needle's byte in each of these.
    ['shift_jis', '95 5c 5c', '\\', '1:2:表\\', 2],
    ['gbk', '81 61 61', 'a', '1:2:乤a', 2],
    ['euc-kr', '81 41 41', 'a', '1:2:갂A', 2],
    ['big5', 'a4 40 40', '@', '1:2:一@', 2],
    ['gb18030', '94 39 fc 36 36', '6', '1:2:😀6', 4],
    ['gbk', 'b0 a1 b0 a2 a1 b0', '“', '1:3:啊阿“', 4],
    ['iso-2022-jp', '61 1b 24 42 49 3d 1b 28 42 49', '表', '1:2:a表I', 4],
    ['shift_jis', '81 20 95 5c', ' 表', '1:2:\ufffd 表', 1],
    ['utf-16be', '00 61 00 62', 'b', '1:2:ab', 2],
  ])('%s: %s', (label, bytes, needle, line, offset) => {
    expect(out(['-i', '--encoding', label, needle], hex(bytes))).toBe(`${line}\n`);
    expect(out(['-ib', '--encoding', label, needle], hex(bytes))).toBe(`${offset}\n`);
  });

  test('byte offsets, --start, --end and --align hold across the chunks of a multi-byte file', () => {
    const path = write('sjis.txt', Buffer.alloc(5 * 300_000, hex('95 5c 8e a6 2d')));
    const offsets = (...args) =>
      out(['-b', '--encoding', 'sjis', '示', path, ...args])
        .trimEnd()
        .split('\n')
        .map(Number);
    expectSameItems(
      offsets(),
      Array.from({ length: 300_000 }, (_, index) => index * 5 + 2),
    );
    expect(offsets('--start', '600003', '--end', '600018')).toEqual([600_007, 600_012]);
    expect(offsets('--align', '3', '-m', '2')).toEqual([12, 27]);
  });

  test.each([
    [[], hex('43 61 66 e9 0a'), /not valid UTF-8; name its encoding with --encoding/],
    [[], encodeText('Café au lait', 'utf16le'), /UTF-16 without a byte-order mark; try --encoding utf-16le/],
    [[], hex('ff fe 00 00 43 00 00 00'), /UTF-32/],
    [[], Buffer.from('Cafe\u0301'), /accents as separate marks \(NFD\)/],
    [['--encoding', 'gbk'], Buffer.from('Café'), /looks like UTF-8/],
  ])('finding nothing in another encoding prints a hint: %#', (args, bytes, hint) => {
    const expected = { status: 1, out: '', err: expect.stringMatching(hint) };
    expect(kmp([...args, 'Café'], bytes)).toEqual(expected);
    expect(kmp([...args, 'Café', write('other.txt', bytes)])).toEqual(expected);
  });

  test('a list of needles that is not UTF-8 is refused', () => {
    expect(kmp(['-f', write('legacy.txt', hex('43 61 66 e9')), 'a.txt']).err).toMatch(
      /legacy.txt: the needles are not valid UTF-8/,
    );
  });
});

test('ends quietly when its reader does', async () => {
  const child = spawn(process.execPath, [COMMAND, 'a', write('many.txt', 'a\n'.repeat(1 << 20))]);
  let errors = '';
  child.stderr.on('data', (chunk) => {
    errors += chunk;
  });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([(await once(child, 'close'))[0], errors]).toEqual([0, '']);
});

test('reports a line from a pipe that stays open, and -m ends the search', async () => {
  const child = spawn(process.execPath, [COMMAND, '-m2', 'cat']);
  child.stdin.write('cat\n');
  expect(`${await once(child.stdout, 'data')}`).toBe('1:1:cat\n');
  child.stdin.write('cat\n');
  expect((await once(child, 'close'))[0]).toBe(0);
});

test.runIf(process.platform === 'linux' && findProgram(['script']))('a terminal gets colour and progress', () => {
  const shell = `(echo dog; sleep 2; echo dog; sleep 0.3; echo cat) | "${process.execPath}" "${COMMAND}" cat`;
  const env = { ...process.env, TERM: 'xterm', NO_COLOR: '' };
  const shown = `${spawnSync('script', ['-qec', shell, '/dev/null'], { env }).stdout}`;
  expect(shown).toContain('MiB of (standard input)');
  expect(shown).toContain('\x1b[1;31mcat\x1b[0m');
});

describe('--fold', () => {
  const text = 'x\nUn CAFE\u0301  noir,\ncafé\n noir\n';

  test.each([
    [['cafe noir'], '2:4:Un CAFE\u0301  noir,\n3:1:café\n'],
    [['-n', '--lines', 'cafe noir'], '2:Un CAFE\u0301  noir,\n'],
    [['-c', '-w', '-e', 'cafe', '-e', 'noi'], 'cafe:2\nnoi:0\n'],
    [['-b', '--overlapping', '-e', 'e n', '-e', 'cafe noir'], '5\n8\n19\n22\n'],
  ])('%j', (args, expected) => {
    expect(kmp(['--fold', ...args], text)).toEqual({ status: 0, out: expected, err: '' });
    expect(out(['--fold', ...args, write('accents.txt', text)])).toBe(expected);
  });

  test('works in a legacy encoding, is named by the hint, and refuses what counts bytes', () => {
    expect(out(['--fold', '-b', '--encoding', 'windows-1252', 'oeuvre'], Buffer.from('é \x8cuvre', 'latin1'))).toBe(
      '2\n',
    );
    expect(kmp(['café'], 'cafe\u0301').err).toContain('add --fold');
    for (const args of [
      ['--hex', '61'],
      ['--align', '2', 'a'],
    ])
      expect(kmp(['--fold', ...args]).err).toContain('--fold compares characters');
  });
});

describe('--skip-ansi', () => {
  const text = '\x1b[31mERROR\x1b[0m  café\n\x1b[36mstatus=\x1b[0m500 error\n';

  test.each([
    [['-b', '-w', 'ERROR'], '5\n'],
    [['-c', '-i', 'error'], '2\n'],
    [['-c', '-e', '31', '-e', 'cafe', '-e', 'R c', '-e', 'status=500'], '31:0\ncafe:0\nR c:0\nstatus=500:1\n'],
    [['-c', '--fold', 'error cafe'], '1\n'],
    [['--lines', '-n', 'status=500'], `2:${text.split('\n')[1]}\n`],
    [['-c', 'café\nstatus'], '1\n'],
  ])('%j', (args, expected) => {
    expect(kmp(['--skip-ansi', ...args], text)).toEqual({ status: 0, out: expected, err: '' });
    expect(out(['--skip-ansi', ...args, write('coloured.txt', text)])).toBe(expected);
  });

  test('refuses what counts bytes', () => {
    expect(kmp(['--skip-ansi', '--hex', '61']).err).toContain('--skip-ansi compares characters');
  });
});

test.each([[[]], [['-c']], [['--lines']], [['-b']]])(
  'a listed needle that ends in a space and never matches gets a hint: %j',
  (args) => {
    const errorOf = (list) => kmp([...args, '-f', write('spaced.txt', list), 'a.txt']).err;
    expect(errorOf('last \ncat \nCafé\n')).toBe(
      'kmp-wasm: "cat " never matched; it ends in a space, which counts as part of the needle\n',
    );
    expect([errorOf('last \ncow\n'), errorOf('last \n')]).toEqual(['', '']);
  },
);

describe('context, -v and --from-end', () => {
  const grep = findProgram(['grep']);
  const isGnu = grep && `${spawnSync(grep, ['--version']).stdout}`.includes('GNU');
  write('one.log', 'a\nhit\nb\nc\nd\nhit\nhit\ne\n\nf\nhit');
  write('two.log', 'hit\ng\n');

  test
    .skipIf(!isGnu)
    .each([
      '-A1',
      '-B2 -n',
      '-C1 -n',
      '-C0',
      '-A0 -C3',
      '-v',
      '-v -n -B1',
      '-vc',
      '-c -C2',
      '-m2 -A2 -n',
      '-v -m1 -C1',
      '-vl',
    ])('%s prints what grep does', (flags) => {
    for (const files of [['one.log'], ['one.log', 'b.txt', 'two.log']]) {
      const args = [...flags.split(' '), 'hit', ...files];
      const { status, stdout } = spawnSync(grep, ['-F', ...args], { cwd: folder });
      expect(kmp(['--lines', ...args])).toMatchObject({ status, out: `${stdout}` });
    }
  });

  test.each([
    ['--from-end -n -m2 -B1', '-1:hit\n-2-f\n--\n-5:hit\n-6-hit\n'],
    ['--start 3 --end 13 -n', '4:hit\n'],
    [
      '--json -m1 -B1',
      '{"file":"one.log","line":1,"text":"a","isContext":true}\n{"file":"one.log","line":2,"text":"hit","isContext":false}\n',
    ],
  ])('%s', (flags, expected) => {
    expect(out(['--lines', ...flags.split(' '), 'hit', 'one.log'])).toBe(expected);
  });

  test.each([
    ['GBK', ['--encoding', 'gbk'], hex('d6 d0 31 0a d6 d0 32 0d 0a d6 d0 33'), [4, 9]],
    ['lines that end in CR', [], Buffer.from('中1\r中2\r中3'), [5, 10]],
    ['the same in UTF-16', [], encodeText('\ufeff中1\r中2\r中3', 'utf16be'), [8, 14]],
  ])('--start and --end count the bytes of a file in %s', (_, flags, bytes, [second, third]) => {
    const search = (...range) => out(['--lines', ...flags, ...range.map(String), '中', write('converted.log', bytes)]);
    expect(search('--end', second)).toBe('中1\n');
    expect(search('--start', second, '--end', third + 1, '-n')).toBe('1:中2\n2:中3\n');
    expect(search('--start', second + 1)).toBe('中3\n');
    expect(search('--start', 1, '--end', third, '--from-end', '-m5', '-n')).toBe('-1:中2\n');
    expect(search('--start', third + 1, '-c')).toBe('0\n');
  });

  test.each([
    [['-v', 'a'], '-v goes only with --lines'],
    [['--lines', '-B', '999999', 'a'], '-B must be at most 100000'],
    [['--lines', '--from-end', 'a'], '--from-end needs a file, since a pipe can be read only from front to back'],
    [['--lines', '--start', '1', 'a'], 'takes no --start or --end here'],
  ])('refuses %j', (args, message) => {
    expect(kmp(args, 'a')).toMatchObject({ status: 2, err: expect.stringContaining(message) });
  });
});
