// A warning comes once in the life of a process, so each of these runs in a new one.

import { expect, test } from 'vitest';
import { runModule } from './support/scratch';

/** What the statements return, and the warnings that they print. */
function outcomeOf(statements) {
  return runModule(`
    import { createRequire } from 'node:module';
    import { allocate, compile, compileSet, count, indexOf } from 'kmp-wasm';
    import * as node from 'kmp-wasm/node';
    import * as stream from 'kmp-wasm/stream';
    const warnings = [];
    console.warn = (message) => warnings.push(message.replace('kmp-wasm: ', ''));
    const result = await (async () => { ${statements} })();
    console.log(JSON.stringify({ result, warnings }));`);
}

test('an option in the wrong call is named with its place, and the result is what it was', () => {
  expect(
    outcomeOf(`return compileSet(['abc123', '123xyz'], { overlapping: true }).replaceAll('abc123xyz', '***')`),
  ).toEqual({
    result: '***xyz',
    warnings: [
      'compileSet ignores the option overlapping; give it to each search, such as count, replaceAll or replacer',
    ],
  });
});

test('a near miss is named with what to write, and where', () => {
  const { warnings } = outcomeOf(`
    count('a', 'a', { wholeWords: true, ignorecase: true, caseInsensitive: true, caseSensitive: false, max_matches: 1 });
    compile('a').count('a', { wholeWords: true });`);
  expect(warnings).toEqual([
    'count ignores the option wholeWords; write wholeWord instead',
    'count ignores the option ignorecase; write ignoreCase instead',
    'count ignores the option caseInsensitive; write ignoreCase instead',
    'count ignores the option caseSensitive; write ignoreCase instead, which means the opposite',
    'count ignores the option max_matches; write limit instead',
    expect.stringMatching(
      /^matcher.count ignores the option wholeWords; write wholeWord instead, and give it to compile /,
    ),
  ]);
});

test('every function warns, once for each name, whichever build is called', () => {
  const { warnings } = outcomeOf(`
    const bytes = new Uint8Array(1);
    for (const library of [await import('kmp-wasm'), createRequire(process.cwd() + '/')('kmp-wasm')]) {
      const options = { signal: new AbortController().signal };
      for (const name of ['indexOf', 'lastIndexOf', 'includes', 'count', 'findAll']) library[name]('a', 'a', options);
      const [matcher, set] = [library.compile('a', options), library.compileSet(['a'], options)];
      for (const name of ['indexOf', 'lastIndexOf', 'includes', 'count', 'findAll', 'matches', 'split', 'lines']) matcher[name]('a', options);
      for (const name of ['includes', 'countEach']) set[name]('a', options);
      set.replaceAll('a', 'b', options), set.replacer('b', options), set.scanner(options), library.allocate(1, options);
      for (const name of ['searchStream', 'searchLines']) stream[name](['a'], 'a', { shared: true });
      for (const name of ['countFile', 'searchFile', 'searchFileLines']) await node[name]('package.json', 'a', { shared: true });
      for (const name of ['countParallel', 'searchParallel']) await node[name](bytes, 'a', { shared: true });
      stream.replaceStream('a', 'b', { start: 1 }), stream.splitStream('a', { overlapping: true });
      node.createReplaceStream('a', 'b', { align: 2 }), node.createSplitStream('a', { end: 1 });
    }`);
  const calls = warnings.map((warning) => warning.split(' ')[0]);
  expect([calls.length, new Set(calls).size]).toEqual([32, 32]);
});

test("what a call uses, what is undefined, and a program's own options get none", () => {
  const { warnings } = outcomeOf(`
    const own = { name: 'mine', verbose: true, context: 3, overlapping: undefined, constructor: 1 };
    compile('a', { ...own, ignoreCase: true }).count('a', { ...own, ignoreCase: true, limit: 1 });
    indexOf('a', 'a', 0), [1].map(allocate);
    node.createReplaceStream('a', 'b', { ...own, overlapping: true, limit: 1, wholeWord: true });
    await node.countFile('package.json', 'a', { threads: 1, start: 1, ignoreCase: true, onProgress() {} });`);
  expect(warnings).toEqual([]);
});

