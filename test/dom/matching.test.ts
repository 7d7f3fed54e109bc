import { describe, expect, test } from 'vitest';
import { boxOnScreen, isChromium, setUpPages, shadow } from '../support/page';

const open = setUpPages();

/** Markup, query, count. Chromium's own find gives the same. */
const AS_CHROMIUM = [
  ['<p><b>green</b> te<i>a</i></p>', 'green tea', 1],
  ['<div>note</div><div>book</div>', 'notebook', 0],
  ['<span style="display:block">note</span>book', 'notebook', 0],
  ['<div style="display:inline">note</div><div style="display:contents">book</div>', 'notebook', 1],
  ['note<span style="display:inline-block">book</span>', 'notebook', 0],
  ['<table><tr><td>note<td>book</table>', 'notebook', 0],
  ['note<img width=5 height=5>book', 'notebook', 0],
  ['<p>up<br>stairs</p>', 'upstairs', 0],
  ['<p>up<br>stairs</p>', 'up stairs', 0],
  ['<p>up <br> stairs</p>', 'up\nstairs', 1],
  ['<p>green\n     tea</p>', 'green tea', 1],
  ['<p>green <b> tea</b></p>', 'green tea', 1],
  ['<p>green tea</p>', 'green  tea', 0],
  ['<p> green </p>', ' green', 0],
  ['<p>green&nbsp;tea</p>', 'green tea', 1],
  ['<pre>green  tea</pre>', 'green tea', 0],
  ['<pre>green  tea</pre>', 'green  tea', 1],
  ['<pre>green\ntea</pre>', 'green tea', 0],
  ['<p style="white-space:pre-line">green   tea\ncup</p>', 'green tea\ncup', 1],
  ['<p>ta&shy;ble ta<wbr>ble ta&#8203;ble</p>', 'table', 3],
  ['<p hidden>owl</p><p style="visibility:hidden">owl</p><script>"owl"</script><p>owl</p>', 'owl', 1],
  ['<p style="visibility:hidden">owl <b style="visibility:visible">owl</b></p>', 'owl', 1],
  ['<p>o<span hidden>x</span>wl</p>', 'owl', 1],
  [
    '<p inert>owl</p><p style="content-visibility:hidden">owl</p><noscript>owl</noscript><canvas>owl</canvas>',
    'owl',
    0,
  ],
  ['<details><summary>more</summary>owl</details>', 'owl', 1],
  ['<div hidden="until-found">owl</div>', 'owl', 1],
  ['<p>Crème brûlée</p>', 'creme brulee', 1],
  ['<p>Øre Łódź Æsop</p>', 'ore lodz aesop', 1],
  ['<p>Straße</p>', 'strasse', 1],
  ['<p>ß ﬁ</p>', 's', 0],
  ['<p>ﬁne</p>', 'ine', 0],
  ['<p>ΟΔΟΣ οδός</p>', 'οδος', 2],
  ['<p>й ё</p>', 'и', 0],
  ['<p>İİİ owl</p>', 'owl', 1],
  ['<p>it’s “so”</p>', 'it\'s "so"', 1],
  ['<p>ＫＭＰ算法</p>', 'kmp算法', 1],
  ['<p>か が</p>', 'が', 1],
  ['<p>か が カ</p>', 'か', 2],
  ['<p>한</p>', '하', 0],
  ['<p>a𠮷b</p>', '𠮷', 1],
  ['<p>👨‍👩‍👧</p>', '👩', 0],
  ['<p>🇫🇷🇺🇸</p>', '🇷🇺', 0],
  ['<p><ruby>大<rt>おお</rt>阪<rt>さか</rt></ruby></p>', 'おお', 1],
  ['<p>a.c abc &lt;b&gt;</p>', 'a.c', 1],
  ['<p>aaaa</p>', 'aa', 2],
  ['<p>owl</p>', '', 0],
  ['<p>a ≠ b, a =&#824; b, a ≮ b</p>', 'a = b', 0],
  ['<p>a ≠ b, a =&#824; b</p>', 'a ≠ b', 2],
  ['<div hidden="until-found" style="display:none">owl</div>', 'owl', 0],
  ['<p lang="tr" style="text-transform:uppercase">ılık</p>', 'ILIK', 1],
];

