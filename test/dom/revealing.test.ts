import { expect, test } from 'vitest';
import { frame, paragraphs, setUpPages, shadow } from '../support/page';

const open = setUpPages();

const figs = (count) => paragraphs(count, 'fig');
const PEARS = `${figs(60)}<p>pear</p>${figs(11)}<p>pear</p>${figs(5)}<p>pear</p>${figs(60)}`;
const cover = (style) => `<header style="background:#ccc;width:100%;${style}"></header>`;

test.each([
  ['under a tall sticky header', cover('position:sticky;top:0;height:340px') + PEARS],
  [
    'between a fixed header and footer',
    cover('position:fixed;top:0;height:100px') + cover('position:fixed;bottom:0;height:380px') + PEARS,
  ],
  [
    'in a scroller with a sticky header',
    `<div style="height:400px;overflow:auto">${cover('position:sticky;top:0;height:250px')}${PEARS}</div>`,
  ],
  [
    'beside a sticky column',
    `<div style="overflow:auto;white-space:nowrap"><b style="position:sticky;left:0;display:inline-block;width:450px;background:#ccc">name</b>${`${'fig '.repeat(60)}pear `.repeat(3)}${'fig '.repeat(60)}</div>`,
  ],
  [
    'in sections with content-visibility',
    Array.from(
      { length: 10 },
      (_, index) =>
        `<section style="content-visibility:auto">${figs(150)}${index % 4 === 1 ? '<p>pear</p>' : ''}${figs(150)}</section>`,
    ).join(''),
  ],
  [
    'in and after sections of a guessed size',
    `${Array.from({ length: 10 }, (_, index) => `<section style="content-visibility:auto;contain-intrinsic-size:500px">${figs(200)}${index % 5 ? '' : 'pear'}${figs(20)}</section>`).join('')}<p>pear</p>`,
  ],
  ['in a scaled scroller', `<div style="height:300px;overflow:auto;transform:scale(.5)">${PEARS}</div>`],
  ['in a frame that is off screen', figs(90) + frame(PEARS, 'padding:30px;height:200px') + figs(90)],
  ['in a frame taller than the window', figs(90) + frame(frame(PEARS, 'height:5000px'), 'height:900px')],
  [
    'in a fixed box inside a transformed one',
    `${figs(90)}<div style="transform:translateZ(0);height:200px"><div style="position:fixed;top:0">pear pear pear</div></div>${figs(90)}`,
  ],
  [
    'in a box that escapes its scroller',
    `<div style="height:50px;overflow:auto">${figs(9)}<p style="position:absolute;top:3000px">pear pear pear</p></div>`,
  ],
  ['in a body that scrolls', `<style>html { overflow: hidden } body { height: 500px; overflow: auto }</style>${PEARS}`],
  ['where scrolling is smooth', `<style>html { scroll-behavior: smooth }</style>${PEARS}`],
  [
    'in a shadow root, right to left',
    shadow(`<p dir=rtl style="overflow:auto;white-space:nowrap">${`${'fig '.repeat(90)}pear `.repeat(3)}</p>`),
  ],
])('the reader sees each current match %s', async (_, html) => {
  const page = await open(html);
  const seen = await page.evaluate(async () => {
    const finder = createFinder(document, { frames: true });
    await finder.find('pear');
    const states = [];
    for (const index of [1, 2, 1, 0, 2]) {
      const range = finder.goTo(index);
      await nextFrames(12);
      states.push(isSeen(range));
    }
    return states;
  });
  expect(seen).toEqual(Array(5).fill(true));
});

test('a finder inside a frame scrolls the page around it', async () => {
  const page = await open(figs(90) + frame(PEARS) + figs(90));
  const seen = await page.evaluate(async () => {
    const finder = createFinder($('iframe').contentDocument);
    await finder.find('pear');
    return [isSeen(finder.next()), finder.index];
  });
  expect(seen).toEqual([true, 0]);
});

test('scroll-padding is kept clear', async () => {
  const page = await open(`<style>html { scroll-padding-top: 70% }</style>${PEARS}`);
  const top = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('pear');
    return finder.next().getBoundingClientRect().top;
  });
  expect(top).toBeGreaterThan(420);
  expect(top).toBeLessThan(580);
});

test('a match in a sticky or fixed box does not move the page', async () => {
  const page = await open(`<style>html { scroll-padding-top: 50px }</style>
    <header style="position:sticky;top:0;background:#ccc">pear pear</header><p style="position:fixed;bottom:0">pear</p>${figs(200)}`);
  const positions = await page.evaluate(async () => {
    const finder = createFinder();
    scrollTo(0, 2000);
    await finder.find('pear');
    return [1, 2, 3, 4].map(() => finder.next() && scrollY);
  });
  expect(positions).toEqual(Array(4).fill(2000));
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

test('stepping starts from what is in view in an application that scrolls in its main element', async () => {
  const page = await open(`<style>body { margin: 0 }</style><header style="height:200px">owl</header>
    <main style="height:400px;overflow:auto"><article>${paragraphs(500)}</article></main>`);
  const found = await page.evaluate(async () => {
    const starts = [];
    for (const root of [document, $('main'), $('article')]) {
      $('article').children[300].scrollIntoView();
      const finder = createFinder(root);
      await finder.find('owl');
      starts.push(finder.next().startContainer.data);
    }
    return starts;
  });
  expect(found).toEqual(Array(3).fill('owl 300'));
});

test('what was opened only for a query that is typed over is closed again', async () => {
  const page =
    await open(`<details name=faq id=plum><summary>1</summary>plum</details><div id=peach hidden=until-found>peach</div>
    <details id=pear><summary>2</summary>pear</details><details name=faq id=fig open><summary>3</summary>fig</details>`);
  const states = await page.evaluate(async () => {
    const finder = createFinder();
    const opened = () =>
      [...document.querySelectorAll('[id]:is([open], div:not([hidden]))')].map(({ id }) => id).join();
    const type = async (query) => {
      await finder.find(query);
      finder.next();
      return opened();
    };
    const seen = [];
    for (const query of ['p', 'pe', 'pea', 'pear', 'pears', 'pear', '', 'pear']) seen.push(await type(query));
    finder.clear();
    seen.push(await type('peach'));
    $('#peach').dispatchEvent(new PointerEvent('pointerdown'));
    return [...seen, await type('fig')];
  });
  expect(states).toEqual([
    'plum',
    'peach,fig',
    'peach,fig',
    'pear,fig',
    'fig',
    'pear,fig',
    'fig',
    'pear,fig',
    'peach,pear,fig',
    'peach,pear,fig',
  ]);
});

test('a box that the reader cannot scroll is scrolled back when the match leaves it', async () => {
  const box = (overflow) =>
    `<p style="width:200px;white-space:nowrap;text-overflow:ellipsis;overflow:${overflow}">${'fig '.repeat(40)}pear</p>`;
  const page = await open(box('hidden') + box('auto') + box('hidden'));
  const states = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('pear');
    return ['next', 'next', 'next', 'clear'].map((call) => {
      finder[call]();
      return [...document.querySelectorAll('p')].map(({ scrollLeft }) => Math.sign(scrollLeft)).join('');
    });
  });
  expect(states).toEqual(['100', '010', '011', '010']);
});
