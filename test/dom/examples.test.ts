import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveExamples } from '../../examples/serve';
import { launchChromium } from '../support/chromium';

let browser;
let server;
beforeAll(async () => {
  browser = await launchChromium();
  server = await serveExamples(0);
});
afterAll(async () => {
  await browser?.close();
  await server?.close();
});

async function open(name) {
  const page = await browser.newPage({ viewport: { width: 360, height: 700 } });
  await page.goto(`${server.url}/${name}/`);
  return page;
}

const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

test('the find bar page', async () => {
  const page = await open('find-bar');
  await page.keyboard.type('/strasse');
  await expect.poll(() => page.getByRole('status').textContent(), { timeout: 5000 }).toBe('1 of 2');
  expect(await overflows(page)).toBe(false);
});

test('the step-by-step page steps, steps back and plays', async () => {
  const page = await open('textbook');
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  await page.getByLabel('Text').fill('aaabaaaaab');
  await page.getByLabel('Pattern').fill('aaaab');
  expect((await page.locator('#counts strong').allTextContents()).slice(1, 3)).toEqual(['14', '11']);
  for (let step = 0; step < 5; step++) await click('Step');
  expect(await page.locator('#pattern-row').getAttribute('style')).toBe('--start: 1;');
  await click('Step back');
  expect(await page.getByRole('status').textContent()).toContain('next[3] is 2, so slide by 1');
  expect(await page.locator('.compared').allTextContents()).toEqual(['b', 'a']);
  expect(await page.locator('.used').allTextContents()).toEqual(['3', 'a', '2']);

  await page.getByLabel('Text').fill('a<b>');
  await page.getByLabel('Pattern').fill('<b');
  await click('Play');
  await expect.poll(() => page.getByRole('status').textContent(), { timeout: 9000 }).toContain('found at 1');
  expect(await page.locator('#text-row').textContent()).toBe('a<b>');
  expect(await overflows(page)).toBe(false);
});

test.each(['naive', 'kmp', 'kmp-nextval', 'boyer-moore', 'sunday'])(
  '%s slides as far as the page says it will',
  async (algorithm) => {
    const page = await open('textbook');
    await page.getByLabel('Algorithm').selectOption(algorithm);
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
