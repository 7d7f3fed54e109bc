// The page's floating bar, while its panel is shown from inside a modal.
import { describe, expect, test } from 'vitest';
import {
  BAR,
  boxOnScreen,
  expectStatus,
  expectText,
  find,
  isWebKit,
  ORANGE,
  PHONE,
  paragraphs,
  part,
  poll,
  press,
  setUpPages,
  TREES,
} from '../support/page';

const open = setUpPages();
const CONTENT = '<p>fig fig</p><input id=draft value=draft>';

describe.each(TREES)('a dialog in %s', (_, place) => {
  async function findInDialog(query, content = CONTENT, { css = '', ...options } = {}) {
    const html = `<style>${css}</style>${BAR}<p>fig fig fig</p><button id=opener>open</button>${paragraphs(60, 'x')}`;
    const page = await open(html + place(`<dialog id=one>${content}</dialog>`), options);
    await page.evaluate(() => {
      const tree = $('div')?.shadowRoot ?? document;
      window.bar = $('kmp-find-bar');
      window.dialog = tree.getElementById('one');
      window.byId = (id) => tree.getElementById(id);
      window.focusedId = () => tree.activeElement?.id;
      window.partOf = (name) =>
        (tree.querySelector('kmp-find-panel') ?? bar).shadowRoot.querySelector(`[part~=${name}]`);
      window.shown = () => partOf('status').textContent;
      $('#opener').focus();
      dialog.showModal();
      window.markup = dialog.outerHTML;
    });
    await find(page, query);
    return page;
  }
  const expectShown = (page, text) => poll(page, () => shown()).toBe(text);
  const middleOf = (page, code) =>
    page.evaluate(`(({ x, y, width, height }) => [x + width / 2, y + height / 2])(${code}.getBoundingClientRect())`);
  const click = async (page, code) => page.mouse.click(...(await middleOf(page, code)));

  test('is searched alone, can be typed in meanwhile, and is left as it was', async () => {
    const page = await findInDialog('fig');
    await expectShown(page, '1 of 2');
    await click(page, "partOf('next')");
    await expectShown(page, '2 of 2');
    expect(await boxOnScreen(page, ORANGE)).not.toBeNull();
    await page.mouse.click(20, 500);
    await click(page, "byId('draft')");
    await press(page, 'End');
    await page.keyboard.type('s');
    await click(page, "partOf('field')");
    await press(page, 'Enter');
    await expectShown(page, '1 of 2');
    await press(page, 'Escape');
    await poll(page, () => [
      bar.checkVisibility(),
      dialog.outerHTML === markup,
      focusedId(),
      byId('draft').value,
    ]).toEqual([false, true, 'draft', 'drafts']);
  });

  test('keeps its text when a drag over the query ends outside the bar', async () => {
    const page = await findInDialog('pear');
    await page.evaluate(() => dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close()));
    const [x, y] = await middleOf(page, "partOf('field')");
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 40, y);
    await page.mouse.move(100, y);
    await page.mouse.up();
    await page.keyboard.type('fig');
    // In any field of a modal, WebKit selects nothing by a drag that ends on the backdrop.
    expect(await page.evaluate(() => [bar.value, dialog.open && byId('draft').value])).toEqual([
      isWebKit ? 'pearfig' : 'fig',
      'draft',
    ]);
  });

  test('is what PageDown and the wheel scroll', async () => {
    const page = await findInDialog('fig', CONTENT + paragraphs(99));
    await expectShown(page, '1 of 2');
    await press(page, 'PageDown');
    await poll(page, () => dialog.scrollTop).toBeGreaterThan(300);
    const top = await page.evaluate(() => dialog.scrollTop);
    await page.mouse.move(400, 300);
    await page.mouse.wheel({ deltaY: 200 });
    await poll(page, () => dialog.scrollTop).toBeGreaterThan(top);
    expect(await page.evaluate(() => scrollY)).toBe(0);
  });

  test.each(['Enter', 'a click'])('on a phone shows each match clear of its header and the bar, by %s', async (way) => {
    const header =
      '<h2 style="position: sticky; top: -16px; margin: 0; width: 280px; height: 150px; background: white">owl</h2>';
    const page = await findInDialog('owl', `${header}<input>${paragraphs(24)}`, PHONE);
    await expectShown(page, '1 of 25');
    const button = await middleOf(page, "partOf('previous')");
    for (let index = 25; index > 0; index--) {
      await (way === 'Enter' ? press(page, 'Shift+Enter') : page.mouse.click(...button));
      await expectShown(page, `${index} of 25`);
      await poll(page, () => isSeen(bar.finder.rangeAt(bar.finder.index))).toBe(true);
    }
  });

  test.each([
    ['closes it', 'dialog.close()', 3],
    ['removes it', 'dialog.remove()', 3],
    ['redraws it', `dialog.innerHTML = '${CONTENT}<p>fig fig</p>'`, 4],
    ['copies its markup', "dialog.innerHTML += '<p>fig fig</p>'", 4],
    ['closes and opens it', 'dialog.close(), dialog.showModal()', 2],
    ['closes it, and opens it later', 'dialog.close(), sleep(200).then(() => dialog.showModal())', 2],
  ])('the reader types on when a script %s', async (_, script, count) => {
    const page = await findInDialog('fi');
    await expectShown(page, '1 of 2');
    await page.evaluate(`(async () => { await (${script}); await nextFrames() })()`);
    await page.keyboard.type('g');
    await poll(page, () => [bar.value, bar.finder.count, byId('draft')?.value ?? 'draft']).toEqual([
      'fig',
      count,
      'draft',
    ]);
    await click(page, "partOf('close')");
    await poll(page, () => [bar.checkVisibility(), dialog.querySelector('kmp-find-panel')]).toEqual([false, null]);
  });

  test("that is redrawn around the reader's own field leaves the focus there", async () => {
    const page = await findInDialog('fig');
    await page.evaluate(async () => {
      byId('draft').select();
      byId('draft').focus();
      await nextFrames();
      dialog.lastChild.remove();
    });
    await page.keyboard.type('mine');
    await poll(page, () => [bar.value, byId('draft').value, shown()]).toEqual(['fig', 'mine', '1 of 2']);
  });

  test.each(['', BAR])(
    'that a script closes and opens again has the focus after Escape, with its own bar: %s',
    async (own) => {
      const page = await findInDialog('fig', CONTENT + own);
      await page.evaluate(() => [dialog.close(), dialog.showModal()].length && nextFrames(5));
      if (!own) await press(page, 'Escape');
      await poll(page, () => [dialog.open, focusedId()]).toEqual([true, 'draft']);
    },
  );

  test('of which another opens and closes on top is searched again', async () => {
    const page = await findInDialog('fig', `${CONTENT}<dialog id=two><input>fig</dialog>`);
    await page.evaluate(() => byId('two').showModal());
    await poll(page, () => bar.checkVisibility()).toBe(false);
    await press(page, 'Control+f');
    await expectShown(page, '1 of 1');
    await page.evaluate(() => byId('two').close());
    await expectShown(page, '1 of 2');
    await press(page, 'Enter');
    await expectShown(page, '2 of 2');
  });

  test('that throws out every stranger does not hang the page', async () => {
    const page = await findInDialog('fig');
    const isOpen = await page.evaluate(async () => {
      const clean = () => dialog.querySelector('kmp-find-panel')?.remove();
      new MutationObserver(clean).observe(dialog, { childList: true });
      clean();
      await nextFrames();
      return dialog.open;
    });
    expect(isOpen).toBe(true);
  });

  test("shows the bar with the page's styles, and its events still fire at the element", async () => {
    const css = `body > kmp-find-bar { top: 50px; --kmp-bar-accent: #00f } kmp-find-bar::part(field) { background: #0f0 }
      dialog { transform: scale(0.9) } dialog > * { margin: 30px; opacity: 0.5 }`;
    const page = await findInDialog('fi', CONTENT, { css });
    await page.evaluate(() => bar.addEventListener('input', () => Object.assign(window, { bound: bar.value })));
    await click(page, "partOf('toggle')");
    await page.keyboard.type('g');
    await page.mouse.move(10, 300);
    expect(await page.evaluate(() => bound)).toBe('fig');
    const [field, pressed] = [await boxOnScreen(page, [0, 255, 0]), await boxOnScreen(page, [0, 0, 255])];
    // The field's outline has the accent too, and lies one pixel to each side of its edge.
    expect([field.top, pressed.top, pressed.right > field.right + 99]).toEqual([56, 54, true]);
  });
});

