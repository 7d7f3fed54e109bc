import { describe, expect, test } from 'vitest';
import { BAR, expectStatus, fill, frame, isChromium, paragraphs, part, press, setUpPages } from '../support/page';

const open = setUpPages();
const PAGE = '<kmp-find-bar for="text"></kmp-find-bar><p>owl</p><main id="text">Owl, owls, öwl and 猫头鹰 of Aa</main>';
const FIELD = part('field');

test.each([false, true])('typing, Enter, Shift+Enter and Escape (strict policy: %s)', async (strict) => {
  const page = await open(PAGE, { strict });
  await page.type(FIELD, 'owl');
  await expectStatus(page, '1 of 3');
  await press(page, 'Enter');
  await expectStatus(page, '2 of 3');
  await press(page, 'Shift+Enter');
  await press(page, 'Shift+Enter');
  await expectStatus(page, '3 of 3');
  await page.click(part('next'));
  await expectStatus(page, '1 of 3');
  await fill(page, FIELD, 'owlet');
  await expectStatus(page, 'No matches');
  await fill(page, FIELD, 'owl');
  await press(page, 'Escape');
  await expectStatus(page, '');
  expect(await page.evaluate(() => [CSS.highlights.size, getComputedStyle($('kmp-find-bar')).borderTopWidth])).toEqual([
    0,
    '1px',
  ]);
});

test('each toggle changes the search', async () => {
  const page = await open(PAGE);
  await fill(page, FIELD, 'owl');
  for (const [name, status] of [
    ['Match diacritics', '1 of 2'],
    ['Match case', '1 of 1'],
    ['Whole word', 'No matches'],
  ]) {
    await page.click(`kmp-find-bar >>> [aria-label="${name}"][aria-pressed=false]`);
    await expectStatus(page, status);
  }
  expect(await page.$$eval('kmp-find-bar >>> [aria-pressed=true]', (pressed) => pressed.length)).toBe(3);
});

// Only Chromium can be told to compose.
test.runIf(isChromium)('does not search in the middle of a composition', async () => {
  const page = await open(PAGE);
  const session = await page.createCDPSession();
  await page.focus(FIELD);
  await session.send('Input.imeSetComposition', { text: 'owl', selectionStart: 3, selectionEnd: 3 });
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
  expect(await page.evaluate(() => CSS.highlights.size)).toBe(0);
  await session.send('Input.insertText', { text: '猫头鹰' });
  await expectStatus(page, '1 of 1');
});

test('searches the whole page but itself, follows changes, and cleans up when removed', async () => {
  const page = await open(PAGE.replace(' for="text"', ''));
  await fill(page, FIELD, 'of');
  await expectStatus(page, '1 of 1');
  await page.evaluate(() => $('p').append(' of'));
  await expectStatus(page, '2 of 2');
  await page.evaluate(() => $('kmp-find-bar').remove());
  expect(await page.evaluate(() => CSS.highlights.size + document.adoptedStyleSheets.length)).toBe(0);
});

test.runIf(isChromium)('is light or dark, and takes a theme', async () => {
  const page = await open(PAGE);
  const background = () => page.evaluate(() => getComputedStyle($('kmp-find-bar')).backgroundColor);
  expect(await background()).toBe('rgb(255, 255, 255)');
  await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]);
  expect(await background()).toBe('rgb(18, 18, 18)');
  await page.evaluate(() => document.body.style.setProperty('--kmp-bar-background', 'red'));
  expect(await background()).toBe('rgb(255, 0, 0)');
});

test('without the Highlight API, typing can go on after a match is selected', async () => {
  const page = await open(PAGE, { before: () => delete window.Highlight });
  await page.type(FIELD, 'owl');
  await expectStatus(page, '3 matches');
  await page.keyboard.press('Enter');
  await expectStatus(page, '1 of 3');
  expect(await page.evaluate(() => `${getSelection()}`)).toBe('Owl');
  await page.keyboard.type('s');
  await expectStatus(page, '1 match');
});

