import { expect, test } from 'vitest';
import { isChromium, setUpPages } from '../support/page';

const open = setUpPages();
const paragraphs = (count) => Array.from({ length: count }, (_, index) => `<p>owl ${index}</p>`).join('');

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

test('a concealed match is opened and scrolled to when it becomes current', async () => {
  const page = await open(`${paragraphs(200)}<details><summary>more</summary><div hidden="until-found">
    <div style="height:100px;overflow:auto">${paragraphs(100)}lark</div></div></details>${paragraphs(200)}`);
  const states = await page.evaluate(async () => {
    const finder = createFinder();
    let announced = 0;
    document.addEventListener('beforematch', () => announced++);
    await finder.find('more');
    finder.next();
    await finder.find('lark');
    const before = $('details').open;
    const range = finder.next();
    const { left, top } = range.getBoundingClientRect();
    return [
      before,
      $('details').open,
      $('[hidden]'),
      announced,
      document.elementFromPoint(left + 2, top + 2) === range.startContainer.parentNode,
    ];
  });
  expect(states).toEqual([false, true, null, 1, true]);
});

test('stepping starts from what is in view, and a longer query keeps its place', async () => {
  const page = await open(paragraphs(2000));
  const found = await page.evaluate(async () => {
    const finder = createFinder();
    document.querySelectorAll('p')[1000].scrollIntoView();
    await finder.find('ow');
    finder.next();
    const first = finder.index;
    finder.next();
    await finder.find('owl');
    finder.next();
    return [first, finder.index];
  });
  expect(found).toEqual([1000, 1001]);
});

test.each([
  ['a long page', paragraphs(9000), 'html'],
  ['one long block', `<pre>${'owl and lark\n'.repeat(9000)}</pre>`, 'html'],
  [
    'a fixed panel amid the page',
    `${paragraphs(4321)}<div style="position:fixed;top:0;right:0">owl</div>${paragraphs(4000)}`,
    'html',
  ],
  [
    'panes side by side',
    `<div style="display:flex;height:500px"><div style="overflow:auto">${paragraphs(300)}</div><main style="overflow:auto">${paragraphs(9000)}</main></div>`,
    'main',
  ],
  ['columns', `<div style="columns:3">${paragraphs(9000)}</div>`, 'html'],
  [
    'pages that turn sideways',
    `<main style="columns:300px;height:500px;overflow:auto">${paragraphs(9000)}</main>`,
    'main',
  ],
])('%s: every match is counted, and only those near the viewport are painted', async (_, html, scroller) => {
  const page = await open(html);
  const result = await page.evaluate(async (selector) => {
    const finder = createFinder();
    await finder.find('owl');
    const sizes = [];
    for (const share of [0, 0.37, 1]) {
      $(selector).scrollTo($(selector).scrollWidth * share, $(selector).scrollHeight * share);
      await nextFrames();
      const { seen, unpainted } = countUnpainted(finder);
      sizes.push([seen > 0, unpainted, painted().length < 600]);
    }
    return [finder.count > 8000, ...sizes];
  }, scroller);
  expect(result).toEqual([true, ...Array(3).fill([true, 0, true])]);
});

test('follows every kind of change', async () => {
  const page = await open(`<style>.off, [aria-expanded=false] + div, .dark i { display: none }</style>
    <main><p>owl</p><button aria-expanded=false></button><div>owl</div><i>owl</i><late-owl></late-owl>
    <span><template shadowrootmode="open"><p>lark</p><slot name=in></slot></template></span></main>`);
  const counts = await page.evaluate(async () => {
    const finder = createFinder($('main'));
    const seen = [await finder.find('owl')];
    const changes = [
      () => $('p').firstChild.appendData(' owl'),
      () => $('main').insertAdjacentHTML('beforeend', '<section><p>o<b>wl</b></p></section>'),
      () => $('b').setAttribute('style', 'display: block'),
      () => $('p').classList.add('off'),
      () => $('button').setAttribute('aria-expanded', 'true'),
      () => document.documentElement.classList.add('dark'),
      () => $('span').shadowRoot.querySelector('p').append(' owl'),
      () => $('span').insertAdjacentHTML('beforeend', '<u slot=in>owl</u>'),
      () => $('u').removeAttribute('slot'),
      () => $('style').remove(),
      () =>
        customElements.define(
          'late-owl',
          class extends HTMLElement {
            connectedCallback() {
              this.attachShadow({ mode: 'open' }).append('owl');
            }
          },
        ),
      () => document.body.setAttribute('style', 'visibility: hidden'),
    ];
    for (const change of changes) {
      change();
      await until(() => finder.count !== seen.at(-1));
      seen.push(finder.count);
    }
    return seen;
  });
  expect(counts).toEqual([2, 3, 4, 3, 1, 2, 1, 2, 3, 2, 5, 6, 0]);
});

