// Runs a module of bench/in-page/ in a browser.
import { join } from 'node:path';
import { launch } from '../test/support/browsers.js';
import { bundle, serve } from '../test/support/server.js';
import { baseline, current } from './builds.js';
import { againstBaseline } from './measure.js';

export const BROWSER_NAMES = { chromium: 'Chromium', firefox: 'Firefox', webkit: 'WebKit' };

/** Cross-origin isolation gives the page a finer clock. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const WITHOUT_WASM = { 'content-security-policy': "script-src 'self'" };

/**
 * Calls `work` with a function that runs the module's export of a name on some text. That export is given `ours`, as in
 * builds.js; the text, from a TextDecoder; and the further arguments.
 */
export async function inBrowser(name, module, work, { forbidsWasm = false } = {}) {
  const entryOf = ({ folder }) => JSON.stringify(join(folder, 'dist/index.js'));
  const program = `
    import * as current from ${entryOf(current)};
    ${baseline ? `import * as baseline from ${entryOf(baseline)};` : 'const baseline = undefined;'}
    import * as jobs from './bench/in-page/${module}';
    import { againstBaseline } from './bench/measure.js';
    const ours = (prepare) => ({ current: prepare(current), baseline: baseline && prepare(baseline) });
    window.runJob = async (job, args) => {
      const text = new TextDecoder().decode(await (await fetch('/text')).arrayBuffer());
      return { result: await jobs[job](ours, text, ...args), comparisons: againstBaseline.splice(0) };
    };`;
  const define = { 'globalThis.process': JSON.stringify({ env: { BENCH_BASELINE: baseline?.folder ?? '' } }) };
  const bodies = {
    '/': '<script type="module" src="/script.js"></script>',
    '/script.js': await bundle(program, undefined, { define }),
  };
  const server = await serve((path) => [bodies[path], { ...ISOLATED, ...(forbidsWasm && WITHOUT_WASM) }]);
  const browser = await launch(name);
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    return await work(async (job, label, bytes, ...args) => {
      bodies['/text'] = bytes;
      const { result, comparisons } = await page.evaluate((...given) => window.runJob(...given), job, args);
      const where = BROWSER_NAMES[name] + (forbidsWasm ? ' without Wasm' : '');
      for (const each of comparisons) againstBaseline.push({ ...each, label: `${label}, ${each.label}`, name: where });
      return result;
    });
  } finally {
    await browser.close();
    server.close();
  }
}
