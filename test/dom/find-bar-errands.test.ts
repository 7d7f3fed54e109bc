// A reader's whole errands, with real clicks and keys.
import { describe, expect, test } from 'vitest';
import {
  boxOnScreen,
  expectStatus,
  expectText,
  ORANGE,
  paragraphs,
  part,
  press,
  setUpPages,
  shadow,
} from '../support/page';

const open = setUpPages();
const BAR = '<kmp-find-bar hotkey></kmp-find-bar>';
const barIn = (id, attribute) => `<kmp-find-bar id=${id} ${attribute}></kmp-find-bar>`;
const poll = (page, code) => expect.poll(() => page.evaluate(code), { timeout: 9000 });

async function find(page, query) {
  await press(page, 'Control+f');
  await page.keyboard.type(query);
}

describe.each([
  ['the page', (html) => html],
  ['a shadow root', shadow],
])('a dialog in %s', (_, place) => {
  async function openWith(dialogs) {
    const page = await open(`${BAR}<p>fig fig fig</p>${place(dialogs)}`);
    await page.evaluate(() => {
      const tree = $('div')?.shadowRoot ?? document;
      window.byId = (id) => tree.getElementById(id);
      window.focusedId = () => tree.activeElement?.id;
      window.statusOf = (id) => byId(id).shadowRoot.querySelector('[part=status]').textContent;
      window.isBarShown = () => $('kmp-find-bar').checkVisibility();
    });
    return page;
  }
  const DIALOG = '<dialog id=one><p>fig fig</p><input id=draft value=draft></dialog>';

  test.each(['Escape', 'a click outside'])(
    "is searched alone by the page's bar, which %s closes alone",
    async (way) => {
      const page = await openWith(DIALOG);
      await page.evaluate(() => byId('one').showModal());
      await find(page, 'fig');
      await expectStatus(page, '1 of 2');
      await page.click(part('next'));
      await expectStatus(page, '2 of 2');
      expect(await boxOnScreen(page, ORANGE)).not.toBeNull();
      await (way === 'Escape' ? press(page, way) : page.mouse.click(20, 500));
      await poll(page, () => [isBarShown(), byId('one').open, focusedId(), byId('draft').value]).toEqual([
        false,
        true,
        'draft',
        'draft',
      ]);
    },
  );

  test('that a script closes under the bar gives the page back', async () => {
    const page = await openWith(DIALOG);
    await page.evaluate(() => byId('one').showModal());
    await find(page, 'fi');
    await expectStatus(page, '1 of 2');
    await page.evaluate(() => byId('one').close());
    await expectStatus(page, '1 of 3');
    await page.keyboard.type('g f');
    await expectStatus(page, '1 of 1');
    expect(await page.evaluate(() => document.elementFromPoint(10, 20).localName)).toBe('p');
  });

  test.each(['hotkey', ''])('on top of another gets the key for its own bar (%s)', async (attribute) => {
    const page = await openWith(
      `<dialog id=two><input>fig ${barIn('top', attribute)}</dialog><dialog id=one><input>fig fig ${barIn('low', 'hotkey')}</dialog>`,
    );
    await page.evaluate(() => [byId('one').showModal(), byId('two').showModal()]);
    await find(page, 'fig');
    await poll(page, () => [statusOf('top'), statusOf('low'), isBarShown()]).toEqual(['1 of 1', '', false]);
  });

  test.each(['hotkey', ''])('that closes with its bar open, opens again without the search (%s)', async (attribute) => {
    const page = await openWith(`<dialog id=one><input>${barIn('own', attribute)}${paragraphs(60)}<p>fig</p></dialog>`);
    await page.evaluate(() => byId('one').showModal());
    await find(page, 'fig');
    await poll(page, () => statusOf('own')).toBe('1 of 1');
    const state = await page.evaluate(async () => {
      await nextFrames(10);
      byId('one').close();
      await nextFrames(10);
      byId('one').showModal();
      byId('one').scrollTop = 0;
      await sleep(300);
      return [byId('one').scrollTop, painted().length, byId('own').checkVisibility()];
    });
    expect(state).toEqual([0, 0, attribute === '']);
  });

  test('that opens under an open bar ends that search', async () => {
    const page = await openWith(`<dialog id=one><input id=draft>fig ${barIn('own', 'hotkey')}</dialog>`);
    await find(page, 'fig');
    await expectStatus(page, '1 of 3');
    await page.evaluate(() => byId('one').showModal());
    await poll(page, () => [isBarShown(), painted().length, focusedId()]).toEqual([false, 0, 'draft']);
    await find(page, 'fig');
    await poll(page, () => [statusOf('own'), painted().length]).toEqual(['1 of 1', 1]);
  });

  test('as a popover is searched, and lies under the bar', async () => {
    const page = await openWith(
      '<dialog id=one popover=manual style="width: 100vw; height: 100vh; max-width: none; max-height: none">fig</dialog>',
    );
    await find(page, 'fig');
    await expectStatus(page, '1 of 3');
    await page.evaluate(() => byId('one').showPopover());
    await expectStatus(page, '1 of 4');
    await poll(page, () => document.elementFromPoint(700, 25).localName).toBe('kmp-find-bar');
  });
});