test('after random edits it agrees with a new finder', async () => {
  const page = await open(`<main>${'<div><p>ow<b>l o</b>wl</p>owl <i>o<span>w</span></i>l</div>'.repeat(8)}</main>`);
  const disagreements = await page.evaluate(async () => {
    let state = 7;
    const pick = (choices) => {
      state = (state * 48271) % 2147483647;
      return choices[state % choices.length];
    };
    const any = () => pick([...document.querySelectorAll('main *')]);
    const edits = [
      (element) => element.append(pick(['o', 'w', 'l', 'owl', ' '])),
      (element) => element.toggleAttribute('hidden'),
      (element) =>
        element.setAttribute(
          'style',
          pick(['', 'display:inline', 'display:block', 'visibility:hidden', 'visibility:visible']),
        ),
      (element) => element.insertAdjacentHTML('afterend', '<p>o<b>w<i>l</i></b></p>'),
      (element) => element.firstChild?.remove(),
      (element, other = any()) => element.contains(other) || other.prepend(element),
    ];
    const finder = createFinder($('main'));
    const rounds = [];
    for (let round = 0; round < 300; round++) {
      for (let edit = pick([1, 2, 3]); edit > 0; edit--) pick(edits)(any());
      const fresh = createFinder($('main'), { name: 'fresh' });
      await Promise.all([finder.find('owl'), fresh.find('owl')]);
      if (`${texts(finder)}` !== `${texts(fresh)}`) rounds.push(round);
      fresh.destroy();
    }
    return rounds;
  });
  expect(disagreements).toEqual([]);
});

test('reindexes only what changed, and keeps the current match', async () => {
  const page = await open(paragraphs(3000));
  const result = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    for (let steps = 0; steps < 3; steps++) finder.next();
    let styleReads = 0;
    const { getComputedStyle } = window;
    window.getComputedStyle = (...parts) => ++styleReads && getComputedStyle(...parts);
    document.body.insertAdjacentHTML('afterbegin', '<p>owl</p>');
    finder.rangeAt(2).startContainer.insertData(0, 'owl ');
    await until(() => finder.count === 3002);
    const range = finder.rangeAt(finder.index);
    return [finder.index, range.startContainer.data, range.startOffset, styleReads < 20];
  });
  expect(result).toEqual([4, 'owl owl 2', 4, true]);
});

test('React can render during a search: its nodes are untouched and the current match stays', async () => {
  const page = await open('<main></main>');
  const result = await page.evaluate(async () => {
    const root = createRoot($('main'));
    const render = (items) => flushSync(() => root.render(items.map((text, key) => createElement('p', { key }, text))));
    const filler = Array(20_000).fill('a lark');
    render(['owl A', 'owl B owl C', ...filler]);
    const finder = createFinder($('main'));
    const searching = finder.find('owl');
    await new Promise((resolve) => setTimeout(resolve));
    render(['owl A', 'owl B owl C', ...filler, 'owl D']);
    await searching;
    await until(() => finder.count === 4);
    let mutations = 0;
    const observer = new MutationObserver((records) => {
      mutations += records.length;
    });
    observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
    for (let steps = 0; steps < 3; steps++) finder.next();
    await Promise.resolve();
    observer.disconnect();
    render(['owl owl A', 'owl owl B owl C', 'owl D']);
    await until(() => finder.count === 6);
    const range = painted('kmp-current')[0];
    return [mutations, finder.index, range.startContainer.data.slice(range.startOffset)];
  });
  expect(result).toEqual([0, 4, 'owl C']);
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

test.each([
  ['the defaults', '', false, 'rgb(255, 229, 92)'],
  ['a policy that forbids Wasm and inline styles', '', true, 'rgb(255, 229, 92)'],
  ["the page's rule", '<style>::highlight(kmp) { background-color: red }</style>', false, 'rgb(255, 0, 0)'],
  [
    "the page's rule for its root",
    '<style>:root::highlight(kmp) { background-color: blue }</style>',
    false,
    'rgb(0, 0, 255)',
  ],
])('colours, in shadow roots too, under %s', async (_, style, strict, colour) => {
  const page = await open(`${style}<p>owl</p><div><template shadowrootmode="open"><p>owl</p></template></div>`, {
    strict,
  });
  const colours = await page.evaluate(async () => {
    await createFinder().find('owl');
    return painted().map(
      (range) => getComputedStyle(range.startContainer.parentNode, '::highlight(kmp)').backgroundColor,
    );
  });
  expect(colours).toEqual([colour, colour]);
});

test('without the Highlight API the current match is selected', async () => {
  const page = await open('<p>owl Owl</p>', { before: () => delete window.Highlight });
  const selections = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    return ['next', 'next', 'destroy'].map((call) => {
      finder[call]();
      return `${getSelection()}`;
    });
  });
  expect(selections).toEqual(['owl', 'Owl', '']);
});
