import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runModule, setUpScratch } from '../support/scratch';

const { write } = setUpScratch();

/** MiB that `work` leaves behind once garbage is collected, beyond what `setup` took. Wasm memory is `external`. */
function growth(setup, work) {
  const source = `
    import { allocate, compile, compileSet, count, indexOf } from 'kmp-wasm';
    async function held() {
      for (let round = 0; round < 4; round++) {
        gc();
        await new Promise((resolve) => setTimeout(resolve, 30));
      }
      const { heapUsed, external } = process.memoryUsage();
      return (heapUsed + external) / 2 ** 20;
    }
    ${setup};
    const before = await held();
    (() => { ${work} })();
    console.log((await held()) - before);`;
  return runModule(source, ['--expose-gc']);
}

const WARM = "count(new Uint8Array(9), 'a')";

test.each(['wasm', 'js'])('searching adds under 4 MiB on %s, whatever the size', (backend) => {
  const setup = "globalThis.bytes = Buffer.alloc(2 ** 29, 'ab'); globalThis.text = bytes.latin1Slice(0, 2 ** 27)";
  expect(
    growth(setup, `for (const each of [bytes, text]) count(each, 'aB', { ignoreCase: true, backend: '${backend}' })`),
  ).toBeLessThan(4);
});

test.each([
  ['a million short-lived matchers', "for (let n = 0; n < 1e6; n++) compile('needle' + n).indexOf(new Uint8Array(40))"],
  ['a dropped 16 MiB needle', 'count(new Uint8Array(2 ** 25), new Uint8Array(2 ** 24), { overlapping: true })'],
  [
    'a dropped set, with its automaton',
    "compileSet(Array.from({ length: 3e5 }, (_, n) => 'name ' + n)).scanner().push(Buffer.from('name 12'))",
  ],
  ['a dropped allocation', "count(allocate(2 ** 28), 'needle')"],
  ['a hundred thousand small allocations', 'for (let n = 0; n < 1e5; n++) allocate(2000)'],
  ['a haystack with wide characters', "count('я'.repeat(2 ** 25) + 'a', 'needle')"],
  [
    'a haystack with one wide character',
    "count('n'.repeat(9999) + 'я' + 'n'.repeat(2 ** 25), 'needle', { backend: 'wasm' })",
  ],
  ['a needle sliced from a large string', "indexOf('a', 'x'.repeat(2 ** 26).concat('y').slice(9, 99))"],
])('%s leaves nothing behind', (_, work) => {
  expect(growth(WARM, work)).toBeLessThan(1);
});

test.each([
  ['2,000 sets', 2000, "compileSet(Array.from({ length: 500 }, (_, index) => number + ' word ' + index))"],
  [
    'more large sets than get a memory',
    40,
    "compileSet(Array.from({ length: 2e4 }, (_, index) => number + ' w' + index))",
  ],
  ['2,000 long needles', 2000, "compile(String(number).padEnd(20_000, '-'))"],
  ['100,000 short needles', 1e5, "compile('needle' + number, { backend: 'wasm' })"],
])('%s that were used in turn leave little behind, though another set lives on', (_, count, make) => {
  const setup = `
    globalThis.survivor = compileSet(Array.from({ length: 500 }, (_, index) => 'word ' + index));
    globalThis.scanner = survivor.scanner()`;
  const work = `
    const patterns = Array.from({ length: ${count} }, (_, number) => ${make});
    const text = Buffer.from('1 word 1');
    for (let round = 0; round < 3; round++) for (const pattern of patterns) pattern.count(text) + pattern.scanner().push(text);
    if (survivor.count(text) + scanner.push(Buffer.from('word 1 ')).starts.length !== 2) throw new Error('wrong count');`;
  expect(growth(setup, work)).toBeLessThan(12);
});

const RANDOM = 'let state = 1; const below = (bound) => (state = (state * 48271) % 2147483647) % bound';

