// The manual's recipes, with the real libraries.

import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examplesOf } from '../support/docs';
import { boxOnScreen, expectStatus, ORANGE, press, setUpBrowser, YELLOW } from '../support/page';
import { bundle, serve } from '../support/server';

const visit = setUpBrowser();

const PRELUDE = `
  import './test/support/in-page.js';
  const lineOf = (row) => 'line ' + row + (row % 1000 === 500 ? ' '.repeat(row === 1500 ? 300 : 1) + 'has an Owl in the middle' : ' has a lark');
  let lines = Array.from({ length: 50_000 }, (_, row) => lineOf(row));
  const box = document.querySelector('main');`;

// What an application has around each recipe. `append(line)` adds a row.
const APPLICATIONS = {
  'js tanstack': `
    import { mountLog } from './examples/log/virtual-log.js';
    const log = mountLog(box, lines);
    const list = makeSearchable(log.virtualizer, lines);
    window.append = (line) => {
      lines.push(line);
      log.refresh();
      list.changed(lines.length - 1);
    };`,
  'jsx react-window': `
    const root = createRoot(box);
    flushSync(() => root.render(<Log rows={lines} />));
    window.append = (line) => root.render(<Log rows={[...lines, line]} />);`,
  'js codemirror': `
    const view = new EditorView({
      doc: lines.join('\\n'),
      extensions: [searchableLines, EditorView.theme({ '&': { height: '100%' } })],
      parent: box,
    });
    window.append = (line) => view.dispatch({ changes: { from: view.state.doc.length, insert: '\\n' + line } });`,
};

const SHELL = `<!doctype html><style>main { height: 400px; width: 600px; overflow: auto; white-space: pre }</style>
  <kmp-find-bar hotkey></kmp-find-bar><h1>A log</h1><main></main><script type="module" src="/script.js"></script>`;

const expectShown = (page, row) =>
  page.evaluate(
    (start) =>
      until(() => {
        const [range] = painted('kmp-current');
        return range?.startContainer.data?.startsWith(start) && `${range}` === 'Owl' && isSeen(range);
      }),
    `line ${row} `,
  );

describe.each(Object.entries(APPLICATIONS))('%s', (kind, application) => {
  let server;
  beforeAll(async () => {
    const [[, recipe]] = examplesOf(kind);
    const script = await bundle(PRELUDE + recipe + application, undefined, {
      ignoreAnnotations: true,
      jsx: 'automatic',
    });
    server = await serve((path) => [path === '/script.js' ? script : SHELL]);
  });
  afterAll(() => server?.close());

  async function findOwls() {
    const page = await visit(server.url);
    await page.waitForFunction(() => window.append && document.querySelector('main').textContent.includes('line 3 '));
    await press(page, 'Control+f');
    await page.keyboard.type('owl');
    await expectStatus(page, '1 of 50');
    await expectShown(page, 500);
    return page;
  }

  test('every row is counted, and each match is shown, sideways too', async () => {
    const page = await findOwls();
    await press(page, 'Enter');
    await expectShown(page, 1500);
    await page.evaluate(() => nextFrames(20));
    expect(await boxOnScreen(page, ORANGE)).not.toBeNull();
    for (let step = 0; step < 4; step++) await press(page, 'Shift+Enter');
    await expectStatus(page, '48 of 50');
    await expectShown(page, 47_500);
    await page.evaluate(() => append('one more owl'));
    await expectStatus(page, '48 of 51');
  });

  test('rows that the reader scrolls to are painted, and the current match stays', async () => {
    const page = await findOwls();
    await page.evaluate(async () => {
      await nextFrames(20);
      const scroller = [$('main'), ...$('main').querySelectorAll('*')].find(
        (each) => each.scrollHeight > each.clientHeight + 9999,
      );
      scroller.scrollTop = (scroller.scrollHeight * 30_495) / 50_000;
      await until(() => painted().some((range) => range.startContainer.data?.startsWith('line 30500 ')));
    });
    expect(await page.evaluate(() => [painted().map(String), painted('kmp-current').length])).toEqual([['Owl'], 0]);
    expect(await boxOnScreen(page, YELLOW)).not.toBeNull();
    await expectStatus(page, '1 of 50');
  });
});
