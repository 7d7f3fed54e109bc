import { expect, test } from 'vitest';
import { boxOnScreen, ORANGE, paragraphs, setUpPages, shadow, YELLOW } from '../support/page';

const open = setUpPages();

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
  [
    'a table wider than the window',
    `<table style="white-space:nowrap">${`<tr>${'<td>an owl cell'.repeat(40)}`.repeat(210)}</table>`,
    'html',
  ],
  [
    'a chat that runs from the bottom up',
    `<div style="display:flex;flex-direction:column-reverse">${paragraphs(9000)}</div>`,
    'html',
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
      // How many lie near the viewport depends on the font, and in a table whole rows may be painted.
      sizes.push([seen > 0, unpainted, painted().length < finder.count / 6]);
    }
    return [finder.count > 8000, ...sizes];
  }, scroller);
  expect(result).toEqual([true, ...Array(3).fill([true, 0, true])]);
});

test('blocks that CSS has shuffled are painted too', async () => {
  const cards = Array.from({ length: 2000 }, (_, index) => `<p style="order:${(index * 769) % 2000}">owl</p>`);
  const page = await open(`<div style="display:grid">${cards.join('')}</div>`);
  const seen = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    scrollTo(0, 30_000);
    await until(() => countUnpainted(finder).unpainted === 0);
    return countUnpainted(finder).seen;
  });
  expect(seen).toBeGreaterThan(9);
});

test('the highlights follow text that moves without a scroll', async () => {
  const page = await open(`<style>html { overflow-anchor: none } aside { height: 9000px }</style>
    <div style="height:9000px"></div><aside></aside><main>${paragraphs(3000)}</main>`);
  const states = await page.evaluate(async () => {
    const finder = createFinder($('main'));
    scrollTo(0, 40_000);
    await finder.find('owl');
    await sleep(200);
    $('div').remove();
    await nextFrames(2);
    const afterRemoval = countUnpainted(finder);
    document.styleSheets[0].deleteRule(1);
    await until(() => countUnpainted(finder).unpainted === 0);
    return [afterRemoval.unpainted, afterRemoval.seen > 9, countUnpainted(finder).seen > 9];
  });
  expect(states).toEqual([0, true, true]);
});

test('text that is replaced outright has its highlight in the very next frame', async () => {
  const page = await open('<p>owl</p>');
  const frames = await page.evaluate(async () => {
    await createFinder().find('owl');
    const shown = [];
    for (let turn = 0; turn < 10; turn++) {
      await sleep(300);
      $('p').textContent = `${'so '.repeat(turn)}owl`;
      await nextFrames(1);
      shown.push(`${painted()}`);
    }
    return shown;
  });
  expect(frames).toEqual(Array(10).fill('owl'));
});

test('where terms overlap all of both is painted, and each can have its own colour', async () => {
  const page = await open('<p style="font:40px monospace">bandaid aid</p>');
  const shown = await page.evaluate(async () => {
    const finder = createFinder();
    const plain = [await finder.find(['banda', 'aid', 'and']), `${painted()}`];
    const count = await finder.find(['banda', '', 'aid', 'and'], { termHighlights: true });
    return [...plain, count, ...['kmp', 'kmp-0', 'kmp-2', 'kmp-3'].map((name) => `${painted(name)}`)];
  });
  expect(shown).toEqual([2, 'banda,aid,aid', 2, '', 'banda', 'aid,aid', 'and']);
  const lefts = [];
  for (const colour of [YELLOW, [255, 179, 217], [159, 216, 255]]) lefts.push((await boxOnScreen(page, colour)).left);
  expect(lefts.map((left) => Math.round((left - 8) / 24))).toEqual([0, 1, 4]);
});

test('the colours outlast a page that assigns its adopted sheets, and another finder that leaves', async () => {
  const page = await open(`<main>owl</main>${shadow('<p>lark</p>')}`);
  await page.evaluate(async () => {
    const [leaving, staying] = [createFinder($('main')), createFinder($('div'))];
    await leaving.find('owl');
    await staying.find('lark');
    leaving.destroy();
  });
  expect(await boxOnScreen(page, YELLOW)).not.toBeNull();
  await page.evaluate(() => {
    document.adoptedStyleSheets = [];
    $('div').shadowRoot.adoptedStyleSheets = [];
  });
  await expect.poll(() => boxOnScreen(page, YELLOW), { timeout: 9000 }).not.toBeNull();
});

test("the page's colours win from inside a cascade layer, and those that it leaves out keep their defaults", async () => {
  const page = await open(
    '<style>@layer base { :root::highlight(kmp) { background-color: #00f } }</style><p>owl owl</p>',
  );
  await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    finder.next();
  });
  expect((await boxOnScreen(page, ORANGE)).right).toBeLessThan((await boxOnScreen(page, [0, 0, 255])).left);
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

// The match is the only blue text, so a screenshot tells where its letters are.
const OWL = '<b style="color:#00f">owl</b>';
const BARE = 'color:#00f;font:bold 30px serif';