test('follows a target that React replaces', async () => {
  const page = await open('<kmp-find-bar for="text"></kmp-find-bar><div></div>');
  await page.evaluate(() => {
    const root = createRoot($('div'));
    window.render = (key, text) =>
      flushSync(() => root.render(text && createElement('main', { id: 'text', key }, text)));
    render(1, 'owl owl');
    $('kmp-find-bar').value = 'owl';
  });
  await page.click(part('next'));
  await expectStatus(page, '2 of 2');
  await page.evaluate(() => render(2, 'owl owl owl'));
  await expectStatus(page, '2 of 3');
  await page.evaluate(() => render(3, null));
  await expectStatus(page, 'No matches');
  await page.evaluate(() => render(4, 'owl'));
  await expectStatus(page, '1 of 1');
});

test('a count that the page changes is shown, but not spoken', async () => {
  const page = await open(PAGE);
  await fill(page, FIELD, 'owl');
  await expectStatus(page, '1 of 3');
  const politeness = () => page.$eval(part('status'), (status) => status.ariaLive);
  await page.evaluate(async () => {
    for (let turn = 0; turn < 10; turn++) await sleep(20, $('main').append(' owl'));
  });
  await expectStatus(page, '1 of 13');
  expect(await politeness()).toBe('off');
  await press(page, 'Enter');
  await expectStatus(page, '2 of 13');
  expect(await politeness()).toBe('polite');
});

test('the status reads in order on a right-to-left page', async () => {
  const page = await open(`<div dir=rtl>${PAGE}</div>`);
  await fill(page, FIELD, 'owl');
  await expectStatus(page, '1 of 3');
  const lefts = await page.$eval(part('status'), ({ firstChild }) =>
    [0, 2, 5].map((offset) => {
      const range = new Range();
      range.setStart(firstChild, offset);
      range.setEnd(firstChild, offset + 1);
      return range.getBoundingClientRect().left;
    }),
  );
  expect(lefts).toEqual(lefts.toSorted((one, other) => one - other));
});

test('hiding it in any way takes the highlights off, and showing it brings them back', async () => {
  const page = await open(`<div>${PAGE.replace('<p>', '</div><p>')}`);
  const counts = await page.evaluate(async () => {
    $('kmp-find-bar').value = 'owl';
    const seen = [];
    for (const element of [$('kmp-find-bar'), $('div')]) {
      for (const hidden of [true, false]) {
        await until(() => painted().length === (hidden ? 3 : 0));
        seen.push(painted().length);
        element.hidden = hidden;
      }
    }
    return seen;
  });
  expect(counts).toEqual([3, 0, 3, 0]);
  await expectStatus(page, '1 of 3');
});

test('labels are built in by lang, can all be replaced, and stay text', async () => {
  const page = await open(PAGE.replace(' for=', ' hotkey for='));
  await page.evaluate(() => Object.assign($('kmp-find-bar'), { value: 'owl' }).open());
  for (const [lang, status] of [
    ['zh-CN', '第 1 项，共 3 项'],
    ['zh-TW', '第 1 項，共 3 項'],
    ['fr', '1 of 3'],
  ]) {
    await page.evaluate((tag) => document.documentElement.setAttribute('lang', tag), lang);
    await expectStatus(page, status);
  }
  const shown = await page.evaluate(() => {
    const bar = $('kmp-find-bar');
    bar.labels = Object.fromEntries(Object.keys(bar.labels).map((name) => [name, '<b>']));
    const all = [...bar.shadowRoot.querySelectorAll('*')];
    const said = all.flatMap((each) => [each.ariaLabel, each.title, each.placeholder, each.firstChild?.data]);
    return [...new Set(said.filter(Boolean))].sort();
  });
  expect(shown).toEqual(['<b>', '×', '↑', '↓']);
  await page.evaluate(
    () => Object.assign($('kmp-find-bar'), { labels: { position: (index, count) => `${index}/${count}` } }) && 0,
  );
  await expectStatus(page, '1/3');
  await expect(page.evaluate(() => Object.assign($('kmp-find-bar'), { labels: { next: 1 } }))).rejects.toThrow(
    'labels.next must be a string',
  );
});

