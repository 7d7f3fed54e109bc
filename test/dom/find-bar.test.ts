import { expect, test } from 'vitest';
import { setUpPages } from '../support/page';

const open = setUpPages();
const PAGE = '<kmp-find-bar for="text"></kmp-find-bar><p>owl</p><main id="text">Owl, owls, öwl and 猫头鹰 of Aa</main>';
const expectStatus = (page, text) =>
  expect.poll(() => page.getByRole('status').textContent(), { timeout: 5000 }).toBe(text);

test.each([false, true])('typing, Enter, Shift+Enter and Escape (strict policy: %s)', async (strict) => {
  const page = await open(PAGE, { strict });
  const field = page.getByRole('textbox', { name: 'Find in page' });
  await field.pressSequentially('owl');
  await expectStatus(page, '1 of 3');
  await field.press('Enter');
  await expectStatus(page, '2 of 3');
  await field.press('Shift+Enter');
  await field.press('Shift+Enter');
  await expectStatus(page, '3 of 3');
  await page.getByRole('button', { name: 'Next match' }).click();
  await expectStatus(page, '1 of 3');
  await field.fill('owlet');
  await expectStatus(page, 'No matches');
  await field.fill('owl');
  await field.press('Escape');
  await expectStatus(page, '');
  expect(await page.evaluate(() => [CSS.highlights.size, getComputedStyle($('kmp-find-bar')).borderTopWidth])).toEqual([
    0,
    '1px',
  ]);
});

test('each toggle changes the search', async () => {
  const page = await open(PAGE);
  await page.getByRole('textbox').fill('owl');
  for (const [name, status] of [
    ['Match diacritics', '1 of 2'],
    ['Match case', '1 of 1'],
    ['Whole word', 'No matches'],
  ]) {
    await page.getByRole('button', { name, pressed: false }).click();
    await expectStatus(page, status);
  }
  expect(await page.getByRole('button', { pressed: true }).count()).toBe(3);
});

test('does not search in the middle of a composition', async () => {
  const page = await open(PAGE);
  const session = await page.context().newCDPSession(page);
  await page.getByRole('textbox').focus();
  await session.send('Input.imeSetComposition', { text: 'owl', selectionStart: 3, selectionEnd: 3 });
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
  expect(await page.evaluate(() => CSS.highlights.size)).toBe(0);
  await session.send('Input.insertText', { text: '猫头鹰' });
  await expectStatus(page, '1 of 1');
});

test('searches the whole page but itself, follows changes, and cleans up when removed', async () => {
  const page = await open(PAGE.replace(' for="text"', ''));
  await page.getByRole('textbox').fill('of');
  await expectStatus(page, '1 of 1');
  await page.evaluate(() => $('p').append(' of'));
  await expectStatus(page, '2 of 2');
  await page.evaluate(() => $('kmp-find-bar').remove());
  expect(await page.evaluate(() => CSS.highlights.size + document.adoptedStyleSheets.length)).toBe(0);
});

test('is light or dark, and takes a theme', async () => {
  const page = await open(PAGE);
  const background = () => page.evaluate(() => getComputedStyle($('kmp-find-bar')).backgroundColor);
  expect(await background()).toBe('rgb(255, 255, 255)');
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).toBe('rgb(18, 18, 18)');
  await page.evaluate(() => document.body.style.setProperty('--kmp-bar-background', 'red'));
  expect(await background()).toBe('rgb(255, 0, 0)');
});

test('without the Highlight API, typing can go on after a match is selected', async () => {
  const page = await open(PAGE, { before: () => delete window.Highlight });
  await page.getByRole('textbox').pressSequentially('owl');
  await expectStatus(page, '3 matches');
  await page.keyboard.press('Enter');
  await expectStatus(page, '1 of 3');
  expect(await page.evaluate(() => `${getSelection()}`)).toBe('Owl');
  await page.keyboard.type('s');
  await expectStatus(page, '1 match');
});