test.each([
  ['in a paragraph', `<p>a ${OWL} here</p>`],
  [
    'where nothing can be selected',
    `<p>before</p><p style="-webkit-user-select:none;user-select:none">a ${OWL} here</p><p>after</p>`,
  ],
  [
    'where all is selected at once',
    `<p>before</p><p style="-webkit-user-select:all;user-select:all">a ${OWL} here</p><p>after</p>`,
  ],
  ['in a closed details', `<p>before</p><details><summary>more</summary><p>a ${OWL} here</p></details><p>after</p>`],
  ['that is hidden until found', `<p>before</p><div hidden=until-found><p>a ${OWL} here</p></div><p>after</p>`],
  ['directly in a button', `<p>before</p><button style="${BARE};padding:30px">owl</button><p>after</p>`],
  ['directly in a flex box', `<p>before</p><div style="display:flex;${BARE};padding:30px">owl</div><p>after</p>`],
  ['directly in a grid', `<p>before</p><div style="display:grid;${BARE};padding:30px">owl</div><p>after</p>`],
  ['beside a block', `<div style="${BARE};padding:30px">owl<p style="color:#000">after</p></div>`],
  [
    'directly in the body',
    `<style>body { ${BARE}; margin: 50px } p { color: #000 }</style><p>before</p>owl<p>after</p>`,
  ],
  ['in a fieldset', `<fieldset style="${BARE};padding:30px">owl</fieldset>`],
  [
    'in clamped lines',
    `<p style="${BARE};display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:2">owl</p>`,
  ],
  ['under a ruby annotation', `<p>before <ruby style="${BARE}">owl<rt style="color:#000">x</rt></ruby> after</p>`],
  ['in a formula', `<p>before <math><mtext style="${BARE}">owl</mtext></math> after</p>`],
  [
    'on a coloured badge that cannot be selected',
    `<p style="-webkit-user-select:none">a <b style="color:#00f;background:#eee;padding:30px">owl</b></p><p>after</p>`,
  ],
  [
    'behind an ellipsis',
    `<p style="width:300px;white-space:nowrap;overflow:hidden;text-overflow:ellipsis">${'fig '.repeat(40)}${OWL}</p>`,
  ],
  [
    'in a section that was skipped',
    `${paragraphs(99, 'fig')}<div style="content-visibility:auto"><p>a ${OWL}</p></div><p>after</p>`,
  ],
  ['in SVG text', `<p>before</p><svg><text x=30 y=60 style="fill:#00f;${BARE}">owl</text></svg><p>after</p>`],
  ['in an unstyled input', `<p>before</p><input style="${BARE}" value="owl"><p>after</p>`],
  [
    'in an unstyled textarea',
    `<p>before</p><textarea style="${BARE};color:#000;-webkit-text-fill-color:#00f">owl</textarea><p>after</p>`,
  ],
])('the current match is marked on the screen %s, and no other text is', async (_, html) => {
  const page = await open(`<style>body { font-size: 30px } input, textarea { outline: none !important }
    :root::highlight(kmp), :root::highlight(kmp-current) { color: #00f }</style>${html}`);
  await page.evaluate(async () => {
    window.finder = createFinder(document, { fields: true });
    await finder.find('owl');
    await nextFrames();
    finder.next();
    await nextFrames();
  });
  const [mark, letters] = [await boxOnScreen(page, ORANGE), await boxOnScreen(page, [0, 0, 255])];
  expect(mark).not.toBeNull();
  for (const side of ['left', 'top', 'right', 'bottom'])
    expect(Math.abs(mark[side] - letters[side]), side).toBeLessThan(20);
  expect(await boxOnScreen(page, YELLOW)).toBeNull();
  await page.evaluate(() => finder.clear());
  expect(await boxOnScreen(page, ORANGE)).toBeNull();
});

test('where nothing can be selected, the other matches of a block are marked too', async () => {
  const page = await open(
    '<p style="-webkit-user-select:none;font:40px/50px monospace;margin:0">owl<br>a owl b<br>a b owl</p>',
  );
  await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    finder.next();
  });
  const { left, right, top, bottom } = await boxOnScreen(page, YELLOW);
  expect([left, right].map((x) => Math.round((x - 8) / 24))).toEqual([2, 7]);
  expect([top, bottom].map((y) => Math.round((y - 8) / 50))).toEqual([1, 3]);
});

test('a heading whose letters are cut from its background keeps them, and is still marked', async () => {
  const style =
    'display:flex;background:linear-gradient(#00f,#00f);background-clip:text;color:transparent;font-size:60px';
  const page = await open(`<h1 style="${style}">fig owl</h1>`);
  await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    finder.next();
  });
  expect(await boxOnScreen(page, ORANGE)).not.toBeNull();
  expect((await boxOnScreen(page, [0, 0, 255])).right).toBeLessThan(400);
});
