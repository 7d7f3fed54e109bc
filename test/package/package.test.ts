import { cpSync, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { launch } from '../support/browsers';
import { examplesOf, PAGES } from '../support/docs';
import { ROOT, run, setUpScratch } from '../support/scratch';
import { bundle, serve } from '../support/server';
import consumer from './consumer/package.json';

const { folder, write } = setUpScratch();
const answers = (backend) => `${backend} 30000 60000 30000 659987 90000 30000 60001`;
const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
const inConsumer = (program, ...args) => run(program, args, { cwd: folder, env });
const installed = (name) => join(folder, 'node_modules/.bin', name);
const NODES = {
  'this Node': process.execPath,
  'Node 22': join(folder, 'node_modules/node22/bin/node'),
  'Node 24': join(folder, 'node_modules/node24/bin/node'),
};
const STREAMED = '1 1 3000000 3000000';
const withPipe = (...command) => inConsumer('sh', '-c', 'echo cat | "$@" pipe.js', 'sh', ...command);
let tarball;

beforeAll(() => {
  cpSync(join(ROOT, 'test/package/consumer'), folder, { recursive: true });
  tarball = join(
    folder,
    run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder]).split('\n').at(-1),
  );
  inConsumer('npm', 'install', tarball);
  write('large.txt', 'a cat, '.repeat(3e6));
});

describe.each(Object.entries(NODES))('%s', (name, node) => {
  test('ESM and CommonJS', () => {
    expect(inConsumer(node, '--version')).toContain(`v${name.match(/\d+/) ?? ''}`);
    expect(inConsumer(node, 'server.js')).toBe(`${answers('wasm')} 3000000 3000000`);
    expect(inConsumer(node, 'server.cjs')).toBe('wasm 2 1 3000000');
  });

  test('files, pipes and streams', () => {
    expect(withPipe(node)).toBe(STREAMED);
  });

  test('the command', () => {
    expect(inConsumer(node, installed('kmp-wasm'), '-c', '--encoding', 'gbk', 'a cat, a', 'large.txt')).toBe('1500000');
  });
});

test.each([['bun'], ['deno', 'run', '--allow-read', '--allow-sys', '--allow-env']])('%s', (name, ...args) => {
  expect(inConsumer(installed(name), ...args, 'server.js')).toBe(`${answers('wasm')} 3000000 3000000`);
  // Deno lets a program open /dev/stdin only if it may do everything.
  expect(withPipe(installed(name), ...(name === 'deno' ? ['run', '--allow-all'] : []))).toBe(STREAMED);
});

test.runIf(process.platform === 'linux')(
  "Bun's files are read whatever size they report, and a missing one is an error",
  () => {
    const program = `
    import { searchLines, searchStream } from 'kmp-wasm/stream';
    const outcomeOf = (search) => search.next().then(({ done }) => !done, ({ code }) => code);
    for (const path of ['/proc/meminfo', 'missing.log']) {
      const searches = [{}, { start: 1 }, { fromEnd: true }].map((options) => searchLines(Bun.file(path), 'MemFree', options));
      console.log((await Promise.all([...searches, searchStream(Bun.file(path), 'MemFree')].map(outcomeOf))).join());
    }`;
    expect(inConsumer(installed('bun'), write('files.js', program))).toBe(
      'true,true,true,true\nENOENT,ENOENT,ENOENT,ENOENT',
    );
  },
);

test('jest with jsdom', () => {
  const report = inConsumer(installed('jest'), '--json', '--testMatch', '**/*.check.cjs', '--transform', '{}');
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 3, success: true });
});