test('a million names take under 150 MiB, for strings and bytes together', () => {
  const word = 'const word = () => String.fromCharCode(...Array.from({ length: 4 + below(6) }, () => 97 + below(26)))';
  const setup = `${RANDOM}; ${word}; const names = Array.from({ length: 1e6 }, () => [word(), word(), word()].join(' '))`;
  const work = `
    globalThis.set = compileSet(names);
    globalThis.kept = names;
    if (set.count(names[5]) + set.count(Buffer.from(names[6])) !== 2) throw new Error('wrong count');`;
  expect(growth(setup, work)).toBeLessThan(150);
});

test.each([
  ['4 million needles of 64 MiB', 4e6, 16],
  ['more needles than that, of 16 MiB', 2 ** 22, 4],
])('a set of %s works, and so does its automaton', (_, needles, length) => {
  const setup = `${RANDOM}; const bytes = new Uint8Array(${needles * length}).map(() => below(256))`;
  const work = `
    function* pieces() {
      for (let at = 0; at < bytes.length; at += ${length}) yield bytes.subarray(at, at + ${length});
    }
    globalThis.set = compileSet(pieces());
    const scanner = set.scanner();
    const found = scanner.push(bytes.subarray(-${length * 9})).starts.length + scanner.end().starts.length;
    if (set.count(bytes) !== ${needles} || found !== 9) throw new Error('wrong count');`;
  // The text holds every needle, so the automaton reaches every prefix: the most that the table in docs/search.md allows for.
  expect(growth(setup, work)).toBeLessThan(((needles * length) / 2 ** 20) * 40);
});

test('a set may be 16 MiB of single bytes', () => {
  const work = `
    const set = compileSet(Array(2 ** 24).fill('a').fill('b', -1));
    const found = [set.findAll('-b').needles[0], set.scanner().end('-b').needles[0], set.scanner().push('-b').needles[0]];
    if (found.some((needle) => needle !== 2 ** 24 - 1)) throw new Error('wrong needle');`;
  expect(growth(WARM, work)).toBeLessThan(1);
});

test.runIf(process.platform === 'linux')("workers do not multiply a large set's memory", () => {
  const source = `
    import { allocate, compileSet } from 'kmp-wasm';
    import { countParallel } from 'kmp-wasm/node';
    const set = compileSet(Array.from({ length: 2e6 }, (_, index) => (index * 2654435761).toString(36).padEnd(20, '-')));
    const bytes = allocate(256 << 20, { shared: true }).fill(32);
    await countParallel(bytes, set, { threads: 2 });
    const before = process.memoryUsage.rss();
    for (let round = 0; round < 9; round++) await countParallel(bytes, set, { threads: 6 });
    console.log((process.memoryUsage.rss() - before) / 2 ** 20 / 4);`;
  expect(runModule(source)).toBeLessThan(25);
});

test.runIf(process.platform === 'linux')('workers are kept between calls, and let go after some idle seconds', () => {
  const source = `
    import { readdirSync } from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { countParallel } from 'kmp-wasm/node';
    const bytes = new Uint8Array(new SharedArrayBuffer(64 << 20));
    const threadsAfter = async (threads, wait) => {
      await countParallel(bytes, 1, { threads });
      await sleep(wait);
      return readdirSync('/proc/self/task').length;
    };
    const before = await threadsAfter(1, 0);
    const counts = [await threadsAfter(3, 500), await threadsAfter(3, 500), await threadsAfter(1, 6000)];
    console.log(JSON.stringify(counts.map((count) => count - before)));`;
  expect(runModule(source)).toEqual([2, 2, 0]);
});

test.each([
  ['an ordinary Buffer', "countParallel(bytes, 'needle')"],
  ['an ordinary Buffer, for a slow set', 'countParallel(bytes.subarray(0, 9 << 20), slowSet)'],
  ['a file', "countFile(path, 'needle')"],
])('200 searches at once of %s stay within the bound of the manual', (_, search) => {
  const source = `
    import { availableParallelism } from 'node:os';
    import { compileSet } from 'kmp-wasm';
    import { countFile, countParallel } from 'kmp-wasm/node';
    const path = process.execPath;
    const bytes = Buffer.alloc(64 << 20, 'some hay, some more hay');
    const slowSet = compileSet(['needle', 'pin'], { backend: 'js' });
    // How far the heap grows before garbage is collected is V8's choice, and differs by 20 MiB from run to run.
    const outsideHeap = ({ rss, heapTotal } = process.memoryUsage()) => (rss - heapTotal) / 2 ** 20;
    const before = outsideHeap();
    let peak = before;
    setInterval(() => (peak = Math.max(peak, outsideHeap())), 5).unref();
    await Promise.all(Array.from({ length: 200 }, () => ${search}));
    const workers = Math.min(availableParallelism(), 8) - 1;
    console.log(Math.max(peak, outsideHeap()) - before - 25 * workers);`;
  expect(runModule(source, ['--max-old-space-size=32'])).toBeLessThan(20);
});

