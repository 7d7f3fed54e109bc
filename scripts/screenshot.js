// Takes the manual's pictures of the example pages: npm run screenshot

import { serveExamples } from '../examples/serve.js';
import { launch } from '../test/support/browsers.js';

const server = await serveExamples(0);
const browser = await launch('chromium');
try {
  const page = await browser.newPage();
  await page.setViewport({ width: 1100, height: 680 });
  await page.goto(`${server.url}/find-bar/`);
  await page.click('#find');
  await page.keyboard.type('green tea');
  await page.waitForFunction(() => document.querySelector('#results mark')?.textContent === 'green tea');
  await page.keyboard.press('Enter');
  await page.screenshot({ path: 'docs/find-bar.webp', quality: 80 });

  await page.setViewport({ width: 1100, height: 440 });
  await page.goto(`${server.url}/log/`);
  await page.$eval('#log', (log) => log.scrollTo(0, log.scrollHeight * 0.62));
  await page.click('#find');
  await page.keyboard.type('zurich');
  await page.waitForFunction(() =>
    [...(CSS.highlights.get('kmp-current') ?? [])].some((range) => range.endOffset - range.startOffset === 6),
  );
  await page.keyboard.press('Enter');
  await page.screenshot({ path: 'docs/virtual-list.webp', quality: 80 });

  await page.setViewport({ width: 900, height: 900 });
  await page.goto(`${server.url}/textbook/#text=acabaabaabcacaabc&pattern=abaabcac&algorithm=kmp-nextval&base=1`);
  for (let step = 0; step < 10; step++) await page.click('#step');
  await page.click('[aria-label="next at place 6: 3"]');
  await page.screenshot({ path: 'docs/textbook.webp', quality: 80 });
} finally {
  await browser.close();
  await server.close();
}
