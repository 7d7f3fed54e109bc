// Many searches at once, in a process that has other things to do. How long all that takes is for the benchmark to say.

import { spawnSync } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { describe, expect, test } from 'vitest';
import { compile, compileSet } from '../../src/index';
import { countFile, countParallel, searchFile, searchFileLines } from '../../src/node/index';
import { searchStream } from '../../src/stream/index';
import { collect, toArray } from '../support/data';
import { ROOT, run, runModule, setUpScratch } from '../support/scratch';

const { write } = setUpScratch();
const text = Buffer.alloc(9 << 20, `${'-'.repeat(1018)} cat,\n`);
const CATS = text.length / 1024;
const path = write('text', text);
const many = (length, make) => Promise.all(Array.from({ length }, (_, index) => make(index)));

test('searches of every kind get their own answers, side by side', async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(text.length));
  shared.set(text);
  const slowSet = compileSet(['cat', 'dog'], { backend: 'js', ignoreCase: true });
  const searches = [
    (options) => countFile(path, 'cat', options),
    (options) => countParallel(shared, 'cat', options),
    (options) => countParallel(text, slowSet, options),
    async (options) => (await collect(searchFile(path, 'cat', options))).length,
    async (options) => (await toArray(searchFileLines(path, 'cat', options))).flat().length,
  ];
  const counts = await many(45, (index) => searches[index % 5]({ threads: [undefined, 1, 3][index % 3] }));
  expect(counts).toEqual(Array(45).fill(CATS));
});

describe('the queue', () => {
  const slow = compile('CAT', { backend: 'js', ignoreCase: true });

  test('lets the event loop turn without giving every search a turn first', async () => {
    let working = new Set();
    let mostAtOnce = 0;
    let isOver = false;
    const watch = () => {
      mostAtOnce = Math.max(mostAtOnce, working.size);
      working = new Set();
      if (!isOver) setImmediate(watch);
    };
    watch();
    await many(20, (index) => countParallel(text, slow, { threads: 1, onProgress: () => working.add(index) }));
    isOver = true;
    expect(mostAtOnce).toBeLessThan(10);
  });

  test('ends a small search before the large ones that came first', async () => {
    const ended = [];
    const large = many(20, () => countParallel(text, slow, { threads: 1 }).then(() => ended.push('large')));
    await countParallel(text.subarray(0, 200_000), slow).then(() => ended.push('small'));
    await large;
    expect(ended[0]).toBe('small');
  });

  test('does not starve a large search while small ones keep coming', async () => {
    let isOver = false;
    const flood = many(4, async () => {
      while (!isOver) await countParallel(text.subarray(0, 100_000), slow);
    });
    expect(await countParallel(text, slow, { threads: 1 })).toBe(CATS);
    isOver = true;
    await flood;
  });
});

describe('reads of a slow disk', () => {
  /** Runs a program in which each read of a chunk takes 20 ms, and `mostReads` is the most that were under way at once. */
  const withSlowDisk = (program) =>
    runModule(`
      import fs from 'node:fs';
      const { read } = fs;
      let reads = 0;
      let mostReads = 0;
      fs.read = (...given) => {
        const isChunk = given[3] > 100;
        if (isChunk) mostReads = Math.max(mostReads, ++reads);
        setTimeout(() => read(...given.slice(0, -1), (...result) => ((reads -= isChunk), given.at(-1)(...result))), 20);
      };
      const { countFile, searchFile } = await import('kmp-wasm/node');
      const path = ${JSON.stringify(path)};
      const many = (length, make) => Promise.all(Array.from({ length }, make));
      ${program}`);

  test('are under way only eight at a time', () => {
    const program = `
      const counts = await many(50, () => countFile(path, 'cat', { end: 65536 }));
      console.log(JSON.stringify([[...new Set(counts)], mostReads]));`;
    expect(withSlowDisk(program)).toEqual([[64], 8]);
  });

  test('are not held up by searches that were aborted, or whose loops stand still', () => {
    const program = `
      const signal = AbortSignal.timeout(100);
      await many(50, () => countFile(path, 'cat', { signal, threads: 1 }).catch(() => {}));
      const paused = await many(20, async () => {
        const search = searchFile(path, 'cat');
        await search.next();
        return search;
      });
      console.log(JSON.stringify([await countFile(path, 'cat', { end: 65536 }), paused.length]));`;
    expect(withSlowDisk(program)).toEqual([64, 20]);
  });
});

