import { describe, expect, test } from 'vitest';
import { BAR, boxOnScreen, expectStatus, expectText, part, press, setUpPages, shadow } from '../support/page';

const open = setUpPages('modals.js');

describe.each(['Bootstrap', 'Radix', 'polling'])('over a %s modal', (library) => {
  const openOverModal = async (inModal = '', bar = BAR) => {
    const page = await open(`${bar}<main id=page>fig fig fig</main>`);
    await page.evaluate((...given) => openModal(...given), library, inModal);
    await press(page, 'Control+f');
    await page.keyboard.type('fig');
    return page;
  };
  const stateOf = (page) =>
    page.evaluate(() => ({ draft: $('#draft')?.value, isOpen: isModalOpen(), focus: document.activeElement.id }));
  const AS_BEFORE = { draft: 'my draft', isOpen: true, focus: 'draft' };

  test.each([BAR, BAR.replace('hotkey', 'hotkey for=page')])(
    '%s keeps the focus, searches the modal alone, can be clicked, and closes alone',
    async (bar) => {
      const page = await openOverModal('', bar);
      await expectStatus(page, '1 of 2');
      await page.click(part('next'));
      await expectStatus(page, '2 of 2');
      await press(page, 'Escape');
      await expectStatus(page, '');
      expect(await stateOf(page)).toEqual(AS_BEFORE);
      await press(page, 'Escape');
      await page.waitForFunction(() => !isModalOpen());
    },
  );

  test('the reader can click back into the modal, and Escape still closes only the bar', async () => {
    const page = await openOverModal();
    await page.click('#draft');
    await press(page, 'End');
    await page.keyboard.type('s');
    await page.click(part('field'));
    await press(page, 'End');
    await page.keyboard.type(' f');
    await expectStatus(page, '1 of 1');
    await page.click('#draft');
    await press(page, 'Escape');
    await expectStatus(page, '');
    expect(await stateOf(page)).toEqual({ ...AS_BEFORE, draft: 'my drafts' });
  });

  test('the search goes back to the page when the modal closes', async () => {
    const page = await openOverModal();
    await expectStatus(page, '1 of 2');
    await page.evaluate(() => closeModal());
    await expectStatus(page, '1 of 3');
  });

  test.each(['hotkey', ''])("the modal's own bar gets the key (%s)", async (attribute) => {
    const page = await openOverModal(`<kmp-find-bar id=own ${attribute}></kmp-find-bar>`);
    await expectText(page, '#own >>> [part=status]').toBe('1 of 2');
    expect(await page.evaluate(() => $('kmp-find-bar').checkVisibility())).toBe(false);
    await press(page, 'Escape');
    expect(await stateOf(page)).toEqual(AS_BEFORE);
  });
});

test.each([
  ['floating', BAR],
  ['in the page', '<kmp-find-bar></kmp-find-bar>'],
  ['in a shadow root', shadow(BAR)],
])("typing in a bar that is %s never reaches the page's listeners", async (_, html) => {
  const page = await open(`${html}<p>slot slot</p>`);
  await page.evaluate(() => {
    window.heard = [];
    window.bar = $('kmp-find-bar') ?? $('div').shadowRoot.firstChild;
    const hear = (event) => {
      heard.push(event.type);
      event.preventDefault();
    };
    for (const type of ['keydown', 'keypress', 'keyup', 'beforeinput']) {
      document.addEventListener(type, hear, true);
      addEventListener(type, hear);
    }
    document.addEventListener('input', hear);
    bar.addEventListener('input', () => Object.assign(window, { bound: bar.value }));
    bar.open();
  });
  await page.keyboard.type('slot');
  await press(page, 'Shift+Enter');
  await page.waitForFunction(() => bar.finder.index === 1);
  await press(page, 'Escape');
  expect(await page.evaluate(() => [bound, heard])).toEqual(['slot', []]);
});

test('a page can claim Ctrl+F while the focus is in the bar', async () => {
  const page = await open('<kmp-find-bar></kmp-find-bar>');
  await page.evaluate(() =>
    document.addEventListener('keydown', (event) => {
      window.claimed = event.key;
      event.preventDefault();
    }),
  );
  await page.focus(part('field'));
  await press(page, 'Control+f');
  expect(await page.evaluate(() => claimed)).toBe('f');
});

test('a field that saves itself on blur hears of it once, when the focus leaves the bar', async () => {
  const page = await open(`${BAR}<p style="margin-top:99px"><input id=first><input id=second>`);
  await page.evaluate(() => {
    window.heard = [];
    for (const type of ['blur', 'focusout', 'focusin'])
      document.addEventListener(type, ({ target }) => heard.push(`${type} ${target.id}`), true);
  });
  await page.click('#first');
  await press(page, 'Control+f');
  await page.click('#second');
  expect(await page.evaluate(() => heard)).toEqual(['focusin first', 'blur first', 'focusout first', 'focusin second']);
});

