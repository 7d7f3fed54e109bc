import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launch } from './browsers';
import { bundle, serve } from './server';

const STRICT_POLICY = "default-src 'none'; script-src 'self'; style-src 'none'; img-src 'self'";

export const BROWSER = process.env.TEST_BROWSER;
export const isChromium = BROWSER === 'chromium';
export const isWebKit = BROWSER === 'webkit';

export const YELLOW = [255, 229, 92];
export const ORANGE = [255, 150, 50];

export const paragraphs = (count, word = 'owl') =>
  Array.from({ length: count }, (_, index) => `<p>${word} ${index}</p>`).join('');
export const shadow = (html, light = '') => `<div><template shadowrootmode="open">${html}</template>${light}</div>`;
export const frame = (html, style = '') =>
  `<iframe style="${style}" srcdoc="${html.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"></iframe>`;

export const BAR = '<kmp-find-bar hotkey></kmp-find-bar>';
/** Where markup may stand, each with a function that puts it there. */
export const TREES = [
  ['the page', (html) => html],
  ['a shadow root', shadow],
];
export const PHONE = { width: 375, height: 667 };

/** A selector for a part of the find bar, also while its panel is in a modal. */
export const part = (name) => `:is(kmp-find-bar, kmp-find-panel) >>> [part~=${name}]`;

export const poll = (page, code) => expect.poll(() => page.evaluate(code), { timeout: 9000 });
export const middleOf = (page, selector) =>
  page.$eval(selector, (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  });

export const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent);
export const textsOf = (page, selector) =>
  page.$$eval(selector, (elements) => elements.map((each) => each.textContent));
export const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
export const expectText = (page, selector) => expect.poll(() => textOf(page, selector), { timeout: 9000 });
export const expectStatus = (page, text) => expectText(page, part('status')).toBe(text);

/** Presses a key, such as `Enter`, or keys together, such as `Control+f`. */
export async function press(page, keys) {
  const held = keys.split('+');
  for (const key of held) await page.keyboard.down(key);
  for (const key of held.reverse()) await page.keyboard.up(key);
}

export async function find(page, query) {
  await press(page, 'Control+f');
  await page.keyboard.type(query);
}

/** Clicks a link, and goes back from its page once `hasArrived` holds there. */
export async function leaveAndComeBack(page, link, hasArrived) {
  // WebKit may never answer a script that is sent while a page is being left, so its driver must wait for each page.
  await (isWebKit ? page.followLink(link) : page.click(link));
  await page.waitForFunction(hasArrived);
  // Puppeteer's own goBack times out in Firefox.
  await (isWebKit ? page.goBack() : page.evaluate(() => void setTimeout(() => history.back())));
}

/** Loads the page again, and waits until the old one is gone. */
export async function reload(page) {
  // As in leaveAndComeBack, WebKit's driver must do the waiting.
  if (isWebKit) return page.reload();
  await page.evaluate(() => void setTimeout(() => location.reload(), 0, Object.assign(window, { isOld: true })));
  await page.waitForFunction(() => !window.isOld);
}

/** Replaces a field's value in one step, as pasting does. */
export function fill(page, selector, text) {
  return page.$eval(
    selector,
    (field, value) => {
      field.focus();
      field.value = value;
      field.dispatchEvent(new InputEvent('input', { bubbles: true }));
    },
    text,
  );
}

/** The box around the pixels of one colour in a screenshot, or null if there are none. */
export async function boxOnScreen(page, colour) {
  const screenshot = await page.screenshot({ encoding: 'base64', captureBeyondViewport: false });
  return page.evaluate((image, wanted) => boxOfColour(image, wanted), screenshot, colour);
}

/** Returns `visit(url, options)`, which gives a page. An error that the page does not catch fails the test. */
export function setUpBrowser(name = BROWSER) {
  let browser;
  const pages = [];
  const errors = [];
  beforeAll(async () => {
    browser = await launch(name);
  });
  afterEach(async () => {
    for (const page of pages.splice(0)) await page.close();
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return async (url, { width = 800, height = 600, hasTouch = false, before = undefined } = {}) => {
    const page = await browser.newPage();
    pages.push(page);
    // Firefox also reports what a policy blocked, though the page has caught that error.
    page.on('pageerror', ({ message }) => message.startsWith('Content-Security-Policy') || errors.push(message));
    await page.setViewport({ width, height, ...(hasTouch && { hasTouch }) });
    await page.goto(url);
    if (before) await page.evaluate(before);
    return page;
  };
}

/** Returns `open(html, options)`, which gives a page with that body, and the helpers of in-page.js and `others` as globals. */
export function setUpPages(...others) {
  const visit = setUpBrowser();
  let server;
  beforeAll(async () => {
    const imports = ['in-page.js', ...others].map((name) => `import './test/support/${name}';`);
    // The package says that only the find bar has side effects, so the bundler would drop these imports.
    const script = await bundle(imports.join(''), undefined, { ignoreAnnotations: true, loader: { '.css': 'text' } });
    const shell = '<!doctype html><script type="module" src="/script.js"></script><body></body>';
    server = await serve((path) => {
      if (path === '/script.js') return [script];
      if (path.startsWith('/say/')) return [`<!doctype html><p>${decodeURIComponent(path.slice('/say/'.length))}</p>`];
      return [shell, path === '/strict' ? { 'content-security-policy': STRICT_POLICY } : {}];
    });
  });
  afterAll(() => server?.close());
  return async (html, { strict = false, ...options } = {}) => {
    const page = await visit(server.url + (strict ? '/strict' : '/'), options);
    await page.evaluate((markup) => setBody(markup), html);
    return page;
  };
}
