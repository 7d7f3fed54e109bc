import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from './chromium';
import { bundle, serve } from './server';

const SCRIPT = `
  import { backend } from 'kmp-wasm';
  import { createFinder } from 'kmp-wasm/dom';
  import 'kmp-wasm/find-bar';
  import { createElement } from 'react';
  import { flushSync } from 'react-dom';
  import { createRoot } from 'react-dom/client';

  Object.assign(window, {
    backend, createFinder, createElement, flushSync, createRoot,
    $: (selector) => document.querySelector(selector),
    painted: (name = 'kmp') => [...(CSS.highlights.get(name) ?? [])].map((bounds) => {
      const range = new Range();
      range.setStart(bounds.startContainer, bounds.startOffset);
      range.setEnd(bounds.endContainer, bounds.endOffset);
      return range;
    }),
    texts: (finder) => Array.from({ length: finder.count }, (_, index) => finder.rangeAt(index).toString()),
    inView: (range) => range.getBoundingClientRect().top >= 0 && range.getBoundingClientRect().bottom <= innerHeight,
    until: async (holds) => {
      for (let tries = 0; !holds(); tries++) {
        if (tries > 1000) throw new Error('never came true: ' + holds);
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
    },
  });
`;
const STRICT_POLICY = "default-src 'none'; script-src 'self'; style-src 'none'";

/** Returns `open(html, options)`, which gives a Chromium page with that body and the helpers above as globals. */
export function setUpPages() {
  let browser;
  let server;
  let context;
  const errors = [];
  beforeAll(async () => {
    const script = await bundle(SCRIPT);
    const shell = '<!doctype html><script type="module" src="/script.js"></script><body></body>';
    server = await serve((path) =>
      path === '/script.js'
        ? [script]
        : [shell, path === '/strict' ? { 'content-security-policy': STRICT_POLICY } : {}],
    );
    browser = await launchChromium();
  });
  afterEach(async () => {
    await context?.close();
    context = undefined;
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });
  return async (html, { strict = false, before = undefined } = {}) => {
    context ??= await browser.newContext({ viewport: { width: 800, height: 600 } });
    const page = await context.newPage();
    page.on('pageerror', (error) => errors.push(error.message));
    if (before) await page.addInitScript(before);
    await page.goto(server.url + (strict ? '/strict' : '/'));
    await page.evaluate((markup) => document.body.setHTMLUnsafe(markup), html);
    return page;
  };
}
