import { expect, test } from 'vitest';
import { setUpBrowser } from '../support/page';
import { bundle, serve } from '../support/server';

const visit = setUpBrowser();

test('a page with 400 sets and allocations can still make a Wasm memory of its own', async () => {
  const script = await bundle(`
    import { allocate, compileSet } from './src/index';
    const wordsOf = (number) => Array.from({ length: number % 20 ? 1200 : 12_000 }, (_, index) => number + '-' + index + '.');
    window.sets = Array.from({ length: 400 }, (_, number) => compileSet(wordsOf(number), { backend: 'wasm' }));
    window.arrays = sets.map(() => allocate(1_100_000));
    const right = [...sets, ...sets].filter((set, turn) => set.count(' ' + (turn % 400) + '-7. ') === 1).length;
    window.own = Array.from({ length: 50 }, () => new WebAssembly.Memory({ initial: 1 }));
    window.outcome = [right, own.length];`);
  const server = await serve((path) => [
    path === '/' ? '<!doctype html><script type="module" src="/script.js"></script>' : script,
  ]);
  try {
    const page = await visit(server.url);
    await page.waitForFunction('window.outcome');
    expect(await page.evaluate('outcome')).toEqual([800, 50]);
  } finally {
    await server.close();
  }
});
