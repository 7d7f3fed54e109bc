import { expect, test } from 'vitest';
import { runModule } from '../support/scratch';

const SEARCH = `
  const { allocate, backend, compile, compileSet, count, init } = await import('kmp-wasm');
  const { nextTable } = await import('kmp-wasm/textbook');
  const bytes = allocate(5000).fill(97);
  let refusal;
  try { compile('a', { backend: 'wasm' }); } catch (error) { refusal = error.message; }
  console.log(JSON.stringify([backend(), await init(), count(bytes, 'aa'), compileSet(['a', 'b']).count('abc'), nextTable('aab'), refusal]));
`;
const throwing = (name, error) => `WebAssembly.${name} = function () { throw new ${error}('refused'); };`;

test.each([
  ['Wasm is missing', '', ['--jitless', '--no-warnings']],
  [
    'the module does not compile, as without SIMD',
    `${throwing('Module', 'WebAssembly.CompileError')} ${throwing('compile', 'Error')}`,
    [],
  ],
  ['no memory can be had', throwing('Memory', 'RangeError'), []],
])('falls back by itself where %s', (_, setup, flags) => {
  expect(runModule(setup + SEARCH, flags)).toEqual([
    'js',
    'js',
    2500,
    2,
    [-1, 0, 1],
    expect.stringMatching(/backend 'wasm' cannot run here/),
  ]);
});

test('a large needle or allocation that cannot get memory falls back alone', () => {
  const source = `
    import { allocate, backend, count } from 'kmp-wasm';
    const first = backend();
    ${throwing('Memory', 'RangeError')}
    console.log(JSON.stringify([first, count(allocate(3e6), new Uint8Array(1e6)), backend()]));`;
  expect(runModule(source)).toEqual(['wasm', 3, 'wasm']);
});

test('init brings Wasm to a host that forbids compiling at the call', () => {
  const source = `
    import { readFileSync } from 'node:fs';
    import { backend, init } from 'kmp-wasm';
    const module = new WebAssembly.Module(readFileSync('dist/core.wasm'));
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new Error('refused'); } });
    console.log(JSON.stringify([backend(), await init(module), backend()]));`;
  expect(runModule(source)).toEqual(['js', 'wasm', 'wasm']);
});

test('init refuses the core of another build', () => {
  const source = `
    import { readFileSync } from 'node:fs';
    import { init } from 'kmp-wasm';
    const own = readFileSync('dist/core.wasm');
    const others = [own.subarray(0, own.lastIndexOf('kmp-wasm') - 3), Buffer.concat([own.subarray(0, -1), Buffer.from('!')])];
    const refusals = others.map((other) => init(new WebAssembly.Module(other)).catch(String));
    console.log(JSON.stringify(await Promise.all(refusals)));`;
  expect(runModule(source)).toEqual(
    Array(2).fill(expect.stringMatching(/^RangeError: .*core.wasm of this very version/)),
  );
});

test('thousands of sets and allocations take 31 memories, and give them back', () => {
  const source = `
    import { allocate, compileSet } from 'kmp-wasm';
    const { Memory } = WebAssembly;
    let made = 0;
    WebAssembly.Memory = function (limits) { made++; return new Memory(limits); };
    const setOf = (size, number) => compileSet(Array.from({ length: size }, (_, index) => number + '-' + index + '.'));
    let sets = Array.from({ length: 3000 }, (_, number) => setOf(number % 100 ? 1200 : 12_000, number));
    let arrays = Array.from({ length: 100 }, (_, index) => allocate(2 << 20, { shared: index % 2 === 0 }));
    let right = 0;
    for (let round = 0; round < 2; round++) sets.forEach((set, number) => (right += set.count(' ' + number + '-7. ') === 1));
    arrays.forEach((bytes, number) => (right += sets[number].count(bytes.fill(32).fill(46, 9000)) === 0));
    const whileAlive = made;
    sets = arrays = undefined;
    for (let round = 0; round < 3; round++) await new Promise((resolve) => setTimeout(resolve, 30, gc()));
    console.log(JSON.stringify([right, whileAlive, allocate(2 << 20).byteOffset > 0]));`;
  expect(runModule(source, ['--expose-gc'])).toEqual([6100, 31, true]);
});

