// The errands of a reader of examples/log-file, at a phone's width.
import { appendFileSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveExamples } from '../../examples/serve';
import {
  expectText,
  fill,
  isChromium,
  isWebKit,
  leaveAndComeBack,
  overflows,
  setUpBrowser,
  textOf,
  textsOf,
} from '../support/page';
import { setUpScratch } from '../support/scratch';

const visit = setUpBrowser();
const { write } = setUpScratch();
let server;
beforeAll(async () => {
  server = await serveExamples(0);
});
afterAll(() => server?.close());

const expectTexts = (page, selector) => expect.poll(() => textsOf(page, selector), { timeout: 20_000 });
const expectStatus = (page, text) => expectTexts(page, '#status').toEqual([text]);
const numbered = (count, line) => Array.from({ length: count }, (_, index) => `${line(index + 1)}\n`).join('');

function drop(page, paths) {
  return page.evaluate(
    (files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of files)
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (unit) => unit.charCodeAt(0))], name));
      dispatchEvent(Object.assign(new Event('drop'), { dataTransfer }));
    },
    paths.map((path) => [basename(path), readFileSync(path, 'base64')]),
  );
}

/** WebKit's driver cannot pick files. */
const pick = async (page, ...paths) => (isWebKit ? drop(page, paths) : (await page.$('#file')).uploadFile(...paths));

async function search(words, ...paths) {
  const page = await visit(`${server.url}/log-file/`, { width: 360, height: 700 });
  await pick(page, ...paths);
  await page.click('#words');
  await page.keyboard.type(words);
  return page;
}

test('every kind of log gives its matches under its name, from either end', async () => {
  const log = 'start\n<img src=x> Status=500 café\nb\nc\nd\ne\nf\nstatus=500 again\n';
  const wide = Buffer.from(`\ufeff${log.replaceAll('\n', '\r\n')}`, 'utf16le');
  const files = {
    'plain.log': log,
    'powershell.log': wide,
    'rotated.log.gz': gzipSync(log),
    'powershell.log.gz': gzipSync(wide),
    'coloured.log': log.replaceAll('=500', '\x1b[0m=\x1b[1;31m500\x1b[0m'),
    'mac.log': log.replaceAll('\n', '\r'),
    'mac.log.gz': gzipSync(log.replaceAll('\n', '\r')),
  };
  const names = Object.keys(files);
  const page = await search('status=500', write('first.log', 'a'));
  await drop(page, [...names.map((name) => write(name, files[name])), write('empty.log', '')]);
  await expectStatus(page, '14 matching lines in 8 files.');
  const lines = ['<img src=x> Status=500 café', 'status=500 again'];
  expect(await textsOf(page, 'h2')).toEqual([...names, 'empty.log']);
  expect(await textsOf(page, '.outcome')).toEqual([...names.map(() => '2 matching lines.'), 'This file is empty.']);
  expect(await textsOf(page, '.match')).toEqual(names.flatMap(() => lines));
  expect(await textsOf(page, 'mark')).toEqual(names.flatMap(() => ['Status=500', 'status=500']));
  await page.click('#from-end');
  await expectTexts(page, '.match').toEqual(names.flatMap(() => lines.toReversed()));
  expect(await page.$eval('#numbering', (hint) => hint.checkVisibility() && hint.textContent)).toContain(
    '-1 is the last',
  );
  expect(await overflows(page)).toBe(false);
});

test.each([
  ['gbk', Uint8Array.of(0xb4, 0xed, 0xce, 0xf3), '错误', 'not valid UTF-8'],
  ['windows-1252', Uint8Array.of(0x63, 0x61, 0x66, 0xe9), 'café', 'not valid UTF-8'],
  ['utf-16le', Buffer.from('a long word', 'utf16le'), 'word', 'looks like UTF-16'],
])('a log in %s is said to be no UTF-8, and is found once that is chosen', async (encoding, bytes, word, notice) => {
  const before = encoding === 'utf-16le' ? '' : 'plain\n'.repeat(300_000);
  const page = await search('', write('legacy.log', Buffer.concat([Buffer.from(before), bytes])));
  await fill(page, '#words', word);
  await expectStatus(page, '0 matching lines. Some may be missed until you choose an encoding.');
  expect(await textOf(page, '.encoding:not([hidden])')).toContain(notice);
  await page.select('.encoding select', encoding);
  await expectStatus(page, '1 matching line.');
  expect([await textsOf(page, 'mark'), await overflows(page)]).toEqual([[word], false]);
});