test('the bar works over a modal that has made the rest of the page inert', async () => {
  const page = await open(`<main inert>${BAR}fig fig</main><div role=dialog>fig <input id=draft></div>`);
  await page.click('#draft');
  await find(page, 'fig');
  await expectStatus(page, '1 of 1');
  await page.click('kmp-find-panel >>> [part~=close]');
  await poll(page, () => [document.activeElement.id, $('kmp-find-panel')]).toEqual(['draft', null]);
});

test('the bar outlives renders of a dialog by React', async () => {
  const page = await open('<main></main>');
  await page.evaluate(() => {
    const root = createRoot($('main'));
    window.render = (content) =>
      flushSync(() =>
        root.render([
          createElement('kmp-find-bar', { key: 'bar', hotkey: true }),
          'fig',
          content && createElement('dialog', { key: 'dialog' }, content),
        ]),
      );
    render(createElement('p', null, 'fig fig'));
    $('dialog').showModal();
  });
  await find(page, 'f');
  for (const [content, letter, status] of [
    ['fig fig fig', 'i', /of 3/],
    [null, 'g', /of 1/],
  ]) {
    await page.evaluate((given) => render(given), content);
    await page.keyboard.type(letter);
    await expectText(page, part('status')).toMatch(status);
  }
  expect(await page.evaluate(() => $('kmp-find-bar').value)).toBe('fig');
});
