// How the matches in a list's rows are painted and stepped through.

import { describe, expect, test } from 'vitest';
import { boxOnScreen, expectStatus, ORANGE, paragraphs, press, setUpPages, YELLOW } from '../support/page';

const open = setUpPages('lists.js');

describe.each([
  ['data-index', true],
  ['an element callback', false],
])('with %s', (_, hasIndexes) => {
  test('recycled rows are painted before the next frame, and scrolling changes nothing else', async () => {
    const page = await open('<main></main>');
    const result = await page.evaluate(
      async (options) => {
        const list = mountList($('main'), owlRows(100_000), options);
        const finder = createFinder();
        await finder.find('owl');
        finder.next();
        await untilShown();
        await nextFrames(8);
        list.calls = { text: [], reveal: [], element: 0 };
        let changes = 0;
        finder.addEventListener('change', () => changes++);
        const seen = [];
        for (const row of [14, 70_095, 70_150, 99_899, 0]) {
          list.scrollToRow(row);
          list.render();
          await undefined;
          // Finding the rows through a callback may take more than one slice on a slow machine.
          if (!options.hasIndexes) await nextFrames();
          seen.push([list.painted(), list.painted('kmp-current').length]);
        }
        await sleep(100);
        const { text, reveal, element } = list.calls;
        return { seen, changes, text, reveal, asksFewRows: element < 5000, index: finder.index };
      },
      { hasIndexes },
    );
    expect(result).toEqual({
      seen: [
        [[], 0],
        [[[70_100, 'Owl']], 0],
        [[], 0],
        [[[99_900, 'Owl']], 0],
        [[[0, 'Owl']], 1],
      ],
      changes: 0,
      text: [],
      reveal: [],
      asksFewRows: true,
      index: 0,
    });
  });

  test('stepping starts from the rows in view, and a query that is typed on keeps its place', async () => {
    const page = await open('<h1>owl</h1><main></main><p>owl</p>');
    const rows = await page.evaluate(
      async (options) => {
        const list = mountList($('main'), owlRows(20_000), options);
        const stepFrom = async (row, move) => {
          list.scrollToRow(row);
          list.render();
          const finder = createFinder();
          await finder.find('owl');
          finder[move]();
          const match = finder.matchAt(finder.index);
          finder.destroy();
          return match.row ?? `page ${match.text}`;
        };
        const starts = [];
        for (const [row, move] of [
          [0, 'next'],
          [5000, 'next'],
          [5001, 'next'],
          [5001, 'previous'],
          [19_950, 'next'],
        ])
          starts.push(await stepFrom(row, move));
        const finder = createFinder();
        await finder.find('an o');
        finder.goTo(77);
        await finder.find('an ow');
        finder.next();
        return [...starts, finder.matchAt(finder.index).row];
      },
      { hasIndexes },
    );
    expect(rows).toEqual(['page owl', 5000, 5100, 5000, 'page owl', 7700]);
  });

  test('a match far to the side in a wide grid, in a closed details far down the page, is shown', async () => {
    const page = await open(`${paragraphs(99, 'fig')}<details><main></main></details>`);
    const result = await page.evaluate(
      async (options) => {
        const rows = Array.from({ length: 5000 }, (_, row) => [...Array(9).fill('lark'), row === 4321 ? 'an owl' : '']);
        const list = mountList($('main'), rows, options);
        const finder = createFinder();
        await finder.find('owl');
        const range = finder.next();
        const selectsList = range.startContainer.childNodes[range.startOffset] === list.box;
        await untilShown();
        return [selectsList, list.calls.reveal, list.painted('kmp-current'), `${finder.rangeAt(0)}`];
      },
      { hasIndexes },
    );
    expect(result).toEqual([true, [[4321, 9]], [[4321, 'owl']], 'owl']);
    expect(await boxOnScreen(page, ORANGE)).not.toBeNull();
  });
});

