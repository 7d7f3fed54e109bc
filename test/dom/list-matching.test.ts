// What is found in a list's rows, how that follows their changes, and what a faulty source leads to.

import { describe, expect, test } from 'vitest';
import { setUpPages } from '../support/page';

const open = setUpPages('lists.js');

describe.each([
  ['wasm', false],
  ['js', true],
])('on the %s backend', (expectedBackend, strict) => {
  test('rows match as the same text does in a page, with every option', async () => {
    const page = await open('<main></main><section></section>', { strict });
    const result = await page.evaluate(async () => {
      const below = seeded(22);
      const plain = ['a', 'A', 'b', 'ab', ' ', '  ', '\t', '\n', '_', '-', 'é', 'ÿ', '<b>'];
      const wide = [
        ...plain,
        'ß',
        's',
        'e\u0301',
        'я',
        'Я',
        '\u6162',
        '👍',
        '👍🏽',
        '™',
        '\u00ad',
        '\0',
        '绿茶',
        'ﬁ',
        'क',
        'ि',
      ];
      const differences = [];
      let total = 0;
      for (let round = 0; round < 30; round++) {
        const pieces = round % 3 ? wide : plain;
        const textOf = (length) => Array.from({ length }, () => pieces[below(pieces.length)]).join('');
        const cellOf = () => textOf(below(60) ? below(12) : 4000);
        const rows = Array.from({ length: below(20) }, () =>
          below(2) ? cellOf() : Array.from({ length: below(4) }, cellOf),
        );
        // So many distinct characters do not fit into bytes.
        if (round % 3 === 1)
          rows.push(String.fromCharCode(...Array.from({ length: 200 }, (_, index) => 0x6100 + index)));
        $('main').replaceChildren(
          ...rows.flat().map((textContent) => Object.assign(document.createElement('pre'), { textContent })),
        );
        const list = searchableList($('section'), { count: () => rows.length, text: (row) => rows[row], reveal() {} });
        const finders = [createFinder($('main')), createFinder($('section'))];
        for (let turn = 0; turn < 6; turn++) {
          const query = Array.from({ length: 1 + below(2) * below(3) }, () => textOf(1 + below(2)));
          const options = {
            matchCase: !below(3),
            matchDiacritics: !below(3),
            wholeWord: !below(3),
            atWordStart: !below(4),
          };
          for (const finder of finders) await finder.find(query, options);
          const [inPage, inList] = finders.map((finder) =>
            matchesOf(finder, 3).map(({ row, cell, ...match }) => match),
          );
          total += inPage.length;
          if (JSON.stringify(inPage) !== JSON.stringify(inList)) differences.push({ round, query, options });
        }
        for (const each of [...finders, list]) each.destroy();
      }
      return { backend: backend(), differences, hasMatches: total > 1000 };
    });
    expect(result).toEqual({ backend: expectedBackend, differences: [], hasMatches: true });
  });

  test('after any changes, the matches are those of a naive search', async () => {
    const page = await open('<main></main>', { strict });
    const differences = await page.evaluate(async () => {
      const below = seeded(7);
      const hanzi = (length) => String.fromCharCode(...Array.from({ length }, () => 0x7a00 + below(4000)));
      const rowsOf = (count) =>
        Array.from({ length: count }, () => {
          const text = `${below(2 ** 30).toString(3)} ${below(2 ** 30).toString(36)} `.repeat(below(5));
          // Now and then a segment runs out of bytes for its characters, and stays UTF-16.
          if (below(5000) === 0) return text + hanzi(200);
          return below(40) ? text : `${text}я👍${hanzi(1)}`;
        });
      let rows = rowsOf(8000);
      const list = searchableList($('main'), { count: () => rows.length, text: (row) => rows[row], reveal() {} });
      const finder = createFinder();
      const found = [];
      for (let round = 0; round < 24; round++) {
        const query = ['0000000', '1212121', 'zz', 'я'][(round >> 1) & 3];
        if (round % 2 === 0) await finder.find(query);
        const from = below(3) ? below(rows.length + 1) : rows.length;
        rows = [
          ...rows.slice(0, from),
          ...rowsOf(below(2) ? below(3) : below(6000)),
          ...rows.slice(from + below(3000)),
        ];
        list.changed(from);
        // Stepping takes in the change at once.
        finder.next();
        const wanted = rows.flatMap((text, row) => [...text.matchAll(query)].map(({ index }) => [row, index]));
        const got = matchesOf(finder, Infinity).map(({ row, before }) => [row, before.length]);
        if (`${wanted}` !== `${got}`) found.push(round);
      }
      finder.destroy();
      return found;
    });
    expect(differences).toEqual([]);
  });
});