test("a program's own limit does not break a stream that used to ignore it", () => {
  const { result, warnings } = outcomeOf(
    `return (await node.createReplaceStream('a', 'b', { limit: '1mb' }).end('aa').toArray()).join('')`,
  );
  expect([result, warnings]).toEqual([
    'bb',
    ['createReplaceStream ignores the option limit; it must be a number of matches'],
  ]);
});

test('what other libraries call folding points to createFolding, and a value that is not ours is ignored', () => {
  const { result, warnings } = outcomeOf(`
    return ['ignoreAccents', 'ignoreDiacritics', 'normalize', 'fold', 'matchDiacritics', 'folding'].map((name) => count('é', 'e', { [name]: true }));`);
  expect(result).toEqual([0, 0, 0, 0, 0, 0]);
  expect(warnings).toEqual(Array(6).fill(expect.stringContaining('createFolding()')));
});

test('what grep-like tools call the options of lines is named, and so is text that is sought in packed bytes', () => {
  const { result, warnings } = outcomeOf(`
    const { writeFileSync, mkdtempSync, rmSync } = await import('node:fs');
    const folder = mkdtempSync((await import('node:os')).tmpdir() + '/kmp-');
    const path = folder + '/a.gz';
    writeFileSync(path, (await import('node:zlib')).gzipSync('a'.repeat(99)));
    await node.countFile(path, Buffer.from('aaa'));
    await node.searchFileLines(path, 'aaa', { context: 3, reverse: true, follow: true, decompress: true, invert: 'no' }).next();
    const counts = [await node.countFile(path, 'aaa'), await node.countFile(path, 'aaa', { gunzip: true })];
    rmSync(folder, { recursive: true });
    return counts;`);
  expect(result).toEqual([0, 33]);
  expect(warnings).toEqual(
    [
      'linesBefore and linesAfter',
      'write fromEnd',
      '@logdna/tail-file',
      'write gunzip',
      'must be a boolean',
      'give gunzip: true',
    ].map((advice) => expect.stringContaining(advice)),
  );
});

test('text that is sought in a gzip Blob gets the warning, and so does a lineFilter that is no function', () => {
  const { result, warnings } = outcomeOf(`
    const { searchLines } = await import('kmp-wasm/stream');
    const blob = new Blob([(await import('node:zlib')).gzipSync('a'.repeat(99))]);
    const options = [{ gunzip: false }, { gunzip: true, lineFilter: /b/ }, {}, {}];
    const found = [];
    for (const each of options) found.push(!(await searchLines(blob, 'aaa', each).next()).done);
    return found;`);
  expect(result).toEqual([false, true, false, false]);
  expect(warnings).toEqual([
    expect.stringContaining('must be a function'),
    expect.stringContaining('give gunzip: true'),
  ]);
});

test('exceptions may be any iterable, and a bad one does not take the good ones with it', () => {
  const count = (exceptions) => `compileSet(['ass'], { exceptions: ${exceptions} }).count('class ass')`;
  expect(outcomeOf(`return [${count("new Set(['class'])")}, ${count("['class'].values()")}]`)).toEqual({
    result: [1, 1],
    warnings: [],
  });
  expect(outcomeOf(`return [${count("['class', undefined]")}, ${count("'class'")}]`)).toEqual({
    result: [1, 2],
    warnings: [
      expect.stringContaining('ignores exceptions[1]'),
      expect.stringContaining('must be an array of needles'),
    ],
  });
});

test('a skip that was meant for escape sequences, and a value of another type for a newer option, are named', () => {
  const { result, warnings } = outcomeOf(String.raw`
    const { createFolding } = await import('kmp-wasm');
    createFolding({ skip: /[\x1b\d]/ });
    const before = warnings.length;
    const folding = createFolding({ skip: /\x1b\[\d+m/, locale: ['es'], skipAnsi: 1 });
    return [before, count('año', 'n', { folding, atWordStart: 'yes', skipAnsi: true })];`);
  expect(result).toEqual([0, 1]);
  expect(warnings).toEqual([
    'createFolding ignores the option locale; it must be a string',
    'createFolding ignores the option skipAnsi; it must be a boolean',
    expect.stringMatching(/^createFolding ignores the option skip; .* use skipAnsi/),
    'count ignores the option atWordStart; it must be a boolean',
    'count ignores the option skipAnsi; give it to createFolding',
  ]);
});