test('a search with a folding adds under 16 MiB, whatever the size', () => {
  const setup =
    "const { createFolding } = await import('kmp-wasm'); globalThis.bytes = Buffer.alloc(2 ** 28, 'Ré s\\u00adumé ')";
  const work =
    "if (count(bytes, 'resume', { folding: createFolding({ skip: ' ' }), wholeWord: true }) < 1e7) throw new Error('wrong count')";
  expect(growth(setup, work)).toBeLessThan(16);
});

test.each(['\\x1b[m', ' \\x1b[m', '\\x1b]'])('a scanner keeps under 4 MiB of a flood of %s with skipAnsi', (filler) => {
  const setup = `const { createFolding } = await import('kmp-wasm');
    globalThis.scanner = compile('a b', { folding: createFolding({ skipAnsi: true }) }).scanner();
    globalThis.flood = Buffer.alloc(3 << 20, '${filler}');
    scanner.push(Buffer.from('a '))`;
  expect(growth(setup, 'for (let round = 0; round < 32; round++) scanner.push(flood)')).toBeLessThan(4);
});

test.runIf(process.platform === 'linux')('gzip that packs a thousandfold stays within the bound of the manual', () => {
  const member = gzipSync(Buffer.alloc(256 << 20));
  const path = write('zeros.gz', Buffer.concat([...Array(8).fill(member), gzipSync('cat')]));
  const source = `
    import { countFile } from 'kmp-wasm/node';
    const count = await countFile(${JSON.stringify(path)}, 'cat', { gunzip: true });
    const status = process.getBuiltinModule('node:fs').readFileSync('/proc/self/status', 'latin1');
    console.log(JSON.stringify([count, status.match(/VmHWM:\\s*(\\d+)/)[1] / 1024]));`;
  const [count, peak] = runModule(source);
  expect(count).toBe(1);
  expect(peak).toBeLessThan(process.version.startsWith('v20.') ? 110 : 170);
});

/** The lines that a search gives, without their text, and the most memory that its process took, in MiB. */
function peakOfLines(search) {
  return runModule(`
    import { readFileSync } from 'node:fs';
    import { searchFileLines } from 'kmp-wasm/node';
    import { searchLines } from 'kmp-wasm/stream';
    const found = [];
    for await (const lines of ${search}) found.push(...lines.map(({ end, isCut }) => [end, isCut]));
    console.log(JSON.stringify([found, readFileSync('/proc/self/status', 'latin1').match(/VmHWM:\\s*(\\d+)/)[1] / 1024]));`);
}

test.runIf(process.platform === 'linux').each(['a gzip Blob', 'a file'])(
  'a line of 1 GiB in %s is cut in under 256 MiB',
  (kind) => {
    const bytes = Buffer.alloc(2 ** 30 + 7);
    bytes.write('cat\ncat', 2 ** 30);
    const path = JSON.stringify(write('long-line', kind === 'a file' ? bytes : gzipSync(bytes)));
    const source = kind === 'a file' ? `searchFileLines(${path}` : `searchLines(new Blob([readFileSync(${path})])`;
    const [found, peak] = peakOfLines(`${source}, 'cat', { gunzip: true, cutLongLines: true, maxLength: 1 << 20 })`);
    expect(found).toEqual([
      [2 ** 30 + 3, true],
      [2 ** 30 + 7, false],
    ]);
    expect(peak).toBeLessThan(256);
  },
);