test('any number of searches put one listener on a signal, and take it off again', async () => {
  const aborter = new AbortController();
  const { signal } = aborter;
  const counting = many(20, () => countFile(path, 'cat', { signal }));
  const streaming = many(20, () => collect(searchStream(['cat'], 'cat', { signal })));
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  await Promise.all([counting, streaming]);
  expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  const aborted = many(20, () => countFile(path, 'cat', { signal }).catch((error) => error));
  aborter.abort('enough');
  expect(await aborted).toEqual(Array(20).fill('enough'));
});

test.runIf(process.platform === 'linux')('an iterator that is dropped closes its file, and one in use does not', () => {
  const source = `
    import { readdirSync } from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { searchFile, searchFileLines } from 'kmp-wasm/node';
    const path = ${JSON.stringify(path)};
    const { signal } = new AbortController();
    const { next } = searchFile(path, 'cat');
    await next();
    const descriptors = () => readdirSync('/proc/self/fd').length;
    const before = descriptors();
    const collecting = setInterval(gc, 1);
    const firsts = [];
    for (const search of [searchFile, searchFileLines, searchFile]) firsts.push((await search(path, 'cat', { signal }).next()).done);
    for (let tries = 0; tries < 500 && descriptors() > before; tries++) await sleep(10);
    clearInterval(collecting);
    console.log(JSON.stringify([firsts, descriptors() - before, (await next()).done]));`;
  expect(runModule(source, ['--expose-gc'])).toEqual([[false, false, false], 0, false]);
});

test.each(['before', 'after'])('searches end where the timers were mocked %s the package was loaded', (when) => {
  const load = "const { countFile } = require('kmp-wasm/node'); const { searchStream } = require('kmp-wasm/stream');";
  const mock = "require('node:test').mock.timers.enable({ apis: ['setTimeout', 'setInterval', 'setImmediate'] });";
  const source = `${when === 'before' ? mock + load : load + mock}
    function* slowly() { for (const end = Date.now() + 50; Date.now() < end; ) yield '-'; yield 'cat'; }
    const path = ${JSON.stringify(path)};
    Promise.all([countFile(path, 'cat'), countFile(path, 'cat', { threads: 2 }), searchStream(slowly(), 'cat', { signal: new AbortController().signal }).next()])
      .then(([one, two, { value }]) => console.log(one + two + value.length));`;
  expect(run(process.execPath, ['-e', source], { env: { ...process.env, NO_COLOR: '1' } })).toBe(`${CATS * 2 + 1}`);
});

describe('workers', () => {
  /** Runs searches until a worker has answered or is gone, and prints what it first said. */
  const program = (setup) => `
    const { Worker } = require('node:worker_threads');
    const { emit } = Worker.prototype;
    let heard;
    Worker.prototype.emit = function (event, answer) {
      if (event === 'message' || event === 'exit') heard ??= event;
      ${setup}
      return emit.call(this, event, answer);
    };
    (async () => {
      let count;
      while (!heard) count = await require('kmp-wasm/node').countFile(${JSON.stringify(path)}, 'cat', { threads: 2 });
      console.log(heard + ' ' + count);
    })();`;

  test('do not run a module that NODE_OPTIONS preloads', () => {
    const preload = write('pre.cjs', "process.chdir(process.cwd()); console.log('preloaded');");
    const env = { ...process.env, NODE_OPTIONS: `-r "${preload}"` };
    expect(run(process.execPath, ['-e', program('')], { env })).toBe(`preloaded\nmessage ${CATS}`);
  });

  test('report their failures to NODE_DEBUG', () => {
    const source = program(
      "if (event === 'online') { heard = event; emit.call(this, 'error', new Error('no room')); }",
    );
    const stderrWith = (NODE_DEBUG) =>
      `${spawnSync(process.execPath, ['-e', source], { cwd: ROOT, env: { ...process.env, NODE_DEBUG } }).stderr}`;
    expect(stderrWith('kmp-wasm')).toMatch(/KMP-WASM \d+: worker 1 died: Error: no room/);
    expect(stderrWith('')).toBe('');
  });

  test('are not started for a search that would not repay them, but for a process that keeps searching', () => {
    const source = `
      import { countFile } from 'kmp-wasm/node';
      let started = 0;
      process.on('worker', () => started++);
      // By this clock a search takes a few milliseconds, however slow the machine is.
      let now = 0;
      process.uptime = () => (now += 0.00002);
      const startedAfter = async (calls) => {
        for (let call = 0; call < calls; call++) await countFile(${JSON.stringify(path)}, 'cat');
        return started;
      };
      const { availableParallelism } = await import('node:os');
      console.log(JSON.stringify([await startedAfter(2), availableParallelism() === 1 || (await startedAfter(300)) > 0]));`;
    expect(runModule(source)).toEqual([0, true]);
  });
});