test("the manual's recipe puts the streamsearch class under busboy", () => {
  const [[, recipe]] = examplesOf('bash busboy');
  const cwd = join(folder, 'uploads');
  mkdirSync(cwd);
  write('uploads/package.json', '{}');
  run('npm', ['install', 'busboy@1', tarball], { cwd });
  run('bash', ['-ec', recipe], { cwd });
  const isReplaced = `
    require(require.resolve('streamsearch', { paths: [require.resolve('busboy')] })) === require('kmp-wasm/streamsearch')`;
  expect(run(process.execPath, ['-p', isReplaced], { cwd, env })).toBe('true');
  run('npm', ['ci'], { cwd });
  expect(run(process.execPath, ['-p', isReplaced], { cwd, env })).toBe('true');
});

/** A later date turns on more of Node's modules, many of them as stubs. workerd's version is the newest date that it knows. */
const WORKERD_DATES = ['2025-01-01', consumer.dependencies.workerd.replace(/1\.(\d{4})(\d\d)(\d\d).*/, '$1-$2-$3')];

test.each(WORKERD_DATES)(
  'workerd at %s falls back, until init is given the exported module as the manual shows',
  async (date) => {
    const [[, example]] = examplesOf('js workerd');
    write('example.js', example);
    const program = `
    import { probe } from './probe.js';
    export default {
      async test() {
        const before = await probe();
        const { default: example } = await import('./example.js');
        const response = await example.fetch(new Request('http://localhost/', { method: 'POST', body: 'a cat, a cat' }));
        console.log('ANSWER', [before, await response.text(), await probe()].join('; '));
      },
    };`;
    const bundled = await bundle(program, folder, { external: ['kmp-wasm/core.wasm'] });
    write('bundled.js', bundled);
    cpSync(inConsumer(process.execPath, '-p', "require.resolve('kmp-wasm/core.wasm')"), join(folder, 'core.wasm'));
    write(
      'config.capnp',
      `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "bundled.js", esModule = embed "bundled.js"), (name = "kmp-wasm/core.wasm", wasm = embed "core.wasm")],
      compatibilityDate = "${date}",
    ))]);`,
    );
    expect(inConsumer('sh', '-c', `${installed('workerd')} test config.capnp 2>&1`)).toContain(
      `ANSWER ${answers('js')}; wasm 2; ${answers('wasm')}`,
    );
  },
);

async function buildWithEsbuild() {
  mkdirSync(join(folder, 'by-esbuild'), { recursive: true });
  cpSync(join(folder, 'index.html'), join(folder, 'by-esbuild/index.html'));
  for (const name of ['page.js', 'worker.js'])
    write(`by-esbuild/${name}`, await bundle(`import './${name}'`, folder, { minify: true }));
  return 'by-esbuild';
}

function buildWithVite() {
  inConsumer(NODES['Node 24'], installed('vite'), 'build', '--outDir', 'by-vite');
  return 'by-vite';
}

test.each([
  ['chromium', 'esbuild', buildWithEsbuild],
  ['chromium', 'Vite', buildWithVite],
  ['firefox', 'esbuild', buildWithEsbuild],
])('%s, on the page and in a worker, bundled by %s', { timeout: 140_000 }, async (name, _bundler, build) => {
  const site = join(folder, await build());
  let report;
  const result = new Promise((resolve) => {
    report = resolve;
  });
  const server = await serve(async (path, request) => {
    if (path === '/result') report(await json(request));
    const file = join(site, path === '/' ? 'index.html' : path);
    return existsSync(file) ? [readFileSync(file)] : [];
  });
  const browser = await launch(name);
  try {
    await (await browser.newPage()).goto(server.url);
    expect(await result).toEqual([answers('wasm'), answers('wasm'), 2, 'rgb(255, 229, 92)', true]);
  } finally {
    await browser.close();
    server.close();
  }
});

// In bytes, minified and gzipped. No feature may add to them unnoticed.
test.each([
  ["export { indexOf } from 'kmp-wasm'", 28_000],
  ["export { compileSet } from 'kmp-wasm'", 55_500],
  ["export { nextTable } from 'kmp-wasm/textbook'", 13_000],
  ["import 'kmp-wasm/find-bar'", 93_000],
])('%s adds at most %i bytes to a bundle', async (program, most) => {
  expect(gzipSync(await bundle(program, folder, { minify: true })).length).toBeLessThanOrEqual(most);
});