/** Markup, query, options, the text of each range. */
const RANGES = [
  ['<p>Crème</p>', 'creme', { matchDiacritics: true }, []],
  ['<p>cafe&#769;</p>', 'café', { matchDiacritics: true }, ['cafe\u0301']],
  ['<p>cafe&#769;</p>', 'cafe', { matchDiacritics: true }, []],
  ['<p>q&#769; q</p>', 'q', { matchDiacritics: true }, ['q']],
  ['<p>caf<b>e</b>&#769;s</p>', 'cafe', {}, ['cafe\u0301']],
  ['<p>Owl owl Öwl</p>', 'Owl', { matchCase: true }, ['Owl', 'Öwl']],
  ['<p>İİİ ﬃ ß x İstanbul</p>', ['istanbul', 'x', 'ffi'], {}, ['ﬃ', 'x', 'İstanbul']],
  ['<p>sß</p>', 'ss', {}, ['ß']],
  ['<p>1914–1918 «oui»</p>', ['1914-1918', '"oui"'], {}, ['1914–1918', '«oui»']],
  ['<p>مدرسة ٢٠٢٤ ґанок Þing</p>', ['مدرسه', '2024', 'ганок', 'thing'], {}, ['مدرسة', '٢٠٢٤', 'ґанок', 'Þing']],
  ['<p>👍🏽 👍 $&#x336;</p>', ['👍', '$'], {}, ['👍🏽', '👍', '$\u0336']],
  ['<p>👍🏽 👍</p>', '👍', { matchDiacritics: true }, ['👍']],
  ['<p>किताबें ที่</p>', ['किताब', 'ที'], {}, ['किताब', 'ที']],
  ['<p>किताबें, ที่ किताब</p>', ['किताब', 'किताबे', 'कि', 'ที'], { wholeWord: true }, ['किताब']],
  ['<pre>a\tि</pre>', 'a\t', {}, ['a\t']],
  ['<p>कि ि</p>', 'ि', {}, ['ि']],
  ['<p>cat, Cats, sCAT</p>', 'cat', { atWordStart: true }, ['cat', 'Cat']],
  ['<p>cat, Cats, sCAT</p>', 'cat', { atWordEnd: true }, ['cat', 'CAT']],
  ['<p>학교에서 대학교</p>', '학교', { atWordStart: true }, ['학교']],
  ['<p>a𠮷b</p>', '\ud842', {}, []],
  ['<p><ruby>大<rt>おお</rt>阪<rt>さか</rt></ruby></p>', '大阪', {}, ['大おお阪']],
  ['<p>ｶﾞス</p>', 'ガス', {}, ['ｶﾞス']],
  ['<p> ta&shy;ble  \n top </p>', 'table top', {}, ['ta\u00adble  \n top']],
  ['<p>owl, (owl) owls owl_ 9owl</p>', 'owl', { wholeWord: true }, ['owl', 'owl']],
  ['<p>⚠️ERROR ❤️error</p>', 'error', { wholeWord: true }, ['ERROR', 'error']],
  ['<p>cl&shy;ass ass&zwj; hat</p>', 'ass', { wholeWord: true }, ['ass\u200d']],
  ['<p>か&#x3099;bug ｶﾞbug e&#x301;bug</p>', 'bug', { wholeWord: true }, ['bug', 'bug']],
  [
    '<p>&#x301;bug #️⃣bug !&#x301;bug q&#x301;bug</p>',
    'bug',
    { wholeWord: true, matchDiacritics: true },
    ['bug', 'bug', 'bug'],
  ],
  ['<p>ba a a</p>', 'a a', { wholeWord: true }, ['a a']],
  ['<p>C++, C++x</p>', 'c++', { wholeWord: true }, ['C++', 'C++']],
  ['<p>сова совам</p>', 'сова', { wholeWord: true }, ['сова']],
  ['<p>我们学习算法，用KMP算法。</p>', ['学习', 'kmp'], { wholeWord: true }, ['学习', 'KMP']],
  ['<p>我们学习算法</p>', ['们学', '习'], { wholeWord: true }, []],
  ['<p>she he</p>', ['he', 'she', 'HE', ''], {}, ['she', 'he']],
  ['<p>green tea</p>', ['green', 'green tea', 'tea'], {}, ['green tea']],
  ['<p>Owl™ owl² owl℠ owltm</p>', 'owl', { wholeWord: true }, ['Owl', 'owl']],
  ['<p>5 m² 6 m</p>', 'm', { wholeWord: true }, ['m']],
  [
    '<p>foo&#x200b;bar foo&shy;bar Foo<b>&#x200b;bar</b> FOO<b>&#x200b;</b>bar</p>',
    'foo',
    { wholeWord: true },
    ['foo', 'Foo', 'FOO'],
  ],
  ['<p>пʼять ять</p>', 'ять', { wholeWord: true }, ['ять']],
  ['<p>x\u2010ray x\u2011ray x-ray x\u2014ray</p>', 'x-ray', {}, ['x\u2010ray', 'x\u2011ray', 'x-ray']],
  ['<p style="text-transform:uppercase">owl</p><p>owl</p>', 'OWL', { matchCase: true }, ['owl']],
  ['<p style="text-transform:capitalize">owl f<b>owl</b> ßowl</p>', 'Owl', { matchCase: true }, ['owl']],
  ['<p lang="tr" style="text-transform:uppercase">ılık</p>', 'ılık', {}, ['ılık']],
  ['<details><summary style="display:inline">o</summary>wl</details>', 'owl', {}, []],
  [
    '<svg><switch><text systemLanguage="tlh">owl</text><foreignObject width=90 height=30><p>Owl</p></foreignObject><text>OWL</text></switch></svg>',
    'owl',
    {},
    ['Owl'],
  ],
  // Firefox does not know the property.
  ['<p style="interactivity:inert">owl</p>', 'owl', {}, isChromium ? [] : ['owl']],
  [shadow('<p>owl</p>'), 'owl', {}, ['owl']],
  [
    shadow('<slot name=b></slot> <slot name=a></slot>', '<i slot=a>Owl</i><i slot=b>OWL</i><i>owl</i>'),
    'owl',
    {},
    ['OWL', 'Owl'],
  ],
  [shadow('<slot>Owl</slot>', 'owl') + shadow('<slot>OWL</slot>'), 'owl', {}, ['owl', 'OWL']],
  ['<input value=owl><textarea>owl</textarea><select><option>owl</select><iframe srcdoc=owl></iframe>', 'owl', {}, []],
  ['<svg><title>owl</title><defs><text>owl</text></defs><text y=20>Owl</text></svg>', 'owl', {}, ['Owl']],
  [
    '<svg>owl<g>owl<a>owl</a><tspan>owl</tspan><rect><text>owl</text></rect><text y=20>O<a>w</a><tspan>l</tspan><g>owl</g></text></g></svg>',
    'owl',
    {},
    ['Owl'],
  ],
  ['<table><tr style="content-visibility:hidden"><td>owl</table>', 'owl', {}, ['owl']],
  ['<table><tbody style="content-visibility:hidden"><tr><td>owl</table>', 'owl', {}, ['owl']],
  [
    "<p>м\u02bcята м'ята м’ята м\u02bbята м＇ята м′ята м`ята</p>",
    "м'ята",
    {},
    [..."ʼ'’ʻ＇′"].map((mark) => `м${mark}ята`),
  ],
  ["<p>м'ята</p>", 'м\u02bcята', { matchCase: true, matchDiacritics: true }, ["м'ята"]],
  ...[
    'clip:rect(0 0 0 0)',
    // As KaTeX hides its MathML.
    'clip:rect(1px,1px,1px,1px);height:1px;width:1px;overflow:hidden',
    'clip-path:inset(50%)',
    'left:-9999px;width:1px;height:1px;overflow:hidden',
  ].map((style) => [
    `<p>Owl<span style="position:absolute;${style}"> owl <math><mi>owl</mi></math></span></p>`,
    'owl',
    {},
    ['Owl'],
  ]),
  ...['opacity:0', 'clip:rect(0 auto auto 0)', 'width:0;height:0', 'clip-path:inset(10%)'].map((style) => [
    `<p style="position:absolute;${style}">owl</p>`,
    'owl',
    {},
    ['owl'],
  ]),
];

