// A limit is a RangeError that names the call, and comes before the heap ends.

import { expect, test } from 'vitest';
import { runModule } from '../support/scratch';

/** What `work` returns, or the error that it throws, in a heap of 512 MiB. */
function outcomeOf(work) {
  const source = `
    import { Readable } from 'node:stream';
    import { allocate, compile, compileSet } from 'kmp-wasm';
    import { createSplitStream } from 'kmp-wasm/node';
    import { splitStream } from 'kmp-wasm/stream';
    function* endless(make) { while (true) yield make(); }
    const webStream = (chunks) => ReadableStream.from(chunks);
    console.log(JSON.stringify(await (async () => { ${work} })().catch(String)));`;
  return runModule(source, ['--max-old-space-size=512']);
}

test.each([
  "webStream([Buffer.alloc(2e7, 'a,')]).pipeThrough(splitStream(','))",
  "webStream(['a,'.repeat(1e7)]).pipeThrough(splitStream(','))",
  "Readable.from([Buffer.alloc(2e7, 'a,')]).pipe(createSplitStream(','))",
])('ten million records in one chunk are not all made at once: %s', (stream) => {
  const work = `for await (const record of ${stream}) return [record.length, process.memoryUsage().heapUsed < 1e8]`;
  expect(outcomeOf(work)).toEqual([1, true]);
});

test.each(['new Uint8Array(8)', "'12345678'"])('endless chunks of %s reach maxLength', (chunk) => {
  expect(outcomeOf(`for await (const _ of webStream(endless(() => ${chunk})).pipeThrough(splitStream(',')));`)).toMatch(
    /^RangeError: .*maxLength.*splitStream/,
  );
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