test('it lies above popovers that open before or after it, with the styles that the page gave it', async () => {
  const page = await open(`<style>
      [popover] { width: 100%; height: 100%; background: white }
      kmp-find-bar { top: 50px; --kmp-bar-background: #0f0 }
    </style>${BAR}<div popover=manual id=early></div><div popover=manual id=late></div>`);
  await page.evaluate(() => $('#early').showPopover());
  await press(page, 'Control+f');
  const box = await boxOnScreen(page, [0, 255, 0]);
  const own = await page.evaluate(() => $('kmp-find-bar').getBoundingClientRect().toJSON());
  expect(own.top).toBe(50);
  for (const side of ['left', 'top', 'right', 'bottom']) expect(Math.abs(box[side] - own[side]), side).toBeLessThan(3);
  await page.evaluate(() => $('#late').showPopover());
  await expect.poll(() => boxOnScreen(page, [0, 255, 0]), { timeout: 9000 }).toEqual(box);
  await page.keyboard.type('owl');
  await expectStatus(page, 'No matches');
  await page.click(part('close'));
  expect(await boxOnScreen(page, [0, 255, 0])).toBeNull();
});

test('properties and attributes mirror each other', async () => {
  const page = await open('<kmp-find-bar></kmp-find-bar>');
  const states = await page.evaluate(() => {
    const bar = $('kmp-find-bar');
    const read = () => [bar.hotkey, bar.frames, bar.fields, bar.name, bar.exclude, bar.htmlFor, bar.outerHTML].join();
    const set = (given) => Object.assign(bar, given) && read();
    return [
      set({ hotkey: true, frames: '', fields: 1, name: 'a', exclude: 'b', htmlFor: 'c' }),
      set({ hotkey: false, frames: undefined, fields: null, name: null, exclude: undefined, htmlFor: null }),
    ];
  });
  expect(states).toEqual([
    'true,true,true,a,b,c,<kmp-find-bar hotkey="" frames="" fields="" name="a" exclude="b" for="c"></kmp-find-bar>',
    'false,false,false,,,,<kmp-find-bar></kmp-find-bar>',
  ]);
  await expect(page.evaluate(() => Object.assign($('kmp-find-bar'), { exclude: [] }))).rejects.toThrow(
    'exclude must be a string',
  );
});

test('the value attribute is the query until one is typed', async () => {
  const page = await open('<kmp-find-bar value=owl for=text></kmp-find-bar><p id=text>owl owl fig</p>');
  await expectStatus(page, '1 of 2');
  await page.evaluate(() => $('kmp-find-bar').setAttribute('value', 'fig'));
  await expectStatus(page, '1 of 1');
  await page.focus(part('field'));
  await press(page, 'End');
  await page.keyboard.type('x');
  await page.evaluate(() => $('kmp-find-bar').setAttribute('value', 'owl'));
  expect(await page.evaluate(() => $('kmp-find-bar').value)).toBe('figx');
});

test('a floating bar keeps its first query until it is opened', async () => {
  const page = await open('<kmp-find-bar value=owl hotkey></kmp-find-bar><p>owl</p>');
  expect(await page.evaluate(() => nextFrames().then(() => CSS.highlights.size))).toBe(0);
  await press(page, 'Control+f');
  await expectStatus(page, '1 of 1');
});

test('change fires when the block of a match is replaced, but not for other text, nor for ever', async () => {
  const page = await open(
    '<kmp-find-bar value=owl></kmp-find-bar><p id=a>an owl</p><p id=b>owl two</p><p id=c>fig</p>',
  );
  await expectStatus(page, '1 of 2');
  const heard = await page.evaluate(async () => {
    const bar = $('kmp-find-bar');
    const lists = [];
    bar.addEventListener('change', () => lists.push(`${bar.finder.matchAt(0).before}|${bar.finder.matchAt(1).after}`));
    for (const [id, text] of [
      ['a', 'the owl'],
      ['b', 'owl 2'],
      ['a', 'the owl'],
    ]) {
      const { length } = lists;
      $(`#${id}`).outerHTML = `<p id=${id}>${text}</p>`;
      await until(() => lists.length > length);
    }
    $('#c').textContent = 'pear';
    await sleep(300);
    bar.addEventListener('change', () => $('#a').replaceChildren('my owl'));
    $('#a').replaceChildren('my owl');
    await sleep(600);
    return lists;
  });
  expect(heard).toEqual(['the | two', 'the | 2', 'the | 2', 'my | 2']);
});
