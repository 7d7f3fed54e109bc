import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { drawChart, withHeadlines } from '../bench/headlines';
import { summaryOf } from '../bench/results-page';
import { scripts } from '../package.json';
import { examplesOf, PAGES, withChecks } from './support/docs';
import { findProgram } from './support/programs';
import { COMMAND, ROOT, run, setUpScratch } from './support/scratch';

const { folder, write } = setUpScratch();
mkdirSync(join(folder, 'node_modules'));
symlinkSync(ROOT, join(folder, 'node_modules/kmp-wasm'), 'junction');
symlinkSync(join(ROOT, 'node_modules/@logdna'), join(folder, 'node_modules/@logdna'), 'junction');
symlinkSync(COMMAND, join(folder, 'kmp-wasm'));
const env = { ...process.env, PATH: folder + delimiter + process.env.PATH, PARALLEL_HOME: folder };

test('every kind of example is run: here, in the browser tests, or in the package tests', () => {
  expect(new Set(examplesOf().map(([, , kind]) => kind))).toEqual(
    new Set([
      'js',
      'console',
      'sh',
      'html',
      'html lazy',
      'js workerd',
      'bash busboy',
      'tsx',
      'vue',
      'jsx hook',
      'jsx tanstack',
      'html importmap',
      'jsx react-window',
      'js codemirror',
    ]),
  );
});

test.each(examplesOf('js'))('%s', (_, code) => {
  expect(withChecks(code)).toContain('same(');
  run(
    process.execPath,
    [write('example.mjs', `import { deepStrictEqual as same } from 'node:assert';\n${withChecks(code)}`)],
    { cwd: folder },
  );
});

test.for(examplesOf('console'))('%s', ([, session], { skip }) => {
  skip(session.includes('parallel ') && !findProgram(['parallel']), 'GNU parallel is not installed');
  const lines = session.trimEnd().split('\n');
  const isCommand = (line) => /^[$>] /.test(line);
  const script = lines.filter(isCommand).map((line) => line.slice(2));
  const printed = run('bash', ['-ec', script.join('\n')], { cwd: folder, env });
  expect(printed).toBe(lines.filter((line) => !isCommand(line)).join('\n'));
});

// Installing and testing cannot be run from inside a test. .ci/run and the package tests run them.
test.each(examplesOf('sh'))('%s', (_, code) => {
  for (const command of code
    .trim()
    .split('\n')
    .flatMap((line) => line.replace(/\s*#.*/, '').split(' && '))) {
    const [, script] = /^npm run ([\w:]+)/.exec(command) ?? [];
    if (script) expect(scripts).toHaveProperty([script]);
    else if (command.startsWith('node ')) expect(run('bash', ['-c', command])).not.toBe('');
    else
      expect(
        command === 'npm install kmp-wasm' ||
          command.includes('stringzilla') ||
          readFileSync(join(ROOT, '.ci/run'), 'utf8').includes(command),
        command,
      ).toBe(true);
  }
});

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test("the README's table and chart are those of the recorded results", () => {
  const page = read('docs/results/node-20.md');
  expect(read('README.md')).toBe(withHeadlines(read('README.md'), page));
  expect(read('docs/speed.svg')).toBe(drawChart(summaryOf(page)));
});

test('every link leads to a file, and to a heading if it names one', () => {
  const anchorsOf = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)# ]*)#?([^) ]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