test.each([
  ['indexOf, init', 1, false],
  ['indexOf, init, createFolding', 2, false],
  ['compileSet, init', 2, true],
])('%s bring %i parts of the core, and the code of sets only if they have one', async (names, parts, hasSets) => {
  const bundled = await bundle(`export { ${names} } from 'kmp-wasm'`, folder, { minify: true });
  // Every Wasm binary begins so. The copier of strings is far shorter than a part.
  expect(bundled.match(/0061736d[\da-f]{1000}/g)).toHaveLength(parts);
  expect(['scanFilter', 'sortWhole', 'knownUpTo=0', 'longestUsable'].map((word) => bundled.includes(word))).toEqual(
    Array(4).fill(hasSets),
  );
});

test.each([
  ['compileSet', false],
  ['createFolding', true],
])('only createFolding brings the code of folding: %s', async (name, isThere) => {
  const bundled = await bundle(`export { ${name} } from 'kmp-wasm'`, folder, { minify: true });
  expect(['NFKD', 'Extended_Pictographic', 'foldText', 'leaveWindow'].map((word) => bundled.includes(word))).toEqual(
    Array(4).fill(isThere),
  );
});

test('a bundle is all ASCII, so that it also works as a classic script in a page that is not UTF-8', async () => {
  const bundled = await bundle("export * from 'kmp-wasm'; export * from 'kmp-wasm/find-bar'", folder, { minify: true });
  expect(bundled.match(/\P{ASCII}/gu)).toBe(null);
});

// This size is no target. It only guards against something large getting in by accident.
test('the tarball is under 2 MB, with source maps and every page that the manual links to', () => {
  const packed = join(folder, 'node_modules/kmp-wasm');
  const targets = PAGES.flatMap((page) =>
    [...readFileSync(join(packed, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) =>
      join(dirname(page), link),
    ),
  );
  expect(targets).toContain('docs/search.md');
  expect(existsSync(join(packed, 'docs/results'))).toBe(false);
  expect([...targets, 'dist/library.js.map'].filter((target) => !existsSync(join(packed, target)))).toEqual([]);
  expect(statSync(tarball).size).toBeLessThan(2_000_000);
});

test.each([
  ['without the DOM library', { lib: ['es2022'], types: ['node'] }, ['types-everywhere.ts']],
  ["without Node's types", { lib: ['es2022', 'dom'], types: [] }, ['types-everywhere.ts', 'types-dom.ts']],
  ['with neither', { lib: ['es2022'], types: [] }, ['types-bare.ts']],
  ['with both', { lib: ['es2022', 'dom'], types: ['node'] }, ['types-everywhere.ts', 'types-dom.ts']],
])('the types compile %s', (_, options, files) => {
  write(
    'tsconfig.json',
    JSON.stringify({ files, compilerOptions: { ...options, strict: true, module: 'nodenext', noEmit: true } }),
  );
  expect(inConsumer(installed('tsc'))).toBe('');
});

test('publint and arethetypeswrong pass', () => {
  expect(run('npx', ['publint', 'run', '--strict', tarball], { env })).toContain('All good');
  expect(run('npx', ['attw', tarball, '--exclude-entrypoints', 'core.wasm'], { env })).toContain('No problems found');
});

test('installs from a git URL', () => {
  mkdirSync(join(folder, 'from-git'));
  write('from-git/package.json', '{}');
  const cwd = join(folder, 'from-git');
  run('npm', ['install', `git+${pathToFileURL(ROOT)}`], { cwd });
  expect(run(join(cwd, 'node_modules/.bin/kmp-wasm'), ['-c', 'cat', '../large.txt'], { cwd })).toBe('3000000');
});