test('rows are found through a callback beside a frozen header, across a fold, and far from where their height suggests', async () => {
  const page = await open('<main style="height:400px;overflow:auto"></main>');
  const count = await page.evaluate(async () => {
    const rows = [0, 41_000, 41_001, 41_002, 41_500, 41_501];
    $('main').innerHTML = `<div style="height:80px"></div>${'<div style="height:40px">owl</div>'.repeat(rows.length)}`;
    const element = (row) => (rows.includes(row) ? $('main').children[1 + rows.indexOf(row)] : null);
    searchableList($('main'), { count: () => 50_000, text: () => 'owl', reveal() {}, element });
    await createFinder().find('owl');
    await until(() => painted().length === rows.length);
    return new Set(painted().map((range) => range.startContainer)).size;
  });
  expect(count).toBe(6);
});

test('when steps come faster than drawing the last one wins, though an earlier reveal ends later', async () => {
  const page = await open('<main></main>');
  const result = await page.evaluate(async () => {
    const delays = [300, 150];
    let pending = 0;
    const source = (own) => ({
      async reveal(row) {
        pending++;
        await sleep(delays.shift() ?? 10);
        own.scrollToRow(row);
        pending--;
      },
    });
    const list = mountList($('main'), owlRows(9000), { source });
    const finder = createFinder();
    await finder.find('owl');
    for (const index of [10, 20, 30]) finder.goTo(index);
    await sleep(350);
    await until(() => pending === 0);
    await nextFrames();
    await untilShown();
    return list.painted('kmp-current');
  });
  expect(result).toEqual([[3000, 'Owl']]);
});

test('a row that is first drawn as a placeholder is scrolled sideways once it has its text', async () => {
  const page = await open('<main></main>');
  const shown = await page.evaluate(async () => {
    let isLoaded = false;
    const draw = (element, text) => {
      element.innerHTML = `<div style="flex:none">${isLoaded ? text : 'loading'}</div>`;
    };
    // The match is clear of the list's edges, where WebKit's scrollbars lie over the text and would count as hiding it.
    const rows = Array(1000)
      .fill('lark')
      .with(900, `${'fig '.repeat(90)}owl and a fig`);
    const list = mountList($('main'), rows, { draw });
    const finder = createFinder();
    await finder.find('owl');
    finder.next();
    await until(() => list.drawn.has(900));
    await nextFrames(8);
    isLoaded = true;
    list.render();
    await untilShown();
    return list.painted('kmp-current');
  });
  expect(shown).toEqual([[900, 'owl']]);
});

// Each case has a row's text, what the row shows, and the query. A <u> is around each piece that must be painted.
const SHOWN_OTHERWISE = [
  ['a badge with the same word', 'the owl sleeps', '<b>owl</b> the <u>owl</u> sleeps', 'owl'],
  ['a line number', '7 of 17', '<div>7</div><div><u>7</u> of 1<u>7</u></div>', '7'],
  ['an ellipsis', 'owl one owl two and owl three', '<u>owl</u> one <u>owl</u> t…', 'owl'],
  ['an ellipsis in text that repeats', 'owl owl owl owl owl', '<u>owl</u> <u>owl</u> o…', 'owl'],
  ['an ellipsis at the start', 'owl one and owl two', '…nd <u>owl</u> two', 'owl'],
  ['an ellipsis, and a badge', 'here sleeps the owl', '<b>owl</b> here sleeps th…', 'owl'],
  ['a formatted number', ['owl', '1234567'], '<div>owl</div><div>1,234,567</div>', '234'],
  ['a formatted number beside the match', ['1234567', 'owl'], '<div>1,234,567</div><div><u>owl</u></div>', 'owl'],
  [
    'cells in another order',
    ['an owl', 'lark', 'owl two'],
    '<div><u>owl</u> two</div><div>lark</div><div>an <u>owl</u></div>',
    'owl',
  ],
  ['collapsed white space', '  an   owl', '<div style="white-space:normal">  an   <u>owl</u></div>', 'owl'],
  ['one string in two boxes', 'WARN an owl', '<div><u>WARN</u></div><div><u>an</u> owl</div>', 'warn an'],
  ['a hidden copy', 'an owl', '<div hidden>an owl</div><div>an <u>OWL</u></div>', 'owl'],
  ['the text twice', 'owl', '<div>owl</div><div>owl</div>', 'owl'],
  [
    'a column with an index of its own',
    ['lark', 'owl'],
    '<div data-index=0>lark</div><div data-index=1><u>owl</u></div>',
    'owl',
  ],
];