describe.each([
  ['wasm', false],
  ['js', true],
])('on %s', (backend, strict) => {
  // A policy that forbids inline styles changes what those pages show.
  const usable = ([html]) => !strict || !html.includes('style=');

  test("counts what a reader expects, as Chromium's window.find does", async () => {
    const page = await open('', { strict });
    expect(await page.evaluate(() => backend())).toBe(backend);
    for (const [html, query, count] of AS_CHROMIUM.filter(usable)) {
      const counts = await page.evaluate(
        async ([markup, term]) => {
          document.body.setHTMLUnsafe(markup);
          const finder = createFinder();
          const ours = await finder.find(term);
          finder.destroy();
          for (const hidden of document.querySelectorAll('details, [hidden=until-found]'))
            Object.assign(hidden, { open: true, hidden: false });
          getSelection().removeAllRanges();
          let native = 0;
          while (native < 9 && window.find(term)) native++;
          return { ours, native };
        },
        [html, query],
      );
      expect(counts.ours, `${query} in ${html}`).toBe(count);
      if (isChromium) expect(counts.native, `window.find: ${query} in ${html}`).toBe(count);
    }
  });

  test('ranges cover exactly what matched', async () => {
    const page = await open('', { strict });
    for (const [html, query, options, expected] of RANGES.filter(usable)) {
      const found = await page.evaluate(
        async ([markup, term, given]) => {
          document.body.setHTMLUnsafe(markup);
          const finder = createFinder(document.body);
          await finder.find(term, given);
          const result = [texts(finder), painted().map(String)];
          finder.destroy();
          return result;
        },
        [html, query, options],
      );
      expect(found, `${query} in ${html}`).toEqual([expected, expected]);
    }
  });

  test('a block far longer than a run has every match, exactly', async () => {
    const page = await open(`<p>${'Straße  e&#769;<b>te</b>&#769; 🇫🇷 '.repeat(6000)}</p>`, { strict });
    const found = await page.evaluate(async () => {
      const finder = createFinder();
      return [await finder.find('strasse ete 🇫🇷'), [...new Set(texts(finder))]];
    });
    expect(found).toEqual([6000, ['Straße  e\u0301te\u0301 🇫🇷']]);
  });
});