test('works without Buffer, as in a browser', () => {
  const source = `
    delete globalThis.Buffer;
    const { count, findAll, lastIndexOf } = await import('kmp-wasm');
    const long = 'abcdefghij'.repeat(9);
    const text = ('abcdefghi '.repeat(9000) + long + 'é').repeat(5) + 'я' + long;
    const needles = ['j', 'abcdefghijabcdefghij', 'ghijab', long.slice(0, 40), long, 'jéa', 'éя'];
    console.log(JSON.stringify(needles.flatMap((needle) => ['auto', 'wasm', 'js'].map((backend) => ({
      needle,
      backend,
      actual: [
        count(text, needle, { backend }),
        findAll(text, needle.toUpperCase(), { backend, ignoreCase: true })[0],
        lastIndexOf(text, needle, { backend }),
      ],
      expected: [text.split(needle).length - 1, text.indexOf(needle), text.lastIndexOf(needle)],
    })))));`;
  const results = runModule(source);
  expect(results).toHaveLength(21);
  for (const { needle, backend, actual, expected } of results)
    expect(actual, `${needle} on ${backend}`).toEqual(expected);
});

test('importing any entry on a server touches neither Wasm nor the globals', () => {
  const source = `
    const before = Object.keys(globalThis).length;
    let touched = 0;
    await import('node:worker_threads');
    globalThis.WebAssembly = new Proxy(WebAssembly, { get: (target, name) => ++touched && target[name] });
    Object.freeze(Object);
    for (const entry of ['', '/stream', '/streamsearch', '/node', '/dom', '/find-bar', '/textbook']) await import('kmp-wasm' + entry);
    console.log(JSON.stringify([touched, Object.keys(globalThis).length - before]));`;
  expect(runModule(source)).toEqual([0, 0]);
});

test('Wasm runs where the built-in objects are frozen', () => {
  const source = `
    import { backend, compileSet } from 'kmp-wasm';
    Object.freeze(Object);
    console.log(JSON.stringify([backend(), compileSet(['a', 'b'], { backend: 'wasm' }).count('abc')]));`;
  expect(runModule(source)).toEqual(['wasm', 2]);
});

test('memory that was slow to be refused is not asked for again at once', () => {
  const source = `
    import { allocate, backend } from 'kmp-wasm';
    backend();
    let attempts = 0;
    Date.now = () => attempts * 600;
    WebAssembly.Memory = function () { attempts++; throw new RangeError('refused'); };
    const lengths = Array.from({ length: 50 }, () => allocate(100).length);
    console.log(JSON.stringify([[...new Set(lengths)], attempts]));`;
  expect(runModule(source)).toEqual([[100], 1]);
});

test('many large needles that take turns are not loaded into the core again at each turn', () => {
  const source = `
    import { compile } from 'kmp-wasm';
    const scanners = Array.from({ length: 30 }, (_, index) => compile(new Uint8Array(50_000).fill(index)).scanner());
    let copied = 0;
    const { set } = Uint8Array.prototype;
    Uint8Array.prototype.set = function (source, at) { copied += source.length; set.call(this, source, at); };
    const copiedInTurn = () => {
      copied = 0;
      scanners.forEach((scanner, index) => scanner.push(Uint8Array.of(index)));
      return copied;
    };
    const byTurn = Array.from({ length: 10 }, copiedInTurn);
    console.log(JSON.stringify([byTurn[0] > 50_000, byTurn.at(-1) < 50_000]));`;
  expect(runModule(source)).toEqual([true, true]);
});

const SPLIT_AND_PAUSE = `
  const { compile } = await import('kmp-wasm');
  const { searchStream } = await import('kmp-wasm/stream');
  // The clock runs so fast that the search pauses at every chunk.
  let time = 0;
  Date.now = () => (time += 99);
  let found = 0;
  for await (const { length } of searchStream(['a', 'a', 'a'], 'a', { signal: new AbortController().signal })) found += length;
  console.log(JSON.stringify([compile(',').split('a,'.repeat(2e5)).length, found]));`;