test.each(SHOWN_OTHERWISE)('a row that shows %s has only the right text painted', async (_, text, html, query) => {
  const page = await open(`<main><div data-index=0>${html}</div></main>`);
  const [got, wanted] = await page.evaluate(
    async (row, asked) => {
      searchableList($('main'), { count: () => 1, text: () => row, reveal() {} });
      await createFinder().find(asked);
      const marked = [...document.querySelectorAll('u')];
      const describeRange = (range) => [marked.indexOf(range.startContainer.parentElement), `${range}`];
      return [painted().map(describeRange).sort(), marked.map((element, index) => [index, element.textContent])];
    },
    text,
    query,
  );
  expect(got).toEqual(wanted);
});

test('a current match that its row does not show has the row marked, until it scrolls away', async () => {
  const page = await open('<main></main>');
  const draw = '(element, text) => { element.textContent = text.slice(0, 8) + "…" }';
  await page.evaluate(`window.list = mountList($('main'), owlRows(900), { draw: ${draw} })`);
  const row = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    finder.goTo(5);
    await until(() => list.drawn.has(500));
    await nextFrames(8);
    const { left, top, right, bottom } = list.drawn.get(500).getBoundingClientRect();
    return { left, top, right, bottom };
  });
  const mark = await boxOnScreen(page, ORANGE);
  for (const side of ['left', 'top', 'right', 'bottom']) expect(Math.abs(mark[side] - row[side]), side).toBeLessThan(2);
  expect(await boxOnScreen(page, YELLOW)).toBeNull();
  await page.evaluate(async () => {
    list.scrollToRow(7);
    await nextFrames();
  });
  expect(await boxOnScreen(page, ORANGE)).toBeNull();
});

test('terms get their own colours in rows, also where they overlap', async () => {
  const page = await open('<main></main>');
  const result = await page.evaluate(async () => {
    const list = mountList($('main'), ['lark', 'a bandaid']);
    const count = await createFinder().find(['banda', 'aid'], { termHighlights: true });
    return [count, list.painted('kmp-0'), list.painted('kmp-1')];
  });
  expect(result).toEqual([1, [[1, 'banda']], [[1, 'aid']]]);
});

test('without the Highlight API the current match is selected once its row is drawn', async () => {
  const page = await open('<main></main>', { before: () => delete window.Highlight });
  const selected = await page.evaluate(async () => {
    mountList($('main'), owlRows(900));
    const finder = createFinder();
    await finder.find('owl');
    finder.goTo(5);
    await until(() => `${getSelection()}` === 'Owl');
    return getSelection().anchorNode.data;
  });
  expect(selected).toBe('row 500 has an Owl');
});

test('the bar shows that it is working while it reads the rows, and then counts them all', async () => {
  const page = await open('<kmp-find-bar hotkey></kmp-find-bar><main></main>');
  await page.evaluate(() => {
    const status = $('kmp-find-bar').shadowRoot.querySelector('[part=status]');
    const text = (row) => {
      window.wasBusy ||= status.textContent === 'Searching…' && status.getAttribute('aria-busy') === 'true';
      // The rows are slow to read until the bar has said so.
      for (const end = performance.now() + 1; !window.wasBusy && performance.now() < end; );
      return list.rows[row];
    };
    const list = mountList($('main'), owlRows(5000), { source: () => ({ text }) });
  });
  await press(page, 'Control+f');
  await page.keyboard.type('owl');
  await expectStatus(page, '1 of 50');
  await press(page, 'Shift+Enter');
  await expectStatus(page, '50 of 50');
  await page.evaluate(() => untilShown());
  const isBusy = () => $('kmp-find-bar').shadowRoot.querySelector('[aria-busy]') !== null;
  expect([await page.evaluate('wasBusy'), await page.evaluate(isBusy)]).toEqual([true, false]);
});
