// Each way of copying a string into Wasm, and of sparing that copy, in the browser itself.
import { describe, expect, test } from 'vitest';
import { isWebKit, setUpPages } from '../support/page';

const open = setUpPages('differential-in-page.js');

/** Notes in `used` each way that has copied anything, and takes away those that the host is to lack. */
function watchCopying(lacking) {
  window.used = new Set();
  const { Instance, Module } = WebAssembly;
  const { encodeInto } = TextEncoder.prototype;
  const noting = (way, copy) =>
    function (...args) {
      used.add(way);
      return copy.apply(this, args);
    };
  TextEncoder.prototype.encodeInto = lacking.includes('encodeInto') ? undefined : noting('encodeInto', encodeInto);
  if (lacking.includes('builtins'))
    WebAssembly.Module = new Proxy(Module, { construct: (_, [binary]) => new Module(binary) });
  WebAssembly.Instance = new Proxy(Instance, {
    construct(_, args) {
      const instance = new Instance(...args);
      const { copyString } = instance.exports;
      return copyString ? { exports: { copyString: noting('builtins', copyString) } } : instance;
    },
  });
}

describe.each(
  [
    ['as it is', [], false, isWebKit ? ['encodeInto'] : ['builtins']],
    ['without the builtins', ['builtins'], false, ['encodeInto']],
    ['with the plain loop alone', ['builtins', 'encodeInto'], false, []],
    ['under a policy that forbids Wasm', [], true, ['encodeInto']],
  ].map((host, index) => [...host, index]),
)('a browser %s', (_, lacking, strict, ways, index) => {
  const openHost = async () => {
    const page = await open('', { strict });
    await page.evaluate(watchCopying, lacking);
    return page;
  };

  test('agrees with the oracle in every job', async () => {
    const page = await openHost();
    for (let first = index * 1000; first < index * 1000 + 30; first += 10) {
      await page.evaluate((from) => {
        for (let seed = from; seed < from + 10; seed++) checkCase(seed, seed % 2 === 1, true);
      }, first);
    }
    expect(await page.evaluate(() => library.backend())).toBe(strict ? 'js' : 'wasm');
  });

  test('copies every code unit as it is, at every length around a window', async () => {
    const page = await openHost();
    const outcome = await page.evaluate(() => {
      const needles = ['\ud800', '\udc00x', '\uffff', 'ÿ', ...'ABCDEFGHI'];
      const [wide, narrow] = [needles, needles.slice(4)].map((each) => library.compileSet(each));
      const wrong = [];
      for (const base of [0, 12, 124, 4092, 131_066]) {
        for (let length = base; length < base + 9; length++) {
          const filler = '-'.repeat(length);
          const starts = [
            ...wide.findAll(`${filler}\ud800 \udc00x\uffffÿ\ufffd`).starts,
            ...narrow.findAll(`${filler}A`).starts,
            ...narrow.findAll(`${filler}\u0141B`).starts,
          ];
          if (`${starts.map((start) => start - length)}` !== '0,2,4,5,0,1') wrong.push(length);
        }
      }
      return { wrong, used: [...used].sort() };
    });
    expect(outcome).toEqual({ wrong: [], used: ways });
  });
});

test('after init, nothing is compiled synchronously', async () => {
  const page = await open('');
  await page.evaluate(watchCopying, []);
  const outcome = await page.evaluate(async () => {
    let refused = 0;
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: () => refused++ });
    await library.init();
    const folding = library.createFolding();
    const set = library.compileSet(['еж', 'b'], { backend: 'wasm', folding });
    return [
      set.count('Ёж '.repeat(9000)),
      library.count('a ёж '.repeat(9000), 'ёж', { backend: 'wasm' }),
      refused,
      used.has('builtins'),
    ];
  });
  expect(outcome).toEqual([9000, 9000, 0, !isWebKit]);
});
