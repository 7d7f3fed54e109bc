import { describe, expect, test } from 'vitest';
import { isWebKit, paragraphs, setUpPages, shadow } from '../support/page';

const open = setUpPages();

test('follows every kind of change', async () => {
  const page = await open(`<style>.off, [aria-expanded=false] + div, .dark i { display: none }</style>
    <main><p>owl</p><button aria-expanded=false></button><div>owl</div><i>owl</i><late-owl></late-owl>
    <span><template shadowrootmode="open"><p>lark</p><slot name=in></slot></template></span></main>`);
  const counts = await page.evaluate(async () => {
    const finder = createFinder($('main'));
    const seen = [await finder.find('owl')];
    const changes = [
      () => $('p').firstChild.appendData(' owl'),
      () => $('main').insertAdjacentHTML('beforeend', '<section><p>o<b>wl</b></p></section>'),
      () => $('b').setAttribute('style', 'display: block'),
      () => $('p').classList.add('off'),
      () => $('button').setAttribute('aria-expanded', 'true'),
      () => document.documentElement.classList.add('dark'),
      () => $('span').shadowRoot.querySelector('p').append(' owl'),
      () => $('span').insertAdjacentHTML('beforeend', '<u slot=in>owl</u>'),
      () => $('u').removeAttribute('slot'),
      () => $('style').remove(),
      () =>
        customElements.define(
          'late-owl',
          class extends HTMLElement {
            connectedCallback() {
              this.attachShadow({ mode: 'open' }).append('owl');
            }
          },
        ),
      () => document.body.setAttribute('style', 'visibility: hidden'),
    ];
    for (const change of changes) {
      change();
      await until(() => finder.count !== seen.at(-1));
      seen.push(finder.count);
    }
    return seen;
  });
  expect(counts).toEqual([2, 3, 4, 3, 1, 2, 1, 2, 3, 2, 5, 6, 0]);
});

test('after random edits it agrees with a new finder', async () => {
  const page =
    await open(`<style>.a ~ * b { display: none } :has(> * > .b) > p { display: inline } .c + * + * { visibility: hidden }</style>
    <main>${'<div><p>ow<b>l o</b>wl</p>owl <i>o<span>w</span></i>l</div>'.repeat(8)}</main>`);
  const disagreements = await page.evaluate(async () => {
    let state = 7;
    const pick = (choices) => {
      state = (state * 48271) % 2147483647;
      return choices[state % choices.length];
    };
    const any = () => pick([...document.querySelectorAll('main *')]);
    const edits = [
      (element) => element.append(pick(['o', 'w', 'l', 'owl', ' '])),
      (element) => element.toggleAttribute('hidden'),
      (element) =>
        element.setAttribute(
          'style',
          pick(['', 'display:inline', 'display:block', 'visibility:hidden', 'visibility:visible']),
        ),
      (element) => element.insertAdjacentHTML('afterend', '<p>o<b>w<i>l</i></b></p>'),
      (element) => element.firstChild?.remove(),
      (element) => element.classList.toggle(pick(['a', 'b', 'c'])),
      (element) =>
        element.insertAdjacentHTML('beforeend', pick(['<input value=owl>', '<details>o<b>wl</b></details>'])),
      () => Object.assign($('input') ?? {}, { value: pick(['', 'owl', 'owl owl']) }),
      (element, other = any()) => element.contains(other) || other.prepend(element),
    ];
    const finder = createFinder($('main'), { fields: true });
    const rounds = [];
    for (let round = 0; round < 300; round++) {
      for (let edit = pick([1, 2, 3]); edit > 0; edit--) pick(edits)(any());
      const fresh = createFinder($('main'), { name: 'fresh', fields: true });
      await Promise.all([finder.find('owl'), fresh.find('owl')]);
      if (`${texts(finder)}` !== `${texts(fresh)}`) rounds.push(round);
      fresh.destroy();
    }
    return rounds;
  });
  expect(disagreements).toEqual([]);
});

test('reindexes only what changed, and keeps the current match', async () => {
  const page = await open(paragraphs(3000));
  const result = await page.evaluate(async () => {
    const finder = createFinder();
    await finder.find('owl');
    for (let steps = 0; steps < 3; steps++) finder.next();
    // Elements are counted, not reads: the painter reads the root's colours on a timer, so more often on a slow machine.
    const inspected = new Set();
    const { getComputedStyle } = window;
    window.getComputedStyle = (element, pseudo) => inspected.add(element) && getComputedStyle(element, pseudo);
    document.body.insertAdjacentHTML('afterbegin', '<p>owl</p>');
    finder.rangeAt(2).startContainer.insertData(0, 'owl ');
    await until(() => finder.count === 3002);
    const range = finder.rangeAt(finder.index);
    return [finder.index, range.startContainer.data, range.startOffset, inspected.size];
  });
  expect(result.slice(0, 3)).toEqual([4, 'owl owl 2', 4]);
  // In WebKit the styles around each match on the screen are read too, to tell whether it can be highlighted.
  expect(result[3]).toBeLessThan(isWebKit ? 100 : 10);
});

