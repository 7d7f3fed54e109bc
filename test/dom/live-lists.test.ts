// Lists that change under the reader.
import { expect, test } from 'vitest';
import { setUpPages } from '../support/page';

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