test('takes properties that were set before it was defined, and passes on frames and fields', async () => {
  const page = await open(`<input value=owl>${frame('owl')}owl`);
  await page.evaluate(() => {
    const template = Object.assign(document.createElement('template'), { innerHTML: '<kmp-find-bar fields>' });
    document.body.append(
      Object.assign(template.content.firstChild, { value: 'owl', labels: { position: '{count}!' } }),
    );
  });
  await expectStatus(page, '2!');
  await page.evaluate(() => $('kmp-find-bar').setAttribute('frames', ''));
  await expectStatus(page, '3!');
});

test('a listener may set the value that it is told of', async () => {
  const page = await open(PAGE);
  await page.evaluate(() => {
    const bar = $('kmp-find-bar');
    bar.addEventListener('change', () => Object.assign(bar, { value: bar.value }));
  });
  await page.type(FIELD, 'owl');
  await expectStatus(page, '1 of 3');
  await press(page, 'Escape');
  await expectStatus(page, '');
});

describe('with hotkey', () => {
  const stateOf = (page) =>
    page.evaluate(() => ({
      isShown: $('kmp-find-bar').checkVisibility(),
      focus: document.activeElement.localName,
      highlights: painted().length,
    }));

  test("it has the keys of a browser's find, and gives the focus back", async () => {
    const page = await open(`${BAR}<input><p>owl owl owl</p>`);
    await page.evaluate(() => {
      window.closings = 0;
      document.addEventListener('close', () => closings++);
      $('input').focus();
    });
    const closed = { isShown: false, focus: 'input', highlights: 0 };
    expect(await stateOf(page)).toEqual(closed);
    await press(page, 'Control+f');
    await page.keyboard.type('owl');
    await expectStatus(page, '1 of 3');
    expect(await stateOf(page)).toEqual({ isShown: true, focus: 'kmp-find-bar', highlights: 3 });
    for (const [keys, index] of [
      ['F3', 2],
      ['Control+g', 3],
      ['Shift+F3', 2],
      ['Meta+Shift+g', 1],
    ]) {
      await press(page, keys);
      await expectStatus(page, `${index} of 3`);
    }
    await press(page, 'Escape');
    expect(await stateOf(page)).toEqual(closed);
    await press(page, 'Meta+f');
    await expectStatus(page, '1 of 3');
    await page.keyboard.type('x');
    expect(await page.evaluate(() => $('kmp-find-bar').value)).toBe('x');
    await page.click(part('close'));
    expect(await stateOf(page)).toEqual(closed);
    expect(await page.evaluate(() => closings)).toBe(2);
  });

  test('it opens from inside a frame, but leaves the key to a page that takes it', async () => {
    const page = await open(`${BAR}${frame('<input>')}`);
    const opens = await page.evaluate(() => {
      const opensFrom = (target, key = 'f') => {
        target.dispatchEvent(
          new KeyboardEvent('keydown', { key, code: 'KeyF', ctrlKey: true, bubbles: true, cancelable: true }),
        );
        const isShown = $('kmp-find-bar').checkVisibility();
        $('kmp-find-bar').close();
        return isShown;
      };
      const field = frames[0].document.querySelector('input');
      field.focus();
      const seen = [opensFrom(field), field.matches(':focus'), opensFrom(document.body, 'а')];
      document.body.addEventListener('keydown', (event) => event.preventDefault(), { once: true });
      return [...seen, opensFrom(document.body)];
    });
    expect(opens).toEqual([true, true, true, false]);
  });

  test('of two bars, the one in a hidden view leaves the key to the other', async () => {
    const page = await open(`<nav hidden>${BAR}</nav><main>${BAR}</main>`);
    await press(page, 'Control+f');
    expect(await page.evaluate(() => document.activeElement.parentNode.localName)).toBe('main');
  });

  test('it never covers the current match', async () => {
    const page = await open(`${BAR}<main style="text-align:right;margin-right:60px">${paragraphs(90)}</main>`);
    const seen = await page.evaluate(async () => {
      const bar = Object.assign($('kmp-find-bar'), { value: 'owl' });
      bar.open();
      await until(() => bar.finder?.index === 0);
      return [0, 1, 2, 50, 0].map((index) => isSeen(bar.finder.goTo(index)));
    });
    expect(seen).toEqual(Array(5).fill(true));
  });
});
