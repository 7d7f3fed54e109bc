import { describe, expect, test } from 'vitest';
import { boxOnScreen, frame, isChromium, ORANGE, paragraphs, setUpPages, YELLOW } from '../support/page';

const open = setUpPages();

const withoutValueRanges = () => {
  delete HTMLInputElement.prototype.createValueRange;
  delete HTMLTextAreaElement.prototype.createValueRange;
};

test('text fields are searched by their values, and passwords never', async () => {
  const page = await open(`<p>pear</p><input id=text value=pear><textarea id=area>pear\npear</textarea>
    <input id=search type=search value=pear><input id=email type=email value=pear@example.com>pe<input id=empty>ar
    <input type=password value=pear><input autocomplete=current-password value=pear><input type=hidden value=pear>
    <input style="-webkit-text-security:disc" value=pear><input type=checkbox value=pear><input hidden value=pear>
    <input placeholder=pear><input class=skip value=pear><kmp-find-bar></kmp-find-bar>`);
  const found = await page.evaluate(async () => {
    const finder = createFinder(document, { fields: true, exclude: '.skip' });
    const search = async () => {
      await finder.find('pear');
      return ranges(finder)
        .map((range) => range.cloneContents().firstChild.id ?? 'page')
        .join();
    };
    $('kmp-find-bar').value = 'pear';
    const first = await search();
    $('#empty').value = 'a pear';
    $('#area').value = 'fig';
    $('#text').type = 'password';
    return [first, await search()];
  });
  expect(found).toEqual(['page,text,area,area,search,email', 'page,search,email,empty']);
});

test('the count follows what is typed into a field', async () => {
  const page = await open('<textarea></textarea>');
  await page.evaluate(() => {
    window.finder = createFinder(document, { fields: true });
    return finder.find('pear');
  });
  await page.type('textarea', 'pear pear');
  await expect.poll(() => page.evaluate(() => finder.count), { timeout: 9000 }).toBe(2);
});

describe.each([
  ['as the browser can', undefined],
  ...(isChromium ? [['in a browser without ranges in fields', withoutValueRanges]] : []),
])('a current match in a field is marked where its letters are, %s', (_, before) => {
  // Every other letter is white space, so the only ink in the field is the match's.
  const gap = (size) => '\u00a0'.repeat(size);
  const STYLE = '-webkit-text-fill-color:#00f;width:300px;font-size:24px;font-weight:bold';
  test.each([
    ['an input', `<input style="${STYLE};padding:9px" value="${gap(9)}pear">`],
    ['a long input', `<input style="${STYLE}" value="${gap(200)}pear${gap(200)}">`],
    ['a centred email input', `<input type=email style="${STYLE};text-align:center" value="pear">`],
    [
      'a long textarea',
      `<textarea style="${STYLE};height:150px">${`${gap(7)} `.repeat(200)}\n\tpear${'\n'.repeat(30)}</textarea>`,
    ],
    [
      'a tall textarea',
      `<textarea style="${STYLE};font-family:serif;height:500px">${`${gap(11)} `.repeat(45)}pear</textarea>`,
    ],
  ])('in %s', async (_field, html) => {
    const page = await open(`<kmp-find-bar fields hotkey></kmp-find-bar>${paragraphs(60)}${html}${paragraphs(60)}`, {
      before,
    });
    const state = await page.evaluate(async () => {
      const bar = $('kmp-find-bar');
      const mutations = countMutations();
      // It would be taken for the mark.
      document.adoptedStyleSheets = [await new CSSStyleSheet().replace('input, textarea { outline: none !important }')];
      bar.value = 'pear';
      bar.open();
      await until(() => bar.finder?.index === 0);
      await nextFrames();
      return [document.activeElement === bar, mutations()];
    });
    expect(state).toEqual([true, 0]);
    const mark = await boxOnScreen(page, ORANGE);
    await page.evaluate(() => $('kmp-find-bar').finder.find('\u00a0fig'));
    expect(await boxOnScreen(page, ORANGE)).toBeNull();
    expect(mark.right - mark.left).toBeLessThan(70);
    await page.evaluate(async () => {
      document.adoptedStyleSheets[0].insertRule(':root::highlight(kmp), :root::highlight(kmp-current) { color: #00f }');
      await $('kmp-find-bar').finder.find('pear');
      $('kmp-find-bar').finder.next();
    });
    const letters = await boxOnScreen(page, [0, 0, 255]);
    for (const side of ['left', 'top']) expect(mark[side], side).toBeLessThanOrEqual(letters[side] + 1);
    for (const side of ['right', 'bottom']) expect(mark[side], side).toBeGreaterThanOrEqual(letters[side] - 1);
  });
});

test('frames of the same origin are searched in document order, painted, and left clean', async () => {
  const page = await open(`<p>pear 1</p>${frame(`pear 2${frame('pear 3')}pear 4`, 'height:300px;width:400px')}
    <iframe sandbox srcdoc="pear"></iframe>${frame('pear', 'display:none')}<p>pear 5</p>`);
  const found = await page.evaluate(async () => {
    window.finder = createFinder(document, { frames: true });
    await finder.find('pear');
    finder.goTo(2);
    return ranges(finder).map((range) => range.startContainer.data);
  });
  expect(found).toEqual(['pear 1', 'pear 2', 'pear 3', 'pear 4', 'pear 5']);
  expect((await boxOnScreen(page, ORANGE)).left).toBeGreaterThan(40);
  const left = await page.evaluate(() => {
    finder.destroy();
    return [frames[0], frames[0][0]].map((view) => view.CSS.highlights.size + view.document.adoptedStyleSheets.length);
  });
  expect(left).toEqual([0, 0]);
});

test("frames that load, navigate, change or go are followed, in the page's colours", async () => {
  const page = await open('<style>:root::highlight(kmp) { background-color: #0f0 }</style><main></main>');
  const counts = await page.evaluate(async () => {
    const finder = createFinder($('main'), { frames: true });
    const seen = [await finder.find('pear')];
    const changes = [
      () => $('main').insertAdjacentHTML('beforeend', '<iframe src="/say/pear"></iframe>'),
      () => frames[0].location.assign('/say/pear pear'),
      () => frames[0].document.body.append('pear'),
      () => $('iframe').remove(),
      () => $('main').insertAdjacentHTML('beforeend', '<iframe src="/say/pear"></iframe>'),
    ];
    for (const [turn, change] of changes.entries()) {
      change();
      await until(() => finder.count === [1, 2, 3, 0, 1][turn]);
      seen.push(frames[0] ? painted('kmp', frames[0]).length : 0);
    }
    return seen;
  });
  expect(counts).toEqual([0, 1, 2, 3, 0, 1]);
  expect(await boxOnScreen(page, [0, 255, 0])).not.toBeNull();
  expect(await boxOnScreen(page, YELLOW)).toBeNull();
});

test('the matches that are seen in a long frame are painted as it scrolls', async () => {
  const page = await open(frame(paragraphs(2000), 'height:400px'));
  const state = await page.evaluate(async () => {
    const finder = createFinder(document, { frames: true });
    await finder.find('owl');
    frames[0].scrollTo(0, 30_000);
    await nextFrames();
    const shown = painted('kmp', frames[0]);
    return [ranges(finder).filter(isSeen).length, shown.filter(isSeen).length, shown.length];
  });
  expect(state[0]).toBeGreaterThan(9);
  expect(state[1]).toBe(state[0]);
  expect(state[2]).toBeLessThan(100);
});
