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
