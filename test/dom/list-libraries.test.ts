// The manual's recipes, with the real libraries.

import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examplesOf } from '../support/docs';
import { boxOnScreen, expectStatus, fill, ORANGE, part, press, setUpBrowser, YELLOW } from '../support/page';
import { bundle, serve } from '../support/server';

const visit = setUpBrowser();

const PRELUDE = `
  import './test/support/in-page.js';
  const lineOf = (row) => 'line ' + row + (row % 1000 === 500 ? ' '.repeat(row === 1500 ? 300 : 1) + 'has an Owl in the middle' : ' has a lark');
  let lines = Array.from({ length: 50_000 }, (_, row) => lineOf(row));
  const box = document.querySelector('main');`;

const TABLE = `
  // With ?uneven a row has one to eight lines, and one is taller than the box, with its match near the end.
  const linesIn = (row) => (!location.search || row < 200 ? 1 : row === 47_500 ? 60 : 1 + (Math.imul(row, 0x9e3779b1) >>> 29));
  const items = lines.map((name, id) => ({ id, name: name.replace('has', '\\n'.repeat(linesIn(id) - 1) + 'has'), price: 70_000 + id }));
  const root = createRoot(box);
  flushSync(() => root.render(<Table items={items} />));
  window.append = (name) => root.render(<Table items={[...items, { id: -1, name, price: 999_999 }]} />);`;
const [[, HOOK]] = examplesOf('jsx hook');

/** A recipe and the hook, as one module. */
const tableOf = (kind) => HOOK + examplesOf(kind)[0][1].replace(/^import .*use-searchable.*/m, '') + TABLE;
const forWindow = (recipe) =>
  recipe
    .replaceAll('useVirtualizer', 'useWindowVirtualizer')
    .replace('getScrollElement: () => box,', '')
    .replace('scrollMargin: 30', 'scrollMargin: body?.offsetTop ?? 0')
    .replace("style={{ height: 400, overflow: 'auto' }}", '');

// Each recipe with what an application has around it. `append(line)` adds a row.
const APPLICATIONS = {
  TanStack: tableOf('jsx tanstack'),
  'TanStack in the window': `${forWindow(tableOf('jsx tanstack'))}; box.style.cssText = 'height: auto; overflow: visible';`,
  'react-window': tableOf('jsx react-window'),
  'react-window with known heights': tableOf('jsx react-window').replace(
    /useDynamicRowHeight\(.*/,
    'useMemo(() => (row) => 20 * linesIn(rows[row].id), [rows]);',
  ),
  CodeMirror: `${examplesOf('js codemirror')[0][1]}
    const view = new EditorView({
      doc: lines.join('\\n'),
      extensions: [searchableLines, EditorView.theme({ '&': { height: '100%' } })],
      parent: box,
    });
    window.append = (line) => view.dispatch({ changes: { from: view.state.doc.length, insert: '\\n' + line } });`,
};

const SHELL = `<!doctype html><style>main { height: 400px; width: 600px; overflow: auto; white-space: pre; line-height: 20px }</style>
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
    const script = await bundle(PRELUDE + application, undefined, {
      ignoreAnnotations: true,
      jsx: 'automatic',
    });
    server = await serve((path) => [path === '/script.js' ? script : SHELL]);
  });
  afterAll(() => server?.close());

  async function findOwls(query = '') {
    const page = await visit(`${server.url}/${query}`);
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

  test.runIf(kind !== 'CodeMirror')(
    'headings and numbers are found, and a sort keeps the current match in view',
    async () => {
      const page = await findOwls();
      await page.evaluate(() => nextFrames(20).then(() => $('[role=table] button').click()));
      await expectStatus(page, '50 of 50');
      await expectShown(page, 500);
      for (const query of ['price', '70500']) {
        await fill(page, part('field'), 'nothing');
        await expectStatus(page, 'No matches');
        await fill(page, part('field'), query);
        await expectStatus(page, '1 of 1');
        await page.evaluate((text) => until(() => `${painted('kmp-current')}`.toLowerCase() === text), query);
      }
    },
  );

  test.runIf(kind !== 'CodeMirror')(
    'with rows of varying height, each match comes into view and stays, also through sorts',
    async () => {
      const page = await findOwls('?uneven');
      const expectStays = async (row) => {
        await expectShown(page, row);
        await page.evaluate(() => nextFrames(15));
        await expectShown(page, row);
      };
      for (let row = 49_500; row > 40_000; row -= 1000) {
        await press(page, 'Shift+Enter');
        await expectStays(row);
      }
      for (const status of ['10 of 50', '41 of 50']) {
        await page.evaluate(() => $('[role=table] button').click());
        await expectStatus(page, status);
        await expectStays(40_500);
      }
    },
  );

  test('rows that the reader scrolls to are painted, and the current match stays', async () => {
    const page = await findOwls();
    await page.evaluate(async () => {
      await nextFrames(20);
      const scroller = [document.scrollingElement, $('main'), ...$('main').querySelectorAll('*')].find(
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