test('phrases, words to leave out, and all of the words', async () => {
  const lines = ['disk full', 'full disk', 'disk ok', 'tank full, health', '{"status":500}'];
  const page = await search('disk full', write('words.log', lines.join('\n')));
  await expectStatus(page, '4 matching lines.');
  for (const [needs, words, indexes] of [
    ['any', '"disk full" ok', [0, 2]],
    ['any', 'full -health -"l d"', [0]],
    ['any', '-disk', [3, 4]],
    ['any', '"status":500', [4]],
    ['all', 'disk full', [0, 1]],
  ]) {
    await page.select('#needs', needs);
    await fill(page, '#words', words);
    await expectTexts(page, '.match').toEqual(indexes.map((index) => lines[index]));
  }
});

test.each(['paged.log', 'paged.log.gz'])(
  'the reader goes on past the first 200 lines of %s, and sees the total',
  async (name) => {
    const log = numbered(4500, (number) => (number % 10 && number !== 2001 ? 'ok' : `hit ${number}`));
    const page = await search('hit', write(name, name.endsWith('gz') ? gzipSync(log) : log));
    const numbers = () => page.$$eval('li', (rows) => rows.map((row) => Number(row.dataset.number)));
    await expectText(page, '.outcome').toBe('Showing the first 200 of 451 matching lines.');
    expect((await numbers()).at(-1)).toBe(2002);
    await page.click('.more');
    await expectText(page, '.outcome').toBe('Showing the first 400 of 451 matching lines.');
    await page.click('.more');
    await expectText(page, '.outcome').toBe('451 matching lines.');
    expect(await textsOf(page, '.match')).toEqual(log.match(/hit.*/g));
    expect(await numbers()).toEqual([...new Set(await numbers())]);
    expect(await page.$eval('.more', (button) => button.hidden)).toBe(true);
    await page.click('#from-end');
    await expectText(page, '.outcome').toBe('Showing the last 200 of 451 matching lines.');
  },
);

test('a long line can be opened, and a huge one is shown cut', async () => {
  const long = `${'a'.repeat(900)} disk full ${'z'.repeat(900)}`;
  const page = await search('disk full', write('long.gz', gzipSync(`${'\0'.repeat(5 << 20)}disk full\n${long}\n`)));
  await page.select('#needs', 'all');
  await expectStatus(page, '2 matching lines.');
  expect(await textOf(page, 'li')).toContain('This line of 5.0 MiB is cut');
  expect(await textOf(page, 'li + li .text')).toMatch(/^…a{39} disk full z+…$/);
  await page.click('li + li button');
  expect([await textOf(page, 'li + li .text'), await overflows(page)]).toEqual([long, false]);
});

test('damaged gzip shows its lines, and says what is wrong', async () => {
  const page = await search('hit', write('cut.gz', gzipSync('hit\nok\n').subarray(0, -3)));
  await expectStatus(page, 'The search could not be finished.');
  expect([await textsOf(page, '.match'), await textOf(page, '.outcome')]).toEqual([
    ['hit'],
    expect.stringContaining('damaged'),
  ]);
});

// Firefox reads a file that has grown as it now is.
test.runIf(!isWebKit)('a file that has changed is said to have, and can be picked again', async () => {
  const path = write('live.log', 'hit 1\n');
  utimesSync(path, 1000, 1000);
  const page = await search('hit', path);
  await expectStatus(page, '1 matching line.');
  appendFileSync(path, 'hit 2\n');
  await page.keyboard.press('Backspace');
  if (isChromium) await expectText(page, '.outcome').toContain('has changed');
  expect(await page.$eval('#file', (picker) => picker.files.length)).toBe(0);
  await pick(page, path);
  await expectStatus(page, '2 matching lines.');
  rmSync(path);
  await page.click('#from-end');
  await expectText(page, '.outcome').toContain('has changed or vanished');
});

test('after Back, the controls and the results agree', async () => {
  const page = await search('hit', write('back.log', 'hit 1\nhit 2\n'));
  await page.click('#from-end');
  await expectTexts(page, '.match').toEqual(['hit 2', 'hit 1']);
  await leaveAndComeBack(page, 'a[href="../"]', () => document.querySelector('dl') !== null);
  await expect.poll(() => textOf(page, '#status').catch(() => ''), { timeout: 9000 }).not.toBe('');
  const state = await page.evaluate(() => ({
    files: [document.querySelector('#file').files.length, document.querySelectorAll('h2').length],
    status: document.querySelector('#status').textContent,
    words: document.querySelector('#words').value,
  }));
  // A browser either keeps the whole page, or loads it anew.
  expect(state).toBeOneOf([
    { files: [0, 1], status: '2 matching lines.', words: 'hit' },
    { files: [0, 0], status: 'Pick a file.', words: expect.stringMatching(/^(hit)?$/) },
  ]);
});
