// Drives WebKitGTK over plain WebDriver, which Puppeteer does not speak. It offers the part of Puppeteer's page that the
// tests use, so that they run unchanged.

import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from './server.js';

const START_TRIES = 12;
const DRIVER_START_MS = 12_000;
const WAIT_MS = 30_000;
const KEYS = {
  Backspace: '\ue003',
  Tab: '\ue004',
  Enter: '\ue006',
  Shift: '\ue008',
  Control: '\ue009',
  Escape: '\ue00c',
  PageDown: '\ue00f',
  End: '\ue010',
  F3: '\ue033',
  Meta: '\ue03d',
};

/** The source of a function that lists what a selector matches. As in Puppeteer, `>>>` leads into a shadow root. */
const SELECT = `(selector) => {
  const [outer, inner] = selector.split('>>>');
  const found = [...document.querySelectorAll(outer)];
  return inner ? found.flatMap((host) => [...host.shadowRoot.querySelectorAll(inner)]) : found;
}`;

async function retry(attempt, milliseconds) {
  const deadline = Date.now() + milliseconds;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

async function request(method, url, body, signal) {
  const response = await fetch(url, { method, body: body && JSON.stringify(body), signal });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

/** The browser's one window, as if it were a new page. */
class Page {
  errorListeners = [];
  keyboard = {
    down: (key) => this.pressKeys([['keyDown', key]]),
    up: (key) => this.pressKeys([['keyUp', key]]),
    press: (key) => this.keyboard.type([key]),
    type: (keys) => this.pressKeys([...keys].flatMap((key) => ['keyDown', 'keyUp'].map((type) => [type, key]))),
  };
  mouse = {
    move: (x, y) => {
      this.pointer = { x: Math.round(x), y: Math.round(y) };
      return this.actWithPointer({ type: 'pointerMove', ...this.pointer, duration: 0 });
    },
    down: () => this.actWithPointer({ type: 'pointerDown', button: 0 }),
    up: () => this.actWithPointer({ type: 'pointerUp', button: 0 }),
    click: (x, y) => this.clickAt(x, y),
    wheel: async ({ deltaY }) => {
      const actions = [{ type: 'scroll', ...this.pointer, deltaX: 0, deltaY }];
      await this.send('/actions', { actions: [{ type: 'wheel', id: 'wheel', actions }] });
      // Or the driver would scroll only by what the next turn has more than this one.
      await request('DELETE', `${this.session}/actions`);
    },
  };

  constructor(session) {
    this.session = session;
  }

  send(path, body) {
    return request(body ? 'POST' : 'GET', this.session + path, body);
  }

  pressKeys(steps) {
    const actions = steps.map(([type, key]) => ({ type, value: KEYS[key] ?? key }));
    return this.send('/actions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
  }

  clickAt(x, y) {
    return this.actWithPointer(
      { type: 'pointerMove', x: Math.round(x), y: Math.round(y), duration: 0 },
      { type: 'pointerDown', button: 0 },
      { type: 'pointerUp', button: 0 },
    );
  }

  actWithPointer(...actions) {
    return this.send('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
  }

  on(_pageError, listener) {
    this.errorListeners.push(listener);
  }

  async evaluate(code, ...args) {
    const call = typeof code === 'string' ? code : `(${code})(...JSON.parse(arguments[0]))`;
    const script = `
      (async () => ${call})()
        .then((value) => JSON.stringify({ value }))
        .catch((error) => JSON.stringify({ error: String(error) }))
        .then(arguments[1]);`;
    const { value, error } = JSON.parse(await this.send('/execute/async', { script, args: [JSON.stringify(args)] }));
    if (error) throw new Error(error);
    return value;
  }

  $$eval(selector, code, ...args) {
    return this.evaluate(`(${code})((${SELECT})(${JSON.stringify(selector)}), ...${JSON.stringify(args)})`);
  }

  $eval(selector, code, ...args) {
    return this.$$eval(selector, `([first], ...rest) => (${code})(first, ...rest)`, ...args);
  }

  waitForFunction(code) {
    return retry(async () => {
      if (!(await this.evaluate(code))) throw new Error(`never came true: ${code}`);
    }, WAIT_MS);
  }

  async click(selector) {
    const { x, y, width, height } = await this.$eval(selector, (element) => {
      const { top, bottom } = element.getBoundingClientRect();
      if (top < 0 || bottom > innerHeight) element.scrollIntoView({ block: 'center', behavior: 'instant' });
      return element.getBoundingClientRect();
    });
    await this.clickAt(x + width / 2, y + height / 2);
  }

  focus(selector) {
    return this.$eval(selector, (element) => element.focus());
  }

  async type(selector, text) {
    await this.focus(selector);
    await this.keyboard.type(text);
  }

  select(selector, choice) {
    const choose = (menu, value) => {
      menu.value = value;
      for (const type of ['input', 'change']) menu.dispatchEvent(new Event(type, { bubbles: true }));
    };
    return this.$eval(selector, choose, choice);
  }

  async screenshot() {
    // WebKit works out where highlights lie only when it draws a frame.
    await this.evaluate('new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))');
    return this.send('/screenshot');
  }

  /** WebDriver sizes the whole window, with its toolbar. */
  async setViewport({ width, height }) {
    const [innerWidth, innerHeight] = await this.evaluate('[innerWidth, innerHeight]');
    if (innerWidth === width && innerHeight === height) return;
    const outer = await this.send('/window/rect');
    await this.send('/window/rect', {
      width: width + outer.width - innerWidth,
      height: height + outer.height - innerHeight,
    });
    await this.waitForFunction(`innerHeight === ${height}`);
  }

  async goto(url) {
    await this.send('/url', { url });
    await this.waitForFunction("document.readyState === 'complete'");
    await this.evaluate(() => {
      window.uncaught = [];
      addEventListener('error', (event) => event.defaultPrevented || uncaught.push(event.message));
      addEventListener('unhandledrejection', ({ reason }) => uncaught.push(`${reason}`));
    });
  }

  goBack() {
    return this.send('/back', {});
  }

  reload() {
    return this.send('/refresh', {});
  }

  /** Unlike `click`, this waits for the page that the link leads to. */
  async followLink(selector) {
    const link = await this.send('/element', { using: 'css selector', value: selector });
    await this.send(`/element/${Object.values(link)[0]}/click`, {});
  }

  async close() {
    for (const message of await this.evaluate('window.uncaught ?? []'))
      for (const listener of this.errorListeners) listener({ message });
    await this.send('/url', { url: 'about:blank' });
  }
}

async function start(driverPath, proxy, browserStartMs) {
  const placeholder = await serve(() => []);
  const { url } = placeholder;
  placeholder.close();
  // With no window manager, only a window under the pointer has the focus. On so small a screen, it always is.
  const screen = '-screen 0 640x480x24';
  // In a process group of its own, so that the display, the driver and the browser can be stopped together.
  const driver = spawn(
    'xvfb-run',
    ['-a', '-s', screen, driverPath, `--port=${new URL(url).port}`, '--host=127.0.0.1'],
    { detached: true, stdio: 'ignore' },
  );
  const stop = () => driver.exitCode === null && process.kill(-driver.pid);
  try {
    await retry(() => request('GET', `${url}/status`), DRIVER_START_MS);
    const alwaysMatch = {
      proxy: { proxyType: 'manual', httpProxy: proxy.host, sslProxy: proxy.host, noProxy: ['127.0.0.1'] },
      timeouts: { script: 60_000 },
    };
    const body = { capabilities: { alwaysMatch } };
    const { sessionId } = await request('POST', `${url}/session`, body, AbortSignal.timeout(browserStartMs));
    const session = `${url}/session/${sessionId}`;
    return { newPage: async () => new Page(session), close: () => request('DELETE', session).finally(stop) };
  } catch (error) {
    stop();
    throw error;
  }
}

/**
 * In about one start of four the browser exits at once, and the driver waits for it for ever. So there are many tries.
 * The first ones give up soon, and the later ones leave time for a slow machine.
 */
export async function launchWebKit(driverPath, proxy) {
  for (let tries = 1; ; tries++) {
    try {
      return await start(driverPath, proxy, (2 + tries) * 1000);
    } catch (error) {
      if (tries === START_TRIES) throw error;
    }
  }
}