test.each([
  [
    "Next.js's edge runtime, whose stubs throw",
    `const stub = function () { throw new Error('not supported in the Edge Runtime'); };
     globalThis.MessageChannel = process.getBuiltinModule = stub;`,
  ],
  [
    'workerd, whose heap has a limit of 0',
    "process.getBuiltinModule('node:v8').getHeapStatistics = () => ({ used_heap_size: 0, heap_size_limit: 0 });",
  ],
])('split and streams work on a host like %s', (_, setup) => {
  expect(runModule(setup + SPLIT_AND_PAUSE)).toEqual([200_001, 3]);
});

test('on a host like React Native, strings and scanners work, and what cannot be decoded says why', () => {
  const source = `
    const bytes = Uint8Array.of(97, 10);
    const controller = new AbortController();
    for (const name of ['throwIfAborted', 'reason']) delete AbortSignal.prototype[name];
    for (const name of ['Buffer', 'TextDecoder', 'TextEncoder', 'WebAssembly', 'MessageChannel', 'FinalizationRegistry', 'WeakRef'])
      delete globalThis[name];
    const { compile, compileSet, count, createFolding } = await import('kmp-wasm');
    const { searchLines, searchStream } = await import('kmp-wasm/stream');
    const outcomeOf = (call) => (async () => call())().catch(({ name, code, message }) => [code ?? name, message]);
    const folding = createFolding();
    const found = searchStream(['a c', 'at', 'cat'], 'cat', { signal: controller.signal });
    console.log(JSON.stringify([
      count('Ёж ёж '.repeat(9000), 'ЁЖ', { ignoreCase: true }),
      compileSet(['cafe', 'x'], { folding, wholeWord: true }).replaceAll('a Café', '*'),
      folding.apply('Ёж'),
      compile('a').scanner().push(bytes).length,
      (await searchLines(['b\\na'], 'a').next()).value[0].number,
      (await found.next()).value[0],
      await outcomeOf(() => (controller.abort(), found.next())),
      await outcomeOf(() => [...compile('a').lines(bytes)]),
      await outcomeOf(() => searchStream({ size: 1, slice() {} }, 'a')),
    ]));`;
  expect(runModule(source)).toEqual([
    18_000,
    'a *',
    'еж',
    1,
    2,
    2,
    ['AbortError', 'the search was aborted'],
    ['ERR_KMP_UNSUPPORTED', expect.stringContaining('for lack of a TextDecoder')],
    ['ERR_KMP_UNSUPPORTED', expect.stringContaining('has no stream()')],
  ]);
});

test('each part of the core is compiled only when it is first needed', () => {
  const source = `
    let compiled = 0;
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, args) => (compiled++, new Module(...args)) });
    const { compileSet, count, createFolding, indexOf } = await import('kmp-wasm');
    const searches = [
      () => indexOf('a cat', 'cat'),
      () => count(Buffer.from('a cat'), 'cat'),
      () => compileSet(['cat', 'dog']).count('a cat'),
      () => count('a Cát', 'cat', { folding: createFolding() }),
    ];
    console.log(JSON.stringify(searches.map((search) => [search(), compiled])));`;
  expect(runModule(source)).toEqual([
    [2, 0],
    [1, 1],
    [1, 2],
    [1, 3],
  ]);
});

test.each([
  ['by itself', ''],
  ['given core.wasm', "new Module(readFileSync('dist/core.wasm'))"],
])('one call of init, %s, serves every feature where compiling at the call is forbidden', (_, given) => {
  const source = `
    import { readFileSync } from 'node:fs';
    import { compile, compileSet, createFolding, init } from 'kmp-wasm';
    const { Module } = WebAssembly;
    WebAssembly.Module = new Proxy(Module, { construct() { throw new Error('refused'); } });
    await init(${given});
    const options = { backend: 'wasm', wholeWord: true };
    const folded = { ...options, folding: createFolding() };
    const patterns = [compile('ёж', options), compileSet(['ёж', 'b'], options), compileSet(['еж', 'b'], folded)];
    console.log(JSON.stringify(patterns.map((pattern) => pattern.count('ёж ёжик') + ' ' + pattern.replacer('*').push('ёж ёжик, '))));`;
  expect(runModule(source)).toEqual(Array(3).fill(expect.stringMatching(/^1 \* ёжик/)));
});
