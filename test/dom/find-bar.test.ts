import { expect, test } from 'vitest';
import { expectStatus, fill, isChromium, part, press, setUpPages } from '../support/page';

const open = setUpPages();
const PAGE = '<kmp-find-bar for="text"></kmp-find-bar><p>owl</p><main id="text">Owl, owls, öwl and 猫头鹰 of Aa</main>';
const FIELD = part('field');

test.each([false, true])('typing, Enter, Shift+Enter and Escape (strict policy: %s)', async (strict) => {
  const page = await open(PAGE, { strict });
  await page.type(FIELD, 'owl');
  await expectStatus(page, '1 of 3');
  await press(page, 'Enter');
  await expectStatus(page, '2 of 3');
  await press(page, 'Shift+Enter');
  await press(page, 'Shift+Enter');
  await expectStatus(page, '3 of 3');
  await page.click(part('next'));
  await expectStatus(page, '1 of 3');
  await fill(page, FIELD, 'owlet');
  await expectStatus(page, 'No matches');
  await fill(page, FIELD, 'owl');
  await press(page, 'Escape');
  await expectStatus(page, '');
  expect(await page.evaluate(() => [CSS.highlights.size, getComputedStyle($('kmp-find-bar')).borderTopWidth])).toEqual([
    0,
    '1px',
  ]);
});

test('each toggle changes the search', async () => {
  const page = await open(PAGE);
  await fill(page, FIELD, 'owl');
  for (const [name, status] of [
    ['Match diacritics', '1 of 2'],
    ['Match case', '1 of 1'],
    ['Whole word', 'No matches'],
  ]) {
    await page.click(`kmp-find-bar >>> [aria-label="${name}"][aria-pressed=false]`);
    await expectStatus(page, status);
  }
  expect(await page.$$('kmp-find-bar >>> [aria-pressed=true]')).toHaveLength(3);
});

// Only Chromium can be told to compose.
test.runIf(isChromium)('does not search in the middle of a composition', async () => {
  const page = await open(PAGE);
  const session = await page.createCDPSession();
  await page.focus(FIELD);
  await session.send('Input.imeSetComposition', { text: 'owl', selectionStart: 3, selectionEnd: 3 });
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
  expect(await page.evaluate(() => CSS.highlights.size)).toBe(0);
  await session.send('Input.insertText', { text: '猫头鹰' });
  await expectStatus(page, '1 of 1');
});

test('searches the whole page but itself, follows changes, and cleans up when removed', async () => {
  const page = await open(PAGE.replace(' for="text"', ''));
  await fill(page, FIELD, 'of');
  await expectStatus(page, '1 of 1');
  await page.evaluate(() => $('p').append(' of'));
  await expectStatus(page, '2 of 2');
  await page.evaluate(() => $('kmp-find-bar').remove());
  expect(await page.evaluate(() => CSS.highlights.size + document.adoptedStyleSheets.length)).toBe(0);
});

test.runIf(isChromium)('is light or dark, and takes a theme', async () => {
  const page = await open(PAGE);
  const background = () => page.evaluate(() => getComputedStyle($('kmp-find-bar')).backgroundColor);
  expect(await background()).toBe('rgb(255, 255, 255)');
  await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]);
  expect(await background()).toBe('rgb(18, 18, 18)');
  await page.evaluate(() => document.body.style.setProperty('--kmp-bar-background', 'red'));
  expect(await background()).toBe('rgb(255, 0, 0)');
});

test('without the Highlight API, typing can go on after a match is selected', async () => {
  const page = await open(PAGE, { before: () => delete window.Highlight });
  await page.type(FIELD, 'owl');
  await expectStatus(page, '3 matches');
  await page.keyboard.press('Enter');
  await expectStatus(page, '1 of 3');
  expect(await page.evaluate(() => `${getSelection()}`)).toBe('Owl');
  await page.keyboard.type('s');
  await expectStatus(page, '1 match');
});
