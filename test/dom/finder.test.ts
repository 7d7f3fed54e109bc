import { expect, test } from 'vitest';
import { isChromium, paragraphs, setUpPages } from '../support/page';

const open = setUpPages();

test('next and previous wrap, and change fires only for a change', async () => {
  const page = await open(paragraphs(3));
  const log = await page.evaluate(async () => {
    const finder = createFinder();
    const events = [];
    finder.addEventListener('change', () => events.push(`${finder.index}/${finder.count}`));
    const none = finder.next();
    await finder.find('owl');
    await finder.find('OWL');
    for (const move of ['previous', 'next', 'next', 'previous']) finder[move]();
    const current = painted('kmp-current').map((range) => range.startContainer.data);
    finder.clear();
    return { none, events, current, left: CSS.highlights.size };
  });
  expect(log).toEqual({
    none: null,
    events: ['-1/3', '2/3', '0/3', '1/3', '0/3', '-1/0'],
    current: ['owl 0'],
    left: 0,
  });
});

test("an overtaken find resolves with the newer one's count", async () => {
  const page = await open(paragraphs(20_000));
  const counts = await page.evaluate(async () => {
    const finder = createFinder();
    const first = finder.find('owl');
    await Promise.resolve();
    return Promise.all([first, finder.find('owl 1'), finder.find('owl 19999')]);
  });
  expect(counts).toEqual([1, 1, 1]);
});

test('two finders stay apart, whatever their names, and destroy leaves nothing', async () => {
  const page = await open(
    '<main>owl</main><aside>lark<span><template shadowrootmode="open">lark</template></span></aside>',
  );
  const listenerCount = async () => {
    // Only Chromium can list listeners.
    if (!isChromium) return [];
    const session = await page.createCDPSession();
    const counts = ['window', 'document'].map(async (expression) => {
      const { result } = await session.send('Runtime.evaluate', { expression });
      return (await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId })).listeners.length;
    });
    return Promise.all(counts);
  };
  const listenersBefore = await listenerCount();
  const states = await page.evaluate(async () => {
    const finders = [createFinder($('main')), createFinder($('aside')), createFinder(document, { name: 'my notes' })];
    await Promise.all([finders[0].find('owl'), finders[1].find('lark'), finders[2].find('w')]);
    const seen = [`${painted().sort()} ${painted('my notes')}`];
    const pending = finders[0].find('o');
    for (const finder of finders) {
      finder.destroy();
      seen.push(`${painted()} ${painted('my notes')}`);
    }
    const sheets = document.adoptedStyleSheets.length + $('span').shadowRoot.adoptedStyleSheets.length;
    return [...seen, await pending, CSS.highlights.size, sheets, await finders[0].find('owl').catch(String)];
  });
  expect(states).toEqual([
    'lark,lark,owl w',
    'lark,lark w',
    ' w',
    ' ',
    0,
    0,
    0,
    'Error: the finder has been destroyed',
  ]);
  expect(await listenerCount()).toEqual(listenersBefore);
});

test('goTo makes a match current', async () => {
  const page = await open(paragraphs(300));
  const state = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    const range = finder.goTo(250);
    const there = [finder.index, range.startContainer.data, isSeen(range), painted('kmp-current').length];
    finder.next();
    return [...there, finder.index];
  });
  expect(state).toEqual([250, 'owl 250', true, 1, 251]);
});

test('matchAt gives the text around a match as the page spells it, within its block', async () => {
  const page = await open('');
  const cases = [
    [
      '<p>no</p><p> Crème\n  <b>Brû</b>lée &lt;b&gt; </p><p>no</p>',
      'brulee',
      undefined,
      [0, 'Crème ', 'Brûlée', ' <b>'],
    ],
    ['<p>green \n tea</p>', ['', 'x', 'GREEN TEA', 'green tea'], 5, [2, '', 'green tea', '']],
    [`<p>${'a'.repeat(50)}owl${'b'.repeat(50)}</p>`, 'owl', undefined, [0, 'a'.repeat(40), 'owl', 'b'.repeat(40)]],
    ['<p>a😀😀owl👍🏽👍🏽</p>', 'owl', 3, [0, 'a😀😀', 'owl', '👍🏽']],
    ['<p>one owl two</p>', 'owl', 0, [0, '', 'owl', '']],
    ['<pre>a  b\towl\nc&nbsp;d</pre>', 'owl', 9, [0, 'a  b\t', 'owl', '\nc\u00a0d']],
    ['<p>up <br> owl</p>', 'owl', 9, [0, 'up\n', 'owl', '']],
    [
      `<p>${'x'.repeat(4094)}yowl${'z'.repeat(5000)}</p>`,
      'owl',
      5000,
      [0, `${'x'.repeat(4094)}y`, 'owl', 'z'.repeat(5000)],
    ],
    [`<p>${'x'.repeat(4096)}yowl</p>`, 'owl', 3, [0, 'xxy', 'owl', '']],
    ['<input value="an Owl  here">', 'owl', 9, [0, 'an ', 'Owl', '  here']],
  ];
  for (const [html, query, context, [term, before, text, after]] of cases) {
    const match = await page.evaluate(
      async (given) => {
        await setBody(given.html);
        const finder = createFinder(document, { fields: true });
        await finder.find(given.query);
        return finder.matchAt(0, { context: given.context });
      },
      { html, query, context },
    );
    expect(match, html.slice(0, 60)).toEqual({ term, before, text, after });
  }
});
