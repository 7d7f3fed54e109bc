import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serveExamples } from '../../examples/serve';
import {
  expectStatus,
  expectText,
  fill,
  isChromium,
  leaveAndComeBack,
  overflows,
  part,
  press,
  reload,
  setUpBrowser,
  textOf,
  textsOf,
} from '../support/page';

const visit = setUpBrowser();
let server;
beforeAll(async () => {
  server = await serveExamples(0);
});
afterAll(() => server?.close());

const open = (name) => visit(`${server.url}/${name}/`, { width: 360, height: 700 });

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

test("the find bar page's list has every match, and covers none", async () => {
  const page = await open('find-bar');
  await press(page, 'Control+f');
  await fill(page, part('field'), 'minutes');
  await expectStatus(page, '1 of 2000');
  expect((await textsOf(page, '#results li'))[0]).toBe('Green tea, steeped for 2 minutes, was grassy and went well…');
  await page.click('#later');
  await expectText(page, '#results nav span').toBe('101 to 200 of 2000');
  await page.click('#earlier');
  await page.click('#earlier');
  await expectStatus(page, '2000 of 2000');
  const gap = await page.evaluate(
    () =>
      document.querySelector('#results').getBoundingClientRect().top -
      document.querySelector('#notes').getBoundingClientRect().bottom,
  );
  expect(gap).toBeGreaterThan(0);
});