test('lists stand in document order between ordinary text, and no drawn row counts twice', async () => {
  const page = await open('owl one<div id=a></div>owl two<div id=b></div><div id=c></div><p>owl three</p>');
  const result = await page.evaluate(async () => {
    mountList($('#a'), owlRows(201));
    mountList($('#b'), [['o', 'wl'], 'o', 'wl', ['', 'lark', '<i>owl</i>']]);
    mountList($('#c'), ['owl']);
    const finder = createFinder(document, { exclude: '#c' });
    await finder.find('owl');
    return [matchesOf(finder, 4), finder.rangeAt(3).cloneContents().firstChild.id, `${finder.rangeAt(1)}`];
  });
  const inRow = (row) => ({ term: 0, before: ' an ', text: 'Owl', after: '', row, cell: 0 });
  expect(result).toEqual([
    [
      { term: 0, before: '', text: 'owl', after: ' one' },
      ...[0, 100, 200].map(inRow),
      { term: 0, before: '', text: 'owl', after: ' two' },
      { term: 0, before: '<i>', text: 'owl', after: '</i>', row: 3, cell: 2 },
      { term: 0, before: '', text: 'owl', after: ' thr' },
    ],
    'a',
    'Owl',
  ]);
});

test('a finder follows a list that is described late, hidden, described anew and destroyed', async () => {
  const page = await open('<p>owl</p><main><p>owl</p></main>');
  await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    const describeWith = (count) => searchableList($('main'), { count: () => count, text: () => 'owl', reveal() {} });
    const first = describeWith(5);
    await until(() => finder.count === 6);
    $('main').hidden = true;
    await until(() => finder.count === 1);
    $('main').hidden = false;
    const second = describeWith(9);
    first.destroy();
    await until(() => finder.count === 10);
    second.destroy();
    await until(() => finder.count === 2);
    window.finder = finder;
  });
  expect(await page.evaluate(() => texts(finder))).toEqual(['owl', 'owl']);
});

test('a log that grows is read only where it has, and fires change only for new matches', async () => {
  const page = await open('<main></main>');
  const result = await page.evaluate(async () => {
    const list = mountList($('main'), owlRows(30_000));
    const finder = createFinder();
    await finder.find('owl');
    finder.goTo(7);
    const events = [];
    finder.addEventListener('change', () => events.push(`${finder.index}/${finder.count}`));
    list.calls.text = [];
    for (const line of ['a lark', 'an owl', 'a lark']) {
      list.update([...list.rows, line], list.rows.length);
      await until(() => list.calls.text.at(-1) === list.rows.length - 1);
    }
    await finder.find('lark');
    return { read: list.calls.text, events };
  });
  expect(result).toEqual({ read: [30_000, 30_001, 30_002], events: ['7/301', '-1/29702'] });
});

test('rows that change while they are being read are read again', async () => {
  const page = await open('<main></main>');
  const count = await page.evaluate(() => {
    let rows = Array(50_000).fill('owl');
    const shrink = () => {
      rows = ['lark', 'owl', 'owl'];
      list.changed();
    };
    const text = (row) => {
      if (row === 100) {
        queueMicrotask(shrink);
        outlastSlice();
      }
      return rows[row];
    };
    const list = searchableList($('main'), { count: () => rows.length, text, reveal() {} });
    return createFinder().find('owl');
  });
  expect(count).toBe(2);
});

test('a list that is destroyed while it is being read is asked nothing more', async () => {
  const page = await open('<main>an owl</main>');
  const result = await page.evaluate(async () => {
    let [isDestroyed, lateCalls] = [false, 0];
    const destroy = () => {
      list.destroy();
      isDestroyed = true;
    };
    const text = (row) => {
      if (isDestroyed) lateCalls++;
      if (row === 100) {
        queueMicrotask(destroy);
        outlastSlice();
      }
      return 'owl';
    };
    const list = searchableList($('main'), { count: () => 50_000, text, reveal() {} });
    return [await createFinder().find('owl'), lateCalls];
  });
  expect(result).toEqual([1, 0]);
});

test('with keys, the current match survives sorting, filtering and rows added above it', async () => {
  const page = await open('<p>owl</p><main></main>');
  const result = await page.evaluate(async () => {
    const rows = Array.from({ length: 9000 }, (_, id) => [`id ${id}`, 'owl and owl']);
    const list = mountList($('main'), rows, { source: (own) => ({ key: (row) => own.rows[row] }) });
    const finder = createFinder();
    await finder.find('owl');
    finder.goTo(1 + 2 * 300 + 1);
    await untilShown();
    const seen = [];
    for (const change of [
      (old) => old.toReversed(),
      (old) => old.filter((_, row) => row % 2),
      (old) => [['new', 'owl'], ...old],
      (old) => old.filter(([id]) => id !== 'id 300'),
    ]) {
      const { index } = finder;
      list.update(change(list.rows));
      await until(() => finder.index !== index || !list.rows.includes(rows[300]));
      await nextFrames();
      const { row, before } = finder.matchAt(finder.index);
      seen.push([list.rows[row][0], before]);
    }
    list.update([]);
    await until(() => finder.count === 1);
    return [...seen, finder.index];
  });
  expect(result).toEqual([...Array(3).fill(['id 300', 'owl and ']), ['id 298', ''], 0]);
});