test('React can render during a search: its nodes are untouched and the current match stays', async () => {
  const page = await open('<main></main>');
  const result = await page.evaluate(async () => {
    const root = createRoot($('main'));
    const render = (items) => flushSync(() => root.render(items.map((text, key) => createElement('p', { key }, text))));
    const filler = Array(20_000).fill('a lark');
    render(['owl A', 'owl B owl C', ...filler]);
    const finder = createFinder($('main'));
    const searching = finder.find('owl');
    await new Promise((resolve) => setTimeout(resolve));
    render(['owl A', 'owl B owl C', ...filler, 'owl D']);
    await searching;
    await until(() => finder.count === 4);
    let mutations = 0;
    const observer = new MutationObserver((records) => {
      mutations += records.length;
    });
    observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
    for (let steps = 0; steps < 3; steps++) finder.next();
    await Promise.resolve();
    observer.disconnect();
    render(['owl owl A', 'owl owl B owl C', 'owl D']);
    await until(() => finder.count === 6);
    const range = painted('kmp-current')[0];
    return [mutations, finder.index, range.startContainer.data.slice(range.startOffset)];
  });
  expect(result).toEqual([0, 4, 'owl C']);
});

describe.each([
  ['a small page', ''],
  ['a large page', paragraphs(3000, 'fig')],
  ['a large page with many matches', paragraphs(3000, 'pear')],
])('a fresh find is never stale, on %s', (_, filler) => {
  const others = filler.includes('pear') ? 3000 : 0;

  test('whatever shows or hides the text', async () => {
    const page = await open(`<style>
        .more { display: none } .faint { visibility: hidden }
        [aria-expanded=true] + div .more, #target:target, nav:focus-within .more, body:has(:checked) .far { display: block }
        #target:target ~ div .faint { visibility: visible }
        #target:target ~ div .gone { display: none }
      </style>
      <input type=checkbox>
      <main><button aria-expanded=false></button><div><div><p class=more>pear</p></div></div>
        <nav><a href=#a>menu</a><p class=more>pear</p></nav>
        ${filler}
        <p class=more id=target>pear</p><div><p>a <b class=faint>pear pear</b></p><p>a <b class=gone>pear</b></p></div>
        <p class="more far">pear</p><section><div><p>pear</p></div></section><x-host></x-host>
      </main>`);
    const counts = await page.evaluate(async () => {
      customElements.define('x-host', class extends HTMLElement {});
      const finder = createFinder($('main'));
      const seen = [await finder.find('pear')];
      const [sheet] = document.styleSheets;
      const changes = [
        () => $('button').setAttribute('aria-expanded', 'true'),
        () => $('a').focus(),
        () => $('a').blur(),
        () => location.assign('#target'),
        () => Object.assign($('input'), { checked: true }),
        () => sheet.insertRule('section { display: none }'),
        () => $('x-host').attachShadow({ mode: 'open' }).append('pear'),
        () => sheet.insertRule('main { display: none }'),
        () => sheet.deleteRule(0),
      ];
      for (const change of changes) {
        finder.clear();
        change();
        seen.push(await finder.find('pear'));
      }
      return seen;
    });
    expect(counts).toEqual([2, 3, 4, 3, 5, 6, 5, 6, -others, 6].map((count) => count + others));
  });

  test('and a match that has been hidden since does not become current', async () => {
    const page = await open(`<style></style><p>pear A</p><p id=b>pear B</p><p>pear C</p>${filler}`);
    const second = await page.evaluate(async () => {
      const finder = createFinder();
      await finder.find('pear');
      finder.next();
      document.styleSheets[0].insertRule('#b { display: none }');
      return finder.next().startContainer.data;
    });
    expect(second).toBe('pear C');
  });
});

test('the count follows a far selector without a new find', async () => {
  const page =
    await open(`<style>.more { display: none } [aria-expanded=true] + div .more, :target { display: block }</style>
    <button aria-expanded=false></button><div><main><p class=more>pear</p><p class=more id=b>pear</p></main></div>`);
  const counts = await page.evaluate(async () => {
    const finder = createFinder($('main'));
    const seen = [await finder.find('pear')];
    for (const change of [() => location.assign('#b'), () => $('button').setAttribute('aria-expanded', 'true')]) {
      change();
      await until(() => finder.count !== seen.at(-1));
      seen.push(finder.count);
    }
    return seen;
  });
  expect(counts).toEqual([0, 1, 2]);
});

test('an open modal dialog within the root is searched alone', async () => {
  const page =
    await open(`<main><p>Pear</p><dialog id=top>PEAR</dialog><div inert><dialog id=under>pear pear</dialog></div>
    <dialog class=skip>pEAr</dialog>${shadow('<dialog>peaR</dialog>')}</main><dialog id=outside>pear</dialog>`);
  const found = await page.evaluate(async () => {
    const finder = createFinder($('main'), { exclude: '.skip' });
    const inShadow = $('main > div:last-child').shadowRoot.firstChild;
    const seen = [];
    const changes = [
      () => inShadow.showModal(),
      () => [inShadow.close(), $('#under').showModal()],
      () => $('#top').showModal(),
      () => $('#top').close(),
      () => [$('#under').close(), $('#top').show()],
      () => [$('#top').close(), $('.skip').showModal()],
      () => [$('.skip').close(), $('#outside').showModal()],
    ];
    for (const change of changes) {
      change();
      await finder.find('pear');
      seen.push(texts(finder).join());
    }
    $('#top').showModal();
    return [...seen, `${finder.next()}`];
  });
  expect(found).toEqual(['peaR', 'pear,pear', 'PEAR', 'pear,pear', 'Pear,PEAR', 'Pear', 'Pear', 'PEAR']);
});
