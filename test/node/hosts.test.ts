// Files and pipes where the process is short of something, or is not on its main thread.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, runModule, setUpScratch } from '../support/scratch';

const { folder, write } = setUpScratch();
const isLinux = process.platform === 'linux';

test.runIf(isLinux)(
  "a worker that has read a pipe closes none of the main thread's descriptors when it is terminated",
  () => {
    const pipe = join(folder, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const inWorker = `
    const { parentPort } = require('node:worker_threads');
    require('kmp-wasm/node').countFile(${JSON.stringify(pipe)}, 'cat').then((count) => parentPort.postMessage(count));
    setInterval(() => {}, 1000);`;
    const source = `
    import { once } from 'node:events';
    import { fstatSync, openSync, promises } from 'node:fs';
    import { Worker } from 'node:worker_threads';
    const worker = new Worker(${JSON.stringify(inWorker)}, { eval: true, execArgv: [] });
    const [[count]] = await Promise.all([once(worker, 'message'), promises.writeFile(${JSON.stringify(pipe)}, 'cat')]);
    const descriptors = Array.from({ length: 20 }, () => openSync('package.json'));
    await worker.terminate();
    console.log(JSON.stringify([count, descriptors.every((fd) => fstatSync(fd).isFile())]));`;
    expect(runModule(source)).toEqual([1, true]);
  },
);

test('where workers are forbidden, the calling thread does the search', () => {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const source = `
    import { countFile } from 'kmp-wasm/node';
    console.log(await countFile(${JSON.stringify(write('large', 'a cat, '.repeat(3e6)))}, 'cat', { threads: 4 }));`;
  expect(runModule(source, [flag, '--allow-fs-read=*'])).toBe(3e6);
});

test.runIf(isLinux)('with little address space, a large file is still counted', () => {
  const path = write('zeros', '');
  execFileSync('truncate', ['-s', '600M', path]);
  const source = `require('kmp-wasm/node').countFile(${JSON.stringify(path)}, '\\0\\0\\0').then(console.log)`;
  expect(run('bash', ['-c', 'ulimit -v 2000000; exec "$0" -e "$1"', process.execPath, source])).toBe('209715200');
});

test.runIf(isLinux)('so it is where /proc cannot be read to find that out', () => {
  const path = write('cats', 'a cat, '.repeat(6e6));
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const flags = `${flag} --allow-worker --allow-fs-read="$PWD/*" --allow-fs-read="$2"`;
  const source = `
    let started = 0;
    process.on('worker', () => started++);
    require('./dist/node.cjs').countFile(process.argv[1], 'cat', { threads: 2 }).then((count) => console.log(count + ' ' + started));`;
  const outcomeUnder = (limit) =>
    run('bash', ['-c', `ulimit -v ${limit}; exec "$0" ${flags} -e "$1" "$2"`, process.execPath, source, path]);
  expect([outcomeUnder(1_500_000), outcomeUnder('unlimited')]).toEqual(['6000000 0', '6000000 1']);
});

test('files, workers and streams work on a Node without process.getBuiltinModule', () => {
  const source = `
    delete process.getBuiltinModule;
    const { countFile, createSplitStream } = await import('kmp-wasm/node');
    const count = await countFile(${JSON.stringify(write('old-node', 'a cat, '.repeat(2e6)))}, 'cat', { threads: 2 });
    console.log(JSON.stringify([count, (await createSplitStream(',').end('a,b').toArray()).map(String)]));`;
  expect(runModule(source)).toEqual([2e6, ['a', 'b']]);
});

test('counting in a small file loads no module for streams or workers', () => {
  const source = `
    const { getBuiltinModule } = process;
    const loaded = new Set();
    process.getBuiltinModule = (name) => (loaded.add(name), getBuiltinModule(name));
    const { countFile } = await import('kmp-wasm/node');
    await countFile(${JSON.stringify(write('small', 'a cat'))}, 'cat');
    console.log(JSON.stringify([...loaded].sort()));`;
  expect(runModule(source)).toEqual(['node:buffer', 'node:fs', 'node:timers', 'node:util']);
});
