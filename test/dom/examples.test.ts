import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveExamples } from '../../examples/serve';
import { expectStatus, expectText, fill, part, press, setUpBrowser, textOf } from '../support/page';

const visit = setUpBrowser();
let server;
beforeAll(async () => {
  server = await serveExamples(0);
});
afterAll(() => server?.close());

const open = (name) => visit(`${server.url}/${name}/`, { width: 360, height: 700 });
const textsOf = (page, selector) => page.$$eval(selector, (elements) => elements.map((each) => each.textContent));
const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

test('the find bar page', async () => {
  const page = await open('find-bar');
  await press(page, 'Control+f');
  await page.keyboard.type('a pot');
  await expectStatus(page, '1 of 1');
  await fill(page, part('field'), 'strasse');
  await expect.poll(() => textsOf(page, '#results mark'), { timeout: 9000 }).toEqual(['strasse', 'Straße']);
  await page.click('#results li:last-child button');
  await expectStatus(page, '2 of 2');
  await press(page, 'Escape');
  expect(await textsOf(page, '#results mark')).toEqual([]);
  await page.click('#teas');
  await page.$eval('iframe', (frame) => frame.scrollIntoView({ block: 'center' }));
  await page.waitForFunction(() => CSS.highlights.has('tea-1') && frames[0].CSS.highlights.has('tea-3'));
  expect(await overflows(page)).toBe(false);
});

test('the log page', async () => {
  const page = await open('log');
  await page.waitForFunction(() => document.querySelector('[data-index]') !== null);
  await press(page, 'Control+f');
  await page.keyboard.type('#499999 ');
  await expectStatus(page, '1 of 1');
  await page.waitForFunction(() => document.querySelector('[data-index="499999"]') !== null);
  await fill(page, part('field'), '#500003 ');
  await expectStatus(page, 'No matches');
  await page.click('#grow');
  await expectStatus(page, '1 match');
  expect(await overflows(page)).toBe(false);
});

test('the log file page', async () => {
  const page = await open('log-file');
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['a\n<img src=x> Disk full\nb\nc\nd\n', 'ok\n'.repeat(300), 'disk\n'], 'app.log'));
    dispatchEvent(Object.assign(new Event('drop'), { dataTransfer }));
  });
  await page.click('#words');
  await page.keyboard.type('disk');
  await expectText(page, '#status').toBe('2 matching lines.');
  expect(await textsOf(page, '#lines li')).toEqual(['a', '<img src=x> Disk full', 'b', 'c', 'ok', 'ok', 'disk']);
  await page.click('#from-end');
  await expect.poll(() => textsOf(page, '#lines mark')).toEqual(['disk', 'Disk']);
  await fill(page, '#words', 'disk ok');
  await expectText(page, '#status').toBe('Showing only the last 200 matching lines.');
  expect(await overflows(page)).toBe(false);
});

test('the step-by-step page steps, steps back and plays', async () => {
  const page = await open('textbook');
  await fill(page, '#text', 'aaabaaaaab');
  await fill(page, '#pattern', 'aaaab');
  expect((await textsOf(page, '#counts strong')).slice(1, 3)).toEqual(['14', '11']);
  for (let step = 0; step < 5; step++) await page.click('#step');
  expect(await page.$eval('#pattern-row', (row) => row.getAttribute('style'))).toBe('--start: 1;');
  await page.click('#back');
  expect(await textOf(page, '#explanation')).toContain('next[3] is 2, so slide by 1');
  expect(await textsOf(page, '.compared')).toEqual(['b', 'a']);
  expect(await textsOf(page, '.used')).toEqual(['3', 'a', '2']);

  await fill(page, '#text', 'a<b>');
  await fill(page, '#pattern', '<b');
  await page.click('#play');
  await expectText(page, '#explanation').toContain('found at 1');
  expect(await textOf(page, '#text-row')).toBe('a<b>');
  expect(await overflows(page)).toBe(false);
});

test.each(['naive', 'kmp', 'kmp-nextval', 'boyer-moore', 'sunday'])(
  '%s slides as far as the page says it will',
  async (algorithm) => {
    const page = await open('textbook');
    await page.select('#algorithm', algorithm);
    const slides = await page.evaluate(() => {
      const start = () => Number(document.getElementById('pattern-row').style.getPropertyValue('--start'));
      const pairs = [];
      for (const step = document.getElementById('step'); !step.disabled; ) {
        const promised = Number(/slide by (\d+)/.exec(document.getElementById('explanation').textContent)?.[1] ?? 0);
        const before = start();
        step.click();
        pairs.push([promised, start() - before]);
      }
      return pairs;
    });
    expect(slides.filter(([promised, moved]) => promised !== moved)).toEqual([]);
    expect(slides.reduce((sum, [, moved]) => sum + moved, 0)).toBe(15);
  },
);
