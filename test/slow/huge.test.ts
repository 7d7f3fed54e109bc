import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allocate, compile, compileSet } from '../../src/index';

import { bytesOf } from '../support/data';
import { BACKENDS } from '../support/oracle';
import { COMMAND, run, runModule, setUpScratch } from '../support/scratch';

const GIB = 2 ** 30;
/** An expression for a process's peak memory. On Linux, maxRSS would start at its parent's. */
const PEAK_KIB = String.raw`Number(process.platform === 'linux' ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] : process.resourceUsage().maxRSS)`;
const { folder } = setUpScratch();

describe.each(BACKENDS)('%s', (backend) => {
  test.each([
    ['an array', () => new Uint8Array(3 * GIB), [5, 2 * GIB - 3, 2 * GIB + 64, 3 * GIB - 6]],
    ['the largest allocation', () => allocate(2 * GIB), [5, 2 * GIB - 2 ** 20, 2 * GIB - 64, 2 * GIB - 6]],
  ])('offsets are true to the end of %s', (_, make, offsets) => {
    const haystack = make();
    for (const offset of offsets) haystack.set(bytesOf('needle'), offset);
    const matcher = compile('needle', { backend });
    expect([...matcher.findAll(haystack)]).toEqual(offsets);
    expect([matcher.indexOf(haystack, offsets[1] + 1), matcher.lastIndexOf(haystack)]).toEqual(offsets.slice(2));
    expect(matcher.indexOf(haystack, { start: 6, align: offsets[3] })).toBe(offsets[3]);
    expect([
      ...compileSet(['NEEDLE', 'x'], { backend, ignoreCase: true }).findAll(haystack, { start: offsets[1] }).starts,
    ]).toEqual(offsets.slice(1));
  });

  test('a set of four needles of 15 MiB is found in a string of two-byte units', () => {
    const needles = ['a', 'b', 'c', 'я'].map((first) => first.padEnd(15 << 20, 'x'));
    const set = compileSet(needles, { backend });
    expect([set.count('я'), [...set.matches(`-${needles[3]}`)]]).toEqual([
      0,
      [{ needle: 3, start: 1, end: 1 + (15 << 20) }],
    ]);
  });

  test('a scanner counts past 2^32', () => {
    const scanner = compile('needle', { backend }).scanner({ align: 2 ** 32 + 1 });
    const chunk = new Uint8Array(2 ** 26);
    for (let pushed = 0; pushed < 64; pushed++) scanner.push(chunk);
    expect([...scanner.push(bytesOf('-nee')), ...scanner.push(bytesOf('dleneedle'))]).toEqual([2 ** 32 + 1]);
  });
});

test('a set refuses more than 2^28 results', () => {
  expect(() => compileSet(Array(300).fill('a')).findAll('a'.repeat(2 ** 20), { overlapping: true })).toThrow(
    /matches\(\)/,
  );
});

describe('a sparse file of 10 GiB', () => {
  const offsets = [7, 4 * GIB - 3, 4 * GIB + 9, 10 * GIB - 6];
  const path = join(folder, 'sparse');
  const fd = openSync(path, 'w');
  ftruncateSync(fd, 10 * GIB);
  for (const offset of offsets) writeSync(fd, 'needle', offset);
  closeSync(fd);

  test.each([1, 2])('has true offsets, and takes under 70 MiB and 20 for its worker, with threads: %s', (threads) => {
    const program = `
      import { readFileSync } from 'node:fs';
      import { searchFile } from 'kmp-wasm/node';
      const found = [];
      for await (const batch of searchFile(${JSON.stringify(path)}, 'needle', { threads: ${threads} })) found.push(...batch);
      console.log(JSON.stringify([found, ${PEAK_KIB}]));`;
    // V8 enlarges its young generation as a process goes on. Left to that, the peak would depend on how slow the disk is.
    const [found, peakKiB] = runModule(program, ['--max-semi-space-size=2']);
    expect(found).toEqual(offsets);
    expect(peakKiB).toBeLessThan((50 + threads * 20) * 1024);
  });

  test('has true columns on the command line', () => {
    const lines = run(process.execPath, [COMMAND, '--json', 'needle', path]).split('\n');
    expect(lines.map((line) => JSON.parse(line).column - 1)).toEqual(offsets);
  });
});

test.each([
  ['a file', (file) => `searchFileLines(${file}, 'needle')`, 120],
  ['a stream', (file) => `searchLines(createReadStream(${file}), 'needle')`, 300],
])('a line of 1 GiB without a match takes bounded memory in %s', (_, search, mostMiB) => {
  const path = join(folder, 'long-line');
  const fd = openSync(path, 'w');
  writeSync(fd, '\na needle', GIB);
  closeSync(fd);
  const [lines, peakKiB] = runModule(`
    import { createReadStream, readFileSync } from 'node:fs';
    import { searchFileLines } from 'kmp-wasm/node';
    import { searchLines } from 'kmp-wasm/stream';
    const found = [];
    for await (const lines of ${search(JSON.stringify(path))}) found.push(...lines);
    console.log(JSON.stringify([found, ${PEAK_KIB}]));`);
  expect(lines).toEqual([{ number: 2, start: GIB + 1, end: GIB + 9, text: 'a needle' }]);
  expect(peakKiB).toBeLessThan(mostMiB * 1024);
});

// Trying every needle at every offset would take some 10^11 steps.
test.each(BACKENDS)('whole words and overlapping masks stay linear with 3,000 nested needles on %s', (backend) => {
  const needles = Array.from({ length: 3000 }, (_, index) => 'a'.repeat(index + 1));
  const run = Buffer.alloc(30_000_000, 'a');
  expect(compileSet(needles, { backend, wholeWord: true }).count(run)).toBe(0);
  expect(compileSet(needles, { backend }).replaceAll(run, '*', { overlapping: true })).toEqual(bytesOf('*'));
});
