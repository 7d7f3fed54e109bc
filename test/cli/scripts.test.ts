// The command where grep would stand in a script.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandIn, hex } from '../support/command';
import { encodeText } from '../support/oracle';
import { findProgram } from '../support/programs';
import { setUpScratch } from '../support/scratch';

const { folder, write } = setUpScratch();
const { kmp, out, shell } = commandIn(folder);
const LONG = `${'x'.repeat(300_000)} cat\x1b`;
const TEXT = `a cat, a cat\r\ndog\nconcat\n${LONG}`;
write('a.txt', TEXT);
write('b.txt', 'dog');

describe('--lines', () => {
  test('prints each line once, whole and unescaped, from a file or a pipe', () => {
    const expected = `a cat, a cat\nconcat\n${LONG}\n`;
    expect(kmp(['--lines', 'cat', 'a.txt'])).toEqual({ status: 0, out: expected, err: '' });
    expect(out(['--lines', 'cat'], TEXT)).toBe(expected);
    expect(out(['--lines', 'cat'], encodeText(`\ufeff${TEXT}`, 'utf16be'))).toBe(expected);
  });

  test.each([
    [['-n', 'dog', 'a.txt', 'b.txt'], 'a.txt:2:dog\nb.txt:1:dog\n'],
    [['-nFa', '-m2', 'cat', 'a.txt'], '1:a cat, a cat\n3:concat\n'],
    [['-c', '-e', 'cat', '-e', 'dog', 'a.txt'], '4\n'],
    [['-cwi', 'CAT', 'a.txt'], '2\n'],
    [['--json', 'dog', 'a.txt'], '{"file":"a.txt","line":2,"text":"dog"}\n'],
    [['--hex', '64 6f', 'a.txt'], 'dog\n'],
    [['--encoding', 'latin1', 'é', write('legacy.txt', hex('61 0a 63 61 66 e9'))], 'café\n'],
  ])('%j', (args, expected) => {
    expect(out(['--lines', ...args])).toBe(expected);
  });

  test('passes bytes that are not UTF-8 on as they are', () => {
    const line = `caf\xe9 ${'-'.repeat(100_000)}\n`;
    write('broken.txt', Buffer.from(`dog\n${line}`.repeat(9), 'latin1'));
    for (const command of ['kmp --lines caf broken.txt', 'cat broken.txt | kmp --lines -i CAF']) {
      shell(`${command} > printed.txt`);
      expect(readFileSync(`${folder}/printed.txt`, 'latin1') === line.repeat(9)).toBe(true);
    }
  });

  test.runIf(process.platform === 'linux' && findProgram(['script']))('escapes on a terminal', () => {
    write('escape.txt', 'cat\x1b[2J\n');
    expect(shell(`script -qec '"$NODE" "$COMMAND" --lines cat escape.txt' /dev/null`).out).toBe('cat\\x1b[2J\r\n');
  });
});

test('-w finds whole words in every mode', () => {
  expect(out(['-wc', 'cat', 'a.txt'])).toBe('3\n');
  expect(out(['-w', 'cat'], 'concat cat cats')).toBe('1:8:concat cat cats\n');
  expect(out(['-w', 'cat', write('words.txt', `écat cat\n${'cats\n'.repeat(60_000)}`)])).toBe('1:6:écat cat\n');
});

test('-l names the files that match', () => {
  expect(kmp(['-l', 'cat', 'b.txt', 'a.txt', '-'], 'cat')).toEqual({
    status: 0,
    out: 'a.txt\n(standard input)\n',
    err: '',
  });
  expect(kmp(['-l', 'cow', 'a.txt'])).toEqual({ status: 1, out: '', err: '' });
});

test('-q answers by its status alone, at the first match', () => {
  expect(kmp(['-q', 'cat', 'a.txt', 'missing'])).toEqual({ status: 0, out: '', err: '' });
  expect(kmp(['-q', 'cow', 'a.txt'])).toEqual({ status: 1, out: '', err: '' });
  expect(kmp(['-q', 'cat', 'missing', 'a.txt']).status).toBe(0);
  expect(shell('yes | kmp -q y').status).toBe(0);
});

test.each(['kmp ERROR own.log', 'kmp -b ERROR own.log', 'kmp --lines ERROR < own.log'])(
  'refuses to read its own output: %s',
  (command) => {
    const path = write('own.log', 'ERROR\n');
    expect(shell(`${command} >> own.log`)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/is also the output/),
    });
    expect(readFileSync(path, 'utf8')).toBe('ERROR\n');
  },
);

test.runIf(process.platform === 'linux')('a name that is not UTF-8 is refused for that reason', () => {
  expect(
    shell(String.raw`echo cat > $'caf\xe9'; kmp cat $'caf\xe9'; status=$?; rm $'caf\xe9'; exit $status`),
  ).toMatchObject({
    status: 2,
    err: expect.stringMatching(/the name is not valid UTF-8/),
  });
});

test('reads a pipe by its name, and a file that gives no size', () => {
  expect(shell('kmp cat <(echo a cat)').out).toBe('1:3:a cat\n');
  if (process.platform === 'linux') expect(out(['-c', 'Threads:', '/proc/self/status'])).toBe('1\n');
});

test('-m 0, and a list without needles, match nothing in any mode', () => {
  for (const mode of [[], ['-b'], ['--lines'], ['-l']])
    expect(kmp([...mode, '-m0', 'cat', 'a.txt'])).toEqual({ status: 1, out: '', err: '' });
  expect(kmp(['-f', write('none.txt', '\n'), 'a.txt'])).toEqual({ status: 1, out: '', err: '' });
});

test('a slow reader gets every line intact, with numbers of every length', () => {
  const lines = Array.from({ length: 120_000 }, (_, index) => `кот ${index}`);
  write('numbered.txt', lines.join('\n'));
  const printed = shell('kmp --lines -n кот numbered.txt | (sleep 0.5; cat)').out.split('\n');
  const firstWrong = lines.findIndex((line, index) => printed[index] !== `${index + 1}:${line}`);
  expect([printed[firstWrong], printed.length]).toEqual([undefined, lines.length + 1]);
});

test('a warning comes after the results before it, where both go to one place', () => {
  write('latin.txt', hex('63 61 74 e9 0a'));
  expect(shell('kmp cat latin.txt 2>&1').out).toMatch(/^1:1:cat.\nkmp-wasm: latin.txt: /);
});

describe('standard output', () => {
  const lines = Array.from({ length: 200_000 }, (_, index) => `cat ${index}\n`).join('');
  write('many.txt', lines);

  test('loses nothing in a pipe that does not wait for its reader', () => {
    // Writing a warning makes Node switch the pipe, which both outputs share here, to not waiting.
    const { out } = shell('kmp --lines cat missing many.txt 2>&1 | (sleep 0.5; cat)');
    const expected = `kmp-wasm: missing: no such file or directory\n${lines.replaceAll('cat', 'many.txt:cat')}`;
    expect(out === expected).toBe(true);
  });

  test('may be closed by its reader', () => {
    expect(shell('set -o pipefail; kmp --lines cat many.txt | head -1')).toEqual({
      status: 0,
      out: 'cat 0\n',
      err: '',
    });
  });

  test.runIf(process.platform === 'linux').each(['cat', '-c cat'])('that is full is an error, once: %s', (args) => {
    const err = 'kmp-wasm: standard output: no space left on device\n';
    expect(shell(`kmp ${args} many.txt >/dev/full`)).toEqual({ status: 2, out: '', err });
  });
});
