// Takes the manual's pictures of the example pages: npm run screenshot

import { serveExamples } from '../examples/serve.js';
import { launch } from '../test/support/browsers.js';

/** Drops a coloured log, and an older one that is packed. */
async function dropLogs() {
  const paths = ['POST /api/orders', 'GET /api/orders', 'POST /api/health', 'POST /api/login', 'GET /'];
  const logOf = (day, length) =>
    Array.from({ length }, (_, index) => {
      const time = new Date(Date.UTC(2026, 2, day, 0, 0, index)).toISOString().slice(0, 19);
      return `${time} ${paths[index % 5]} status=\x1b[1m${index % 4099 === 7 ? 500 : 200}\x1b[0m ${(index * 37) % 900} ms\n`;
    });
  const packed = new Blob(logOf(1, 80_000)).stream().pipeThrough(new CompressionStream('gzip'));
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File(logOf(2, 45_000), 'app.log'));
  dataTransfer.items.add(new File([await new Response(packed).blob()], 'app.log.1.gz'));
  dispatchEvent(Object.assign(new Event('drop'), { dataTransfer }));
}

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

  await page.setViewport({ width: 900, height: 760 });
  await page.goto(`${server.url}/log-file/`);
  await page.evaluate(dropLogs);
  await page.select('#needs', 'all');
  await page.select('#context', '0');
  await page.click('#words');
  await page.keyboard.type('status=500 "POST /api" -health');
  await page.waitForFunction(() => document.querySelector('#status').textContent.includes('2 files'));
  await page.screenshot({ path: 'docs/log-file.webp', quality: 80 });

  await page.setViewport({ width: 900, height: 900 });
  await page.goto(`${server.url}/textbook/#text=acabaabaabcacaabc&pattern=abaabcac&algorithm=kmp-nextval&base=1`);
  for (let step = 0; step < 10; step++) await page.click('#step');
  await page.click('[aria-label="next at place 6: 3"]');
  await page.screenshot({ path: 'docs/textbook.webp', quality: 80 });
} finally {
  await browser.close();
  await server.close();
}