test('the bar works over a modal that has made the rest of the page inert', async () => {
  const page = await open(`<main inert>${BAR}fig fig</main><div role=dialog>fig <input id=draft></div>`);
  await page.click('#draft');
  await find(page, 'fig');
  await expectStatus(page, '1 of 1');
  await press(page, 'Escape');
  await poll(page, () => document.activeElement.id).toBe('draft');
});

test.each([BAR, '<kmp-find-bar></kmp-find-bar>'])(
  'typing and Enter go on after a click on a button: %s',
  async (bar) => {
    const page = await open(`${bar}<p>an owl, an owl, an owl, an ox</p>`);
    await (bar === BAR ? press(page, 'Control+f') : page.click(part('field')));
    await page.keyboard.type('an');
    await page.click(part('toggle'));
    await page.keyboard.type(' ow');
    await expectStatus(page, '1 of 3');
    await page.click(part('next'));
    await press(page, 'Shift+Enter');
    await expectStatus(page, '1 of 3');
    expect(await page.$$eval('kmp-find-bar >>> [aria-pressed=true]', ({ length }) => length)).toBe(1);
  },
);

test.each(['at once', 'later'])(
  'after a result was picked from a list that goes %s, the focus returns',
  async (when) => {
    const page = await open(`${BAR}<input id=draft><p>owl owl</p><nav><button id=pick>second</button></nav>`);
    await page.evaluate((isLate) => {
      $('#pick').onclick = () => $('kmp-find-bar').finder.goTo(1);
      const remove = () => $('#pick').remove();
      $('kmp-find-bar').addEventListener(
        'change',
        ({ target }) => target.finder?.count === 0 && window.isPicked && (isLate ? queueMicrotask(remove) : remove()),
      );
    }, when === 'later');
    await page.click('#draft');
    await find(page, 'owl');
    await expectStatus(page, '1 of 2');
    await page.click('#pick');
    await expectStatus(page, '2 of 2');
    await page.evaluate('isPicked = true');
    await press(page, 'Escape');
    await poll(page, () => document.activeElement.id).toBe('draft');
  },
);

test('if nothing had the focus, Tab and F3 go on from the current match', async () => {
  const page = await open(`${BAR}${[1, 2, 3].map((number) => `<p>owl <input id=after${number}></p>`).join('')}`);
  await find(page, 'owl');
  await expectStatus(page, '1 of 3');
  await press(page, 'Enter');
  await press(page, 'Escape');
  await press(page, 'Tab');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('after2');
  await press(page, 'F3');
  await expectStatus(page, '3 of 3');
});

test.each(['%', '<header>%</header>'])(
  "a bar in the page's flow keeps its match in view while it is typed in: %s",
  async (around) => {
    const page = await open(
      `${around.replace('%', '<kmp-find-bar></kmp-find-bar>')}${paragraphs(80, 'x')}<p>lark</p>${paragraphs(80, 'x')}`,
    );
    await page.click(part('field'));
    for (const letter of 'lar') {
      await page.keyboard.type(letter);
      await expectText(page, part('status')).toBe('1 of 1');
      expect(await page.evaluate(() => nextFrames(10).then(() => isSeen(painted('kmp-current')[0])))).toBe(true);
    }
    if (around === '%')
      expect(await page.evaluate(() => Math.round($('kmp-find-bar').getBoundingClientRect().top))).toBe(0);
  },
);

test("the bar follows the page's color-scheme", async () => {
  const page = await open('<kmp-find-bar></kmp-find-bar>');
  const schemes = await page.evaluate(async () => {
    const seen = [];
    for (const scheme of ['', 'dark', 'light', '']) {
      document.documentElement.style.colorScheme = scheme;
      await nextFrames();
      seen.push(getComputedStyle($('kmp-find-bar')).colorScheme);
    }
    return seen;
  });
  expect(schemes).toEqual(['light dark', 'dark', 'light', 'light dark']);
});
