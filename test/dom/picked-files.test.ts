// A File that the reader has picked, and that is then changed on the disk.
import { appendFileSync, rmSync, truncateSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isChromium, isWebKit, setUpPages } from '../support/page';
import { setUpScratch } from '../support/scratch';

const open = setUpPages('library.js');
const { write } = setUpScratch();
const CHANGED = 'ERR_KMP_FILE_CHANGED: the file "app.log" has changed or vanished';

// WebKit's driver cannot pick files. Firefox reads a file that has grown as it now is.
test.runIf(!isWebKit).each([
  ['is left alone', () => {}, 1000],
  ['is deleted', rmSync, CHANGED],
  ['shrinks', (path) => truncateSync(path, 100), CHANGED],
  ['grows', (path) => appendFileSync(path, 'more'), isChromium ? CHANGED : 1000],
])('a file that %s', async (_, change, outcome) => {
  const page = await open('<input type="file">');
  const path = write('app.log', `\n${'a cat\n'.repeat(1000)}`);
  utimesSync(path, 1000, 1000);
  await (await page.$('input')).uploadFile(path);
  await page.waitForFunction(() => document.querySelector('input').files[0]?.name);
  change(path);
  const outcomes = await page.evaluate(async () => {
    const [file] = document.querySelector('input').files;
    const searches = [{}, { start: 1 }, { fromEnd: true }].map((options) => kmp.searchLines(file, 'cat', options));
    const count = async (search) => {
      let total = 0;
      for await (const { length } of search) total += length;
      return total;
    };
    const describe = ({ code, message }) => `${code}: ${message.split(' since')[0]}`;
    return Promise.all([...searches, kmp.searchStream(file, 'cat')].map((search) => count(search).catch(describe)));
  });
  expect(outcomes).toEqual(Array(4).fill(outcome));
});
