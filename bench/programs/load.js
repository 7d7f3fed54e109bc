// One load of the `busy` suite. It has a process of its own, so that the peak of its memory can be read.

import { openSync, readSync } from 'node:fs';
import { allocate, compileSet } from 'kmp-wasm';
import { countFile, countParallel } from 'kmp-wasm/node';
import { vocabularyOf } from '../corpora.js';
import { median } from '../measure.js';
import { draw } from '../random.js';

const { path, input, pattern: kind, searches, atOnce, threads } = JSON.parse(process.argv[2]);
const size = 64 << 20;
const bytes = input === 'a shared allocation' ? allocate(size, { shared: true }) : Buffer.alloc(size);
readSync(openSync(path), bytes);
const words = vocabularyOf(new TextDecoder().decode(bytes.slice(0, 1 << 19)), 6);
const pattern = kind === 'set' ? compileSet(draw(words, 1000), { backend: 'js' }) : words.at(-1);
const search = () =>
  input === 'a file' ? countFile(path, pattern, { threads }) : countParallel(bytes, pattern, { threads });

const gaps = [];
let lastTick = performance.now();
const timer = setInterval(() => {
  gaps.push(performance.now() - lastTick);
  lastTick = performance.now();
}, 1);

const rssBefore = process.memoryUsage.rss();
const started = performance.now();
const running = atOnce ? Array.from({ length: searches }, search) : [];
const smallStarted = performance.now();
await countParallel(bytes.subarray(0, 1 << 20), pattern);
const smallMs = performance.now() - smallStarted;
let total = 0;
for (let index = 0; index < searches; index++) total += await (running[index] ?? search());
const ms = performance.now() - started;
clearInterval(timer);
const addedMiB = (process.resourceUsage().maxRSS * 1024 - rssBefore) / 2 ** 20;
console.log(JSON.stringify({ total, ms, smallMs, gap: median(gaps), addedMiB }));
