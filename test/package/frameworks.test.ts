// The manual's recipes for React and Vue, built from the packed package.

import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { examplesOf } from '../support/docs';
import { expectText, press, setUpBrowser } from '../support/page';
import { ROOT, run, setUpScratch } from '../support/scratch';
import { serve } from '../support/server';

const { folder, write } = setUpScratch();
const visit = setUpBrowser('chromium');
const runInstalled = (name, ...args) =>
  run(join(folder, 'node_modules/node24/bin/node'), [join('node_modules/.bin', name), ...args], { cwd: folder });
let server;

function typeErrorsIn(name, source) {
  write(name, source);
  write('one.json', JSON.stringify({ extends: './tsconfig.json', files: [name] }));
  return run('sh', ['-c', 'node_modules/.bin/vue-tsc -p one.json || true'], { cwd: folder });
}

beforeAll(async () => {
  cpSync(join(ROOT, 'test/package/frameworks'), folder, { recursive: true });
  const tarball = run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder]).split('\n').at(-1);
  run('npm', ['install', join(folder, tarball)], { cwd: folder });
  write('find.tsx', examplesOf('tsx')[0][1]);
  write('Find.vue', examplesOf('vue')[0][1]);
  runInstalled('vite', 'build');
  server = await serve((path) => {
    const file = join(folder, 'dist', path === '/' ? 'index.html' : path);
    return existsSync(file) ? [readFileSync(file)] : [];
  });
});
afterAll(() => server?.close());

test('the recipes type-check', () => {
  expect(runInstalled('vue-tsc')).toBe('');
});

test.each([
  ['wrong.tsx', "import 'kmp-wasm/find-bar'; export default <kmp-find-bar value={1} />;", 'number'],
  ['wrong.tsx', "import 'kmp-wasm/find-bar'; export default <kmp-find-bar onChange={() => {}} />;", 'onChange'],
  [
    'Wrong.vue',
    '<script setup lang="ts">import "kmp-wasm/find-bar";</script><template><kmp-find-bar :value="1" /></template>',
    'number',
  ],
])('%s is refused: %s', (name, source, cause) => {
  expect(typeErrorsIn(name, source)).toContain(cause);
});

test('a program may keep its own declaration of the tag', () => {
  const source = `
    import 'kmp-wasm/find-bar';
    declare module 'react' {
      namespace JSX {
        interface IntrinsicElements {
          'kmp-find-bar': DetailedHTMLProps<HTMLAttributes<HTMLElement>, HTMLElement> & { hotkey?: ''; for?: string };
        }
      }
    }
    export default <kmp-find-bar hotkey="" />;`;
  expect(typeErrorsIn('own.tsx', source)).toBe('');
});

test.each(['React', 'Vue'])('%s hears of changes and of closing, and can turn the hotkey off', async (framework) => {
  const page = await visit(`${server.url}/?${framework}&enabled`);
  await page.waitForSelector('output');
  await press(page, 'Control+f');
  await page.keyboard.type('owl');
  await expectText(page, 'output').toBe('2 found');
  await press(page, 'Escape');
  await expectText(page, 'output').toBe('closed');

  await page.goto(`${server.url}/?${framework}`);
  await page.waitForSelector('output');
  await press(page, 'Control+f');
  expect(await page.$eval('kmp-find-bar', (bar) => [bar.hotkey, bar.matches(':focus')])).toEqual([false, false]);
});