test.runIf(isChromium)("the log's last line can be reached at a pixel ratio of 4", async () => {
  const page = await open('log');
  await page.setViewport({ width: 360, height: 700, deviceScaleFactor: 4 });
  await page.goto(`${server.url}/log/`);
  const last = Number((await textOf(page, 'output')).replace(',', '')) - 1;
  await page.$eval('#log', (log) => log.scrollTo(0, log.scrollHeight));
  await expectText(page, `#log [data-index="${last}"]`).toContain(`#${last} `);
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

test("the log's rows stay in order, and its filter keeps the current match", async () => {
  const page = await open('log');
  await press(page, 'Control+f');
  await page.keyboard.type('#250');
  await expectStatus(page, '1 of 1111');
  await press(page, 'Shift+Enter');
  const current = () =>
    page.evaluate(() => [...(CSS.highlights.get('kmp-current') ?? [])][0]?.startContainer.data?.split(' ')[0]);
  await expect.poll(current, { timeout: 9000 }).toBe('#250999');
  await page.click('#filter');
  await page.keyboard.type('99 x');
  await expectStatus(page, 'No matches');
  await press(page, 'Backspace');
  await expect.poll(current, { timeout: 20_000 }).toBe('#250999');
  const rows = await page.$eval('#log', async (log) => {
    await new Promise((resolve) => setTimeout(resolve, 500));
    log.scrollTop -= 100;
    await new Promise((resolve) => setTimeout(resolve, 200));
    return Array.from(log.querySelectorAll('[data-index]'), (row) => Number(row.dataset.index));
  });
  expect(rows).toEqual(rows.toSorted((one, other) => one - other));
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
  expect(await textsOf(page, '#tables .used')).toEqual(['2']);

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
      for (const step = document.getElementById('step'); step.ariaDisabled !== 'true'; ) {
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

describe("a student's errands", () => {
  const openWith = (fields) =>
    visit(`${server.url}/textbook/#${new URLSearchParams(fields)}`, { width: 390, height: 700 });
  const rowsOf = (page) =>
    page.$$eval('#tables tr', (rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent).join(' ')));
  const toLastStep = (page) =>
    page.$eval('#step', (step) => {
      while (step.ariaDisabled !== 'true') step.click();
    });

  test("checks a book's tables, counted from 1, and asks why", async () => {
    const page = await openWith({ text: 'acabaabaabcacaabc', pattern: 'abaabcac' });
    await page.select('#base', '1');
    expect(await rowsOf(page)).toEqual([
      'place 1 2 3 4 5 6 7 8',
      'pattern a b a a b c a c',
      'partial match 0 0 1 1 2 0 1 0',
      'next 0 1 1 2 2 3 1 2',
      'nextval 0 1 0 2 1 3 0 2',
    ]);
    await page.click('[aria-label="nextval at place 5: 1"]');
    expect(await textOf(page, '#why')).toMatch(
      /proper prefix of “abaa” .* that is also its suffix is “a”.* holds “b” too.* nextval\[5\] is 1, as nextval\[2\] is/,
    );
    await page.click('[aria-label="next at place 3: 1"]');
    expect(await textOf(page, '#why')).toContain('No proper prefix of “ab”');
    await toLastStep(page);
    expect(await textOf(page, '#explanation')).toBe('text[13] “c” = pattern[8] “c”. The pattern is found at 6.');
    expect(await textsOf(page, '#text-row .kept')).toEqual(['a', 'b']);
    expect([(await textsOf(page, '#index-row span'))[0], await overflows(page)]).toEqual(['1', false]);
  });

  test('comes back to what was typed, which stays text', async () => {
    const page = await open('textbook');
    await fill(page, '#text', '<b>&#+ a');
    await fill(page, '#pattern', '+ a');
    await page.select('#algorithm', 'sunday');
    await leaveAndComeBack(page, 'a', () => document.querySelectorAll('dt a').length === 4);
    await page.waitForFunction(() => document.querySelector('#text-row')?.textContent === '<b>&#+␣a');
    await toLastStep(page);
    expect([await textOf(page, '.chosen'), await textOf(page, '#explanation')]).toEqual([
      expect.stringContaining('Sunday'),
      expect.stringContaining('found at 5'),
    ]);
  });

  test('sees the rows line up far into a long text, reads an unseen character, and reloads', async () => {
    const page = await openWith({ text: `\u200b${'x'.repeat(1990)}ab`, pattern: 'ab', step: 1990 });
    for (let step = 0; step < 2; step++) await page.click('#step');
    await reload(page);
    await page.waitForFunction(() => document.querySelector('.compared') !== null);
    expect(await textOf(page, '#progress')).toBe('1992 of 1993');
    await page.waitForFunction(() => {
      const [above, below] = [...document.querySelectorAll('.compared')].map((cell) => cell.getBoundingClientRect());
      return Math.abs(above.left - below.left) < 1;
    });
    const cell = await page.$eval('#text-row span', (span) => [span.textContent, span.scrollWidth - span.clientWidth]);
    expect(cell).toEqual(['U+200B', 0]);
  });

  test('keeps the entry in use in view, and the focus on Step', async () => {
    const page = await openWith({ text: `${'a'.repeat(24)}c`, pattern: `${'a'.repeat(24)}b` });
    await page.click('#step');
    await page.$eval('#step', (step) => step.focus());
    for (let step = 0; step < 24; step++) await press(page, 'Enter');
    const { left, right } = await page.$eval('#tables .used', (cell) => cell.getBoundingClientRect().toJSON());
    expect([left > 100, right <= (await page.evaluate('innerWidth'))]).toEqual([true, true]);
    await toLastStep(page);
    await press(page, 'Enter');
    expect(await page.evaluate(() => document.activeElement.id)).toBe('step');
  });

  test.each([
    [{ pattern: '' }, '#notice', 'Type a pattern'],
    [{ text: 'a', pattern: 'ab' }, '#notice', 'longer than the text'],
    [{ text: 'a'.repeat(2001) }, '#notice', 'The text has 2001 characters, and this page can draw 2000'],
    [{ text: `${'x'.repeat(300)}ab`, pattern: 'ab', algorithm: 'boyer-moore' }, '#explanation', 'found at 300'],
    [
      { text: '𠮷👩‍👩‍👧\u3000野', pattern: '\u3000野', algorithm: 'none' },
      '#explanation',
      'text[3] “野” = pattern[1] “野”. The pattern is found at 2.',
    ],
    [{ text: 'a', pattern: '\u0430' }, '#explanation', 'They may look alike, but are U+0061 and U+0430.'],
    [{ text: '\u00e9', pattern: 'e\u0301' }, '#explanation', 'are U+00E9 and U+0065 U+0301.'],
    [{ text: '\u3000', pattern: '\u3000' }, '#text-row', '⬚'],
    [{ text: 'abcdefgh', pattern: 'xyzxy' }, '#count-note', "reads on to the text's end"],
    [{ text: 'abcdefgh', pattern: 'xyzxy' }, '#counted', 'no match'],
    [{ text: 'abcdefgh', pattern: 'xyzxy' }, '#explanation', 'leave the text behind. The pattern is not in the text.'],
  ])('says what happens, case %#', async (fields, selector, expected) => {
    const page = await openWith(fields);
    if (selector === '#explanation') await toLastStep(page);
    expect(await textOf(page, selector)).toContain(expected);
  });
});

test.each(['find-bar', 'log', 'log-file', 'textbook'])(
  'the front page links to %s, and that links back',
  async (name) => {
    const page = await visit(`${server.url}/`);
    await page.click(`a[href="${name}/"]`);
    await page.waitForFunction(() => document.querySelector('a[href="../"]') !== null);
    expect(await page.evaluate(() => location.pathname)).toBe(`/${name}/`);
  },
);
