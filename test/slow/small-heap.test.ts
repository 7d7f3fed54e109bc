// A limit is a RangeError that names the call, and comes before the heap ends.

import { describe, expect, test } from 'vitest';
import { runModule } from '../support/scratch';

/** What `work` returns, or the error that it throws, in a heap of this many MiB. */
function outcomeOf(work, size = 512) {
  const source = `
    import { Readable } from 'node:stream';
    import { allocate, compile, compileSet } from 'kmp-wasm';
    import { createSplitStream } from 'kmp-wasm/node';
    import { splitStream } from 'kmp-wasm/stream';
    function* endless(make) { while (true) yield make(); }
    const webStream = (chunks) => ReadableStream.from(chunks);
    console.log(JSON.stringify(await (async () => { ${work} })().catch(String)));`;
  return runModule(source, [`--max-old-space-size=${size}`]);
}

test.each([
  "webStream([Buffer.alloc(2e7, 'a,')]).pipeThrough(splitStream(','))",
  "webStream(['a,'.repeat(1e7)]).pipeThrough(splitStream(','))",
  "Readable.from([Buffer.alloc(2e7, 'a,')]).pipe(createSplitStream(','))",
])('ten million records in one chunk are not all made at once: %s', (stream) => {
  const work = `for await (const record of ${stream}) return [record.length, process.memoryUsage().heapUsed < 1e8]`;
  expect(outcomeOf(work)).toEqual([1, true]);
});

// Both the heap and maxLength are an eighth of the usual, since eight million chunks take a minute to pass through a web stream.
test.each(['new Uint8Array(8)', "'12345678'"])('endless chunks of %s reach maxLength', (chunk) => {
  const records = `webStream(endless(() => ${chunk})).pipeThrough(splitStream(',', { maxLength: 2 ** 23 }))`;
  expect(outcomeOf(`for await (const _ of ${records});`, 64)).toMatch(/^RangeError: .*maxLength.*splitStream/);
});

test.each(['Uint8Array.of(1)', "'a'"])("endless needles of %s reach a set's limit", (needle) => {
  expect(outcomeOf(`compileSet(endless(() => ${needle}))`)).toMatch(/^RangeError: .*compileSet/);
});

test.each(["Buffer.alloc(2e8, 'a,')", "'ab,'.repeat(3e7)"])('split of %s stops while it can', (text) => {
  expect(outcomeOf(`compile(',').split(${text})`)).toMatch(/^RangeError: split has no space/);
});

test('a loop that allocates and drops does not keep all that it has allocated', () => {
  const work =
    'for (let turn = 0; turn < 2000; turn++) allocate(1 << 20).fill(1); return process.resourceUsage().maxRSS';
  expect(outcomeOf(work) / 1024).toBeLessThan(500);
});

describe.each([16, 32, 64, 128])('in a heap of %i MiB', (size) => {
  test.each([
    "Buffer.alloc(5e6, ',')",
    "Buffer.alloc(2e8, 'abcdefghijklmnop,').latin1Slice()",
    "Buffer.alloc(5e7, ',').latin1Slice()",
  ])('split of %s stops while it can', (text) => {
    expect(outcomeOf(`compile(',').split(${text})`, size)).toMatch(/^RangeError: split has no space/);
  });

  test('a split that fits is not refused, whatever garbage there is', () => {
    const work =
      "let total = 0; for (let turn = 0; turn < 50; turn++) total += compile(',').split('ab,'.repeat(3e4)).length; return total";
    expect(outcomeOf(work, size)).toBe(50 * 30_001);
  });
});

test("split also knows a worker's limit", () => {
  const inWorker = `
    try { require('kmp-wasm').compile(',').split(Buffer.alloc(5e6, ',')); }
    catch (error) { require('node:worker_threads').parentPort.postMessage(String(error)); }`;
  const source = `
    import { once } from 'node:events';
    import { Worker } from 'node:worker_threads';
    const worker = new Worker(${JSON.stringify(inWorker)}, { eval: true, execArgv: [], resourceLimits: { maxOldGenerationSizeMb: 48 } });
    console.log(JSON.stringify(await once(worker, 'message')));`;
  expect(runModule(source)).toEqual([expect.stringMatching(/^RangeError: split has no space/)]);
});

test('a needle of 16 MiB with a folding takes under 700 MB, in a heap of 256 MiB', () => {
  const work = `
    const { createFolding } = await import('kmp-wasm');
    const text = Buffer.alloc(2 ** 24 + 9, 'Ab');
    const starts = compile('ab'.repeat(2 ** 23), { folding: createFolding() }).findAll(text.fill('-', 0, 4));
    return [[...starts], process.resourceUsage().maxRSS < 700e6 / 1024]`;
  expect(outcomeOf(work, 256)).toEqual([[4], true]);
});