test('a match that crosses into a shadow root is painted in both trees', async () => {
  const page = await open('<p>green <span><template shadowrootmode="open">t<slot></slot></template>ea</span></p>');
  const found = await page.evaluate(async () => [await createFinder().find('green tea'), painted().map(String)]);
  expect(found).toEqual([1, ['green ', 't', 'ea']]);
});

test('root and exclude bound the search', async () => {
  const page = await open(
    `owl<main>owl <code>owl</code>${shadow('owl <code>owl</code>')}</main><div hidden><p>owl</p></div>`,
  );
  const counts = await page.evaluate(() =>
    Promise.all(
      [
        createFinder($('main')),
        createFinder($('main'), { exclude: 'code' }),
        createFinder($('main div').shadowRoot),
        createFinder($('[hidden] p')),
      ].map((finder) => finder.find('owl')),
    ),
  );
  expect(counts).toEqual([4, 2, 2, 0]);
});

test('bad arguments are named', async () => {
  const page = await open('owl');
  const messages = await page.evaluate(() => {
    const calls = [
      () => createFinder(null),
      () => createFinder(document, { exclude: '<' }),
      () => createFinder().find(/owl/),
      () => createFinder().find('owl', { wholeWord: 'yes' }),
      () => createFinder().rangeAt(0),
      () => createFinder().goTo(0),
      () => createFinder().matchAt('0'),
      () => createFinder(document, { frames: 1 }),
      () => createFinder().find('owl', { termHighlights: 1 }),
    ];
    return Promise.all(calls.map((call) => (async () => call())().catch((error) => `${error}`.split(' must')[0])));
  });
  expect(messages).toEqual([
    'TypeError: root',
    'RangeError: exclude',
    'TypeError: query',
    'TypeError: wholeWord',
    'RangeError: index',
    'RangeError: index',
    'TypeError: index',
    'TypeError: frames',
    'TypeError: termHighlights',
  ]);
});

test.each(['table', 'caption', 'tr', 'td'])(
  'with content-visibility on a %s, text is counted if it is drawn',
  async (tag) => {
    const page = await open(`<style>${tag} { content-visibility: hidden }</style>
    <table style="color:#00f;font-size:60px"><caption>${tag === 'caption' ? 'owl' : '</caption><tr><td>owl'}</table>`);
    const isDrawn = (await boxOnScreen(page, [0, 0, 255])) !== null;
    expect(await page.evaluate(() => createFinder().find('owl'))).toBe(Number(isDrawn));
  },
);

test('a link for screen readers is found once the focus shows it', async () => {
  const page = await open('<style>a:not(:focus) { position: absolute; clip: rect(0 0 0 0) }</style><a href=#>owl</a>');
  const counts = await page.evaluate(async () => {
    const finder = createFinder();
    const hidden = await finder.find('owl');
    $('a').focus();
    return [hidden, await finder.find('owl')];
  });
  expect(counts).toEqual([0, 1]);
});
