import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launchChromium } from '../support/chromium';
import { examplesOf, withChecks } from '../support/docs';
import { ROOT } from '../support/scratch';
import { serve } from '../support/server';

const imports = { 'kmp-wasm/dom': '/dom.js', 'kmp-wasm/find-bar': '/find-bar.js' };
const PRELUDE = `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>
  <script>const checks = []; const same = (actual, wanted) => checks.push([actual, wanted]);</script>`;

test.each(examplesOf('html'))('%s', async (_, html) => {
  const finishing = withChecks(html).replace('</script>', 'window.finished = true;</script>');
  const server = await serve((path) =>
    path === '/' ? [PRELUDE + finishing] : path.endsWith('.js') ? [readFileSync(join(ROOT, 'dist', path))] : [],
  );
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.waitForFunction('window.finished');
    if (html.includes('<kmp-find-bar')) {
      await page.getByRole('textbox').fill('owl');
      await expect.poll(() => page.getByRole('status').textContent(), { timeout: 5000 }).toMatch(/^1 of/);
    } else {
      const checks = await page.evaluate('checks');
      expect(checks.length).toBeGreaterThan(0);
      for (const [actual, wanted] of checks) expect(actual).toEqual(wanted);
    }
  } finally {
    await browser.close();
    server.close();
  }
});
