// A reader's whole errands, with real clicks and keys.
import { describe, expect, test } from 'vitest';
import {
  BAR,
  expectStatus,
  expectText,
  find,
  isChromium,
  isWebKit,
  middleOf,
  PHONE,
  paragraphs,
  part,
  poll,
  press,
  setUpPages,
  TREES,
} from '../support/page';

const open = setUpPages();
const barIn = (id, attribute) => `<kmp-find-bar id=${id} ${attribute}></kmp-find-bar>`;

describe.each(TREES)('a dialog in %s', (_, place) => {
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

test.each([
  ['at once', 'remove()'],
  ['in a moment', 'setTimeout(remove, 200)'],
])('a reader picks a result and goes on; and when the list goes %s, the focus is back', async (_, removal) => {
  const page = await open(`${BAR}<input id=draft><p>owl owl owls</p><nav><button id=pick>second</button></nav>`);
  await page.evaluate(`void (() => {
    const [bar, pick] = [$('kmp-find-bar'), $('#pick')];
    const remove = () => { pick.hidden = true };
    pick.onclick = () => bar.finder.goTo(1);
    bar.addEventListener('close', () => ${removal});
  })()`);
  await page.click('#draft');
  await find(page, 'owl');
  await expectStatus(page, '1 of 3');
  for (let round = 0; round < 2; round++) await page.click('#pick');
  await expectStatus(page, '2 of 3');
  await press(page, 'Enter');
  await expectStatus(page, '3 of 3');
  await page.keyboard.type('s');
  await expectStatus(page, '1 of 1');
  await page.focus('#pick');
  await press(page, 'Escape');
  await poll(page, () => document.activeElement.id).toBe('draft');
});

test("Undo in the bar never reaches the page's own text", async () => {
  const page = await open(`${BAR}<textarea id=draft></textarea>`);
  await page.click('#draft');
  await page.keyboard.type('my owl');
  await find(page, 'owl');
  await expectStatus(page, 'No matches');
  // WebKit leaves the key to the application around it, whose menu runs this command.
  for (let round = 0; round < 5; round++)
    await (isWebKit ? page.evaluate(() => document.execCommand('undo')) : press(page, 'Control+z'));
  const state = await page.evaluate(() => [
    $('#draft').value,
    $('kmp-find-bar').value,
    document.activeElement.localName,
  ]);
  expect(state).toEqual(['my owl', '', 'kmp-find-bar']);
});

test.each([
  ['the top of the page', '<p>owl</p>'],
  ['a fixed header', '<header style="position: fixed; top: 20px">owl</header>'],
])("at a phone's width the bar stays under the pointer, and a match in %s is shown", async (_, top) => {
  const page = await open(
    `${BAR}<main style="padding-left: 50px">${top}${paragraphs(11)}${paragraphs(60, 'x')}</main>`,
    PHONE,
  );
  await find(page, 'owl');
  await expectStatus(page, '1 of 12');
  await press(page, 'Enter');
  await press(page, 'Enter');
  await press(page, 'Enter');
  const { x, y } = await middleOf(page, part('next'));
  for (let step = 4; step < 18; step++) {
    await page.mouse.click(x, y);
    await expectStatus(page, `${(step % 12) + 1} of 12`);
    await poll(page, () => isSeen(painted('kmp-current')[0])).toBe(true);
  }
  await press(page, 'Escape');
  expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
});

test.runIf(!isWebKit)("a touch on a toggle takes the focus from the page's field", async () => {
  const page = await open(`${BAR}<p style="margin-top: 99px">owl Owl <input id=draft>`, { hasTouch: isChromium });
  await find(page, 'ow');
  await page.click('#draft');
  const { x, y } = await middleOf(page, part('toggle'));
  await page.touchscreen.tap(x, y);
  await expectStatus(page, '1 of 1');
  await page.keyboard.type('l');
  expect(await page.evaluate(() => [$('#draft').value, $('kmp-find-bar').value])).toEqual(['', 'owl']);
});

test("a bar in the page's flow lies over a sticky header", async () => {
  const header = '<header style="position: sticky; top: 0; z-index: 1020; height: 70px; background: white"></header>';
  const page = await open(
    `${header}<kmp-find-bar></kmp-find-bar>${paragraphs(80, 'x')}<p>lark</p>${paragraphs(80, 'x')}`,
  );
  await page.click(part('field'));
  await page.keyboard.type('lark');
  await poll(page, () => [scrollY > 999, document.elementFromPoint(50, 20).localName]).toEqual([true, 'kmp-find-bar']);
});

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
