// What the browser tests can call inside a page.

import { backend } from 'kmp-wasm';
import { createFinder } from 'kmp-wasm/dom';
import 'kmp-wasm/find-bar';
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

const $ = (selector) => document.querySelector(selector);
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

async function nextFrames(count = 3) {
  for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
}

async function until(holds) {
  for (let tries = 0; !holds(); tries++) {
    if (tries > 1000) throw new Error(`never came true: ${holds}`);
    await sleep(10);
  }
}

async function setBody(markup) {
  document.body.setHTMLUnsafe(markup);
  const frames = [...document.querySelectorAll('iframe')];
  await Promise.all(frames.map((frame) => new Promise((resolve) => frame.addEventListener('load', resolve))));
}

/** The ranges of a highlight. */
function painted(name = 'kmp', view = window) {
  return [...(view.CSS.highlights.get(name) ?? [])].map((bounds) => {
    const range = new view.Range();
    range.setStart(bounds.startContainer, bounds.startOffset);
    range.setEnd(bounds.endContainer, bounds.endOffset);
    return range;
  });
}

const ranges = (finder) => Array.from({ length: finder.count }, (_, index) => finder.rangeAt(index));

/** Whether the middle of a range is on the screen with nothing over it, through any frames. */
function isSeen(range) {
  const { left, top, width, height } = range.getBoundingClientRect();
  let [x, y, element] = [left + width / 2, top + height / 2, range.startContainer.parentElement];
  while (element.getRootNode().elementFromPoint(x, y) === element) {
    element = element.ownerDocument.defaultView.frameElement;
    if (!element) return true;
    const frame = element.getBoundingClientRect();
    [x, y] = [x + frame.left + element.clientLeft, y + frame.top + element.clientTop];
  }
  return false;
}

/** How many matches the reader can see, and how many of those have no highlight. */
function countUnpainted(finder) {
  const keyOf = (range) => JSON.stringify(range.getBoundingClientRect());
  const shown = new Set(painted().map(keyOf));
  const seen = ranges(finder).filter(isSeen);
  return { seen: seen.length, unpainted: seen.filter((range) => !shown.has(keyOf(range))).length };
}

/** The box around the pixels of one colour in a PNG, or null if it has none. */
async function boxOfColour(base64, colour) {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    if (colour.some((value, channel) => Math.abs(data[pixel * 4 + channel] - value) > 1)) continue;
    const [x, y] = [pixel % image.width, Math.floor(pixel / image.width)];
    box.left = Math.min(box.left, x);
    box.top = Math.min(box.top, y);
    box.right = Math.max(box.right, x + 1);
    box.bottom = Math.max(box.bottom, y + 1);
  }
  return box.right > 0 ? box : null;
}

/** Returns a function that tells how many changes the page's nodes have had since this call. */
function countMutations() {
  let count = 0;
  const observer = new MutationObserver((records) => {
    count += records.length;
  });
  observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  return () => count + observer.takeRecords().length;
}

Object.assign(window, { backend, createFinder, createElement, flushSync, createRoot });
Object.assign(window, { $, sleep, nextFrames, until, setBody, painted, ranges, isSeen });
Object.assign(window, { countUnpainted, boxOfColour, countMutations, texts: (finder) => ranges(finder).map(String) });
