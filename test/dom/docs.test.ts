import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examplesOf, withChecks } from '../support/docs';
import { expectText, find, part, setUpBrowser } from '../support/page';
import { ROOT } from '../support/scratch';
import { bundle, serve } from '../support/server';

const visit = setUpBrowser();
const [[, importMap]] = examplesOf('html importmap');
const PRELUDE = `<!doctype html>${importMap}
  <script>const checks = []; const same = (actual, wanted) => checks.push([actual, wanted]);</script>`;

test.each(examplesOf('html'))('%s', async (_, html) => {
  const finishing = withChecks(html).replace('</script>', 'window.finished = true;</script>');
  const server = await serve((path) =>
    path === '/' ? [PRELUDE + finishing] : path.endsWith('.js') ? [readFileSync(join(ROOT, path))] : [],
  );
  try {
    const page = await visit(server.url);
    await page.waitForFunction('window.finished');
    if (html.includes('<kmp-find-bar')) {
      if (html.includes('hotkey')) await page.keyboard.press('F3');
      else await page.$eval('kmp-find-bar', (bar) => bar.focus());
      await page.keyboard.type('owl');
      await expectText(page, part('status')).toMatch(/^1 /);
      if (html.includes('<nav>')) await expectText(page, 'nav button').toBe('The owl and');
    } else {
      const checks = await page.evaluate('checks');
      expect(checks.length).toBeGreaterThan(0);
      for (const [actual, wanted] of checks) expect(actual).toEqual(wanted);
    }
  } finally {
    server.close();
  }
});

const needsNode = (code) => /node:|kmp-wasm\/(node|streamsearch)|\b(Buffer|process|require)\b/.test(code);

test.each(examplesOf('js').filter(([, code]) => !needsNode(code)))('%s', async (_, code) => {
  const script = await bundle(withChecks(code));
  const server = await serve((path) => [path === '/' ? PRELUDE : script]);
  try {
    const page = await visit(server.url);
    const shown = await page.evaluate(`import('/example.js').then(() => checks.map((pair) => pair.map((value) =>
      JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part)))))`);
    expect(shown.length).toBeGreaterThan(0);
    for (const [actual, wanted] of shown) expect(JSON.parse(actual ?? 'null')).toEqual(JSON.parse(wanted ?? 'null'));
  } finally {
    server.close();
  }
});

test('the find bar is loaded only by the first Ctrl+F, and gets what was typed meanwhile', async () => {
  const [[, html]] = examplesOf('html lazy');
  const scripts = [];
  const server = await serve((path) => {
    if (!path.endsWith('.js')) return path === '/' ? [PRELUDE + html] : [];
    scripts.push(path);
    // The script waits for the test, as it would for a slow network.
    const wait = 'await new Promise((resolve) => { window.arrive = resolve });';
    return [(path.endsWith('find-bar.js') ? wait : '') + readFileSync(join(ROOT, path))];
  });
  try {
    const page = await visit(server.url);
    await page.click('textarea');
    expect(scripts).toEqual([]);
    await find(page, 'ow');
    await page.waitForFunction("'arrive' in window");
    await page.evaluate('arrive()');
    await page.waitForFunction("document.activeElement.localName === 'kmp-find-bar'");
    await page.keyboard.type('l');
    await expectText(page, part('status')).toBe('1 of 1');
    await page.keyboard.press('Escape');
    expect(
      await page.evaluate(() => [document.querySelector('kmp-find-bar').value, document.activeElement.value]),
    ).toEqual(['owl', '']);
    await find(page, 'lark');
    await expectText(page, part('status')).toBe('1 of 1');
  } finally {
    await server.close();
  }
});