test.each([
  ['count: () => { throw new Error("no data") }', "Error: a searchable list's count() failed: no data"],
  ['count: () => -1', "RangeError: the result of a searchable list's count() must be an integer of 0 or more; got -1"],
  [
    'count: async () => 1',
    "TypeError: the result of a searchable list's count() must be an integer of 0 or more; got Promise",
  ],
  ['text: (row) => { if (row === 7) throw "gone"; return "owl" }', "Error: a searchable list's text(7) failed: gone"],
  [
    'text: (row) => row < 7 ? "owl" : true',
    "TypeError: the result of a searchable list's text(7) must be a string, a number or an array of those; got true",
  ],
  [
    'text: () => ["owl", true]',
    "TypeError: cell 1 in the result of a searchable list's text(0) must be a string or a number; got true",
  ],
  [
    'text: (row) => row < 3 ? "owl" : "x".repeat(2 ** 27)',
    'RangeError: a searchable list may hold 134217728 characters, counting one more for each cell; row 3 is past that',
  ],
  [
    'count: () => 1e12',
    'RangeError: a searchable list may hold 134217728 characters, counting one more for each cell; row 134217728 is past that',
  ],
])('a list with %s is reported once and left out, until its rows change', async (callback, error) => {
  const page = await open('<p>owl</p><main></main>');
  await page.evaluate(`window.faulty = { ${callback} }`);
  const result = await page.evaluate(async () => {
    const errors = takeErrors();
    const sound = { count: () => 10, text: () => 'owl', reveal() {} };
    const source = { ...sound, ...faulty };
    const list = searchableList($('main'), source);
    const finder = createFinder();
    const counts = [await finder.find('owl'), await finder.find('ow')];
    Object.assign(source, sound);
    list.changed(9);
    return [errors, ...counts, await finder.find('owl')];
  });
  expect(result).toEqual([[error], 1, 1, 11]);
});

test.each([
  ['reveal() { throw new Error("stuck") }', "Error: a searchable list's reveal(500, 0) failed: stuck"],
  ['async reveal() { throw new Error("stuck") }', "Error: a searchable list's reveal(500, 0) failed: stuck"],
  [
    'reveal() {}',
    'Error: row 500 of a searchable list is not drawn 2 s after reveal(500, 0): no element in the list has data-index="500"',
  ],
  [
    'element: () => null',
    'Error: row 500 of a searchable list is not drawn 2 s after reveal(500, 0): element(500, 0) gives none',
  ],
  [
    'element: (row) => row === 500 ? "div" : null',
    'TypeError: the result of a searchable list\'s element(500, 0) must be an element or null; got "div"',
  ],
  ['key() { throw new Error("no id") }', "Error: a searchable list's key(0) failed: no id"],
])('stepping in a list with %s is reported, and the page can still be stepped through', async (callback, error) => {
  const page = await open('<p>owl</p><main></main>');
  await page.evaluate(`window.faulty = { ${callback} }`);
  const result = await page.evaluate(async () => {
    const errors = takeErrors();
    mountList($('main'), owlRows(501), { source: () => faulty });
    const finder = createFinder();
    await finder.find('owl');
    finder.goTo(6);
    await until(() => errors.length > 0);
    return [errors, `${finder.next()}`];
  });
  expect(result).toEqual([[error], 'owl']);
});

test('bad arguments are named', async () => {
  const page = await open('');
  const messages = await page.evaluate(() => {
    const source = { count: () => 0, text: () => '', reveal() {} };
    return [
      () => searchableList(null, source),
      () => searchableList(document.body),
      () => searchableList(document.body, { ...source, reveal: undefined }),
      () => searchableList(document.body, { ...source, key: 'id' }),
      () => searchableList(document.body, source).changed(-1),
    ].map((call) => {
      try {
        return call();
      } catch ({ name, message }) {
        return `${name}: ${message.split(' ')[0]}`;
      }
    });
  });
  expect(messages).toEqual([
    'TypeError: element',
    'TypeError: source',
    'TypeError: source.reveal',
    'TypeError: source.key',
    'RangeError: from',
  ]);
});
