// Lists that change under the reader.
import { expect, test } from 'vitest';
import { expectStatus, find, poll, press, setUpPages } from '../support/page';

const open = setUpPages('lists.js');

/** A keyed list in which the match of `row` is current and shown. */
async function openAt(count, row) {
  const page = await open('<div id=box></div>');
  await page.evaluate(
    async (size, index) => {
      window.list = mountList($('#box'), owlRows(size), { source: (own) => ({ key: (at) => own.rows[at] }) });
      window.finder = createFinder();
      await finder.find('owl');
      finder.goTo(index);
      await untilShown();
      await nextFrames(10);
      window.currentRow = () => painted('kmp-current')[0]?.startContainer.data;
    },
    count,
    row / 100,
  );
  return page;
}

test.each(['dropped', 'added'])('what is painted stays true while rows are %s at the top', async (change) => {
  const page = await openAt(300_000, 200_000);
  const faults = await page.evaluate(async (isDropped) => {
    const found = [];
    for (let turn = 0; turn < 30; turn++) {
      list.box.scrollTop += isDropped ? -20 : 20;
      list.update(isDropped ? list.rows.slice(1).concat(`new ${turn}`) : [`new ${turn}`].concat(list.rows));
      await sleep(30);
      const state = `${currentRow()}|${painted()}`;
      if (state !== 'row 200000 has an Owl|Owl') found.push(`${turn}: ${state}`);
    }
    return found;
  }, change === 'dropped');
  expect(faults).toEqual([]);
  await expect
    .poll(() => page.evaluate(() => [finder.matchAt(finder.index).before, finder.count]), { timeout: 9000 })
    .toEqual(['row 200000 has an ', change === 'dropped' ? 2999 : 3000]);
});

test('a filter that hides the current row goes on to the next match that is left', async () => {
  const page = await openAt(30_000, 5000);
  const rows = await page.evaluate(async () => {
    const seen = [];
    for (const kept of [/row \d*[37]00 /, /row (300|2\d300) /]) {
      const before = currentRow();
      list.update(list.rows.filter((text) => kept.test(text)));
      await until(() => currentRow() && currentRow() !== before);
      await untilShown();
      seen.push(currentRow());
    }
    return seen;
  });
  expect(rows).toEqual(['row 5300 has an Owl', 'row 20300 has an Owl']);
});

test('a sort does not scroll to a current match that the reader had left', async () => {
  const page = await openAt(30_000, 5000);
  const top = await page.evaluate(async () => {
    list.scrollToRow(100);
    await nextFrames();
    list.update(list.rows.toReversed());
    await until(() => finder.index === 249);
    await nextFrames(10);
    return list.box.scrollTop;
  });
  expect(top).toBe(2000);
});

test('reveal is called until the row is drawn, and may destroy the finder', async () => {
  const page = await open('<p>owl</p><div id=box></div>');
  const outcome = await page.evaluate(async () => {
    const finder = createFinder();
    const reveal = (list, row) => {
      if (row === 100) finder.destroy();
      else list.box.scrollTo({ top: Math.min(row * 20, list.box.scrollTop + 8000), behavior: 'smooth' });
    };
    mountList($('#box'), owlRows(2000), { source: (list) => ({ reveal: (row) => reveal(list, row) }) });
    await finder.find('owl');
    finder.goTo(11);
    await untilShown();
    const shown = painted('kmp-current')[0].startContainer.data;
    finder.goTo(2);
    await nextFrames();
    return [shown, painted().length, painted('kmp-current').length, finder.count];
  });
  expect(outcome).toEqual(['row 1000 has an Owl', 0, 0, 0]);
});

test('a reading that a change has crossed does not move the current match', async () => {
  const page = await openAt(30_000, 20_000);
  const row = await page.evaluate(async () => {
    const all = list.rows;
    // The second filter comes when the reading has passed the place to which it moves the row.
    const rows = new Proxy(all.slice(1), {
      get(target, name) {
        if (name === '15000' && list.rows === rows) {
          outlastSlice();
          queueMicrotask(() => list.update(all.filter((_, at) => at % 2 === 0)));
        }
        return target[name];
      },
    });
    list.update(rows);
    await until(() => list.rows !== rows);
    await sleep(500);
    await untilShown();
    return currentRow();
  });
  expect(row).toBe('row 20000 has an Owl');
});

test('the current match comes back when a filter that hid everything is corrected', async () => {
  const page = await openAt(30_000, 5000);
  const row = await page.evaluate(async () => {
    const all = list.rows;
    list.update([]);
    await until(() => finder.count === 0);
    await nextFrames();
    list.update(all.slice(1000));
    await untilShown();
    return currentRow();
  });
  expect(row).toBe('row 5000 has an Owl');
});

test.each([
  [250, 'row 400 has an Owl'],
  [450, 'row 500 has an Owl'],
])('F3 goes on from its row in a capped log that has since dropped %i lines', async (dropped, wanted) => {
  const page = await open('<kmp-find-bar hotkey></kmp-find-bar><div id=box></div>');
  await page.evaluate(() => {
    window.list = mountList($('#box'), owlRows(2000), { source: (own) => ({ key: (at) => own.rows[at] }) });
  });
  await find(page, 'owl');
  await expectStatus(page, '1 of 20');
  for (const key of ['Enter', 'Enter', 'Enter', 'Escape']) await press(page, key);
  await page.evaluate((count) => list.update(owlRows(2000 + count).slice(count)), dropped);
  await press(page, 'F3');
  await poll(page, () => painted('kmp-current')[0]?.startContainer.data).toBe(wanted);
});

test('a list that keeps moving the match away is asked a bounded number of times, and not after a turn of the wheel', async () => {
  const page = await open('<div id=box></div>');
  await page.evaluate(async () => {
    const reveal = (own, row) => {
      own.calls.reveal.push(row);
      own.scrollToRow(row);
      if (row === 500) nextFrames(3).then(() => [own.scrollToRow(50), own.render()]);
    };
    window.list = mountList($('#box'), owlRows(2000), { source: (own) => ({ reveal: (row) => reveal(own, row) }) });
    window.finder = createFinder();
    await finder.find('owl');
    finder.goTo(5);
    await until(() => list.calls.reveal.length === 8);
    await nextFrames(20);
  });
  expect(await page.evaluate(() => list.calls.reveal.length)).toBe(8);
  await page.evaluate(() =>
    addEventListener('wheel', () => {
      window.asked ??= list.calls.reveal.length;
    }),
  );
  await page.mouse.move(100, 100);
  await page.evaluate(() => void finder.goTo(5));
  await page.mouse.wheel({ deltaY: 100 });
  await page.waitForFunction('window.asked');
  expect(await page.evaluate(() => nextFrames(30).then(() => list.calls.reveal.length - asked))).toBe(0);
});

test('a null or undefined cell is empty', async () => {
  const page = await open('<div id=box></div>');
  const cells = await page.evaluate(async () => {
    const rows = [['owl', null], [undefined, 'owl'], null];
    searchableList($('#box'), { count: () => rows.length, text: (row) => rows[row], reveal() {} });
    const finder = createFinder();
    await finder.find(['owl', 'null', 'undefined']);
    return matchesOf(finder).map(({ row, cell }) => [row, cell]);
  });
  expect(cells).toEqual([
    [0, 0],
    [1, 1],
  ]);
});
