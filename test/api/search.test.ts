import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate, compile, compileSet, count, findAll, includes, indexOf, lastIndexOf } from '../../src/index';
import { bytesOf, fibonacciWord, randomText, searchOptions, seeded, textOf, WINDOW, wordsOver } from '../support/data';
import { scaled } from '../support/effort';
import { BACKENDS, encodeText, oracle } from '../support/oracle';
import { expectSameItems } from '../support/same';
import { FIRST_MATCHES, OVERLAPPING_MATCHES } from '../support/textbook-cases';

const resident = (bytes) => {
  const home = allocate(bytes.length);
  home.set(bytes);
  return home;
};
const KINDS = { string: (text) => text, bytes: bytesOf, allocated: (text) => resident(bytesOf(text)) };

describe.each(BACKENDS)('%s', (backend) => {
  const all = (haystack, needle, options = {}) => [...findAll(haystack, needle, { ...options, backend })];

  describe.each(Object.entries(KINDS))('%s', (_, make) => {
    test('worked examples', () => {
      for (const [text, pattern, index] of FIRST_MATCHES) expect(indexOf(make(text), pattern, { backend })).toBe(index);
      for (const [text, pattern, align, offsets] of OVERLAPPING_MATCHES) {
        expect(all(make(text), pattern, { overlapping: true, align })).toEqual(offsets);
      }
      expect(all(make('xxxyx'), 'xxyx')).toEqual([1]);
      expect(includes(make('a cat'), 'cat', { end: 4, backend })).toBe(false);
      expect(all(make('a cat'), 'cat')).toEqual([2]);
      expect(all(make('a\0\0b\0'), '\0')).toEqual([1, 2, 4]);
    });

    test('a misaligned occurrence hides no later one', () => {
      expect(all(make('baaa'), 'aa', { align: 2 })).toEqual([2]);
    });

    test.each(['ab', 'abc'])('agrees with the oracle over %s', (letters) => {
      fc.assert(
        fc.property(wordsOver(letters, 0, 400), wordsOver(letters, 0, 9), searchOptions, (text, needle, options) => {
          const haystack = make(text);
          const matcher = compile(needle, { backend });
          const expected = oracle(haystack, needle, options);
          const every = oracle(haystack, needle, { ...options, overlapping: true, limit: Infinity });
          expect([...matcher.findAll(haystack, options)]).toEqual(expected);
          expect([...matcher.matches(haystack, options)]).toEqual(expected);
          expect(matcher.count(haystack, options)).toBe(expected.length);
          expect(matcher.indexOf(haystack, options)).toBe(expected[0] ?? -1);
          expect(matcher.lastIndexOf(haystack, options)).toBe(expected.length ? every.at(-1) : -1);
        }),
      );
    });

    test("a number as `from` means what it does to the haystack's own method", () => {
      const from = fc.oneof(
        fc.integer({ min: -300, max: 300 }),
        fc.constantFrom(NaN, Infinity, -Infinity, -0.5, 2.7, -3.2, undefined),
      );
      fc.assert(
        fc.property(wordsOver('ab', 0, 250), wordsOver('ab', 0, 4), from, (text, needle, position) => {
          const haystack = make(text);
          const host = typeof haystack === 'string' ? text : Buffer.from(text);
          const matcher = compile(needle, { backend });
          expect(matcher.indexOf(haystack, position)).toBe(host.indexOf(needle, position));
          expect(matcher.lastIndexOf(haystack, position)).toBe(host.lastIndexOf(needle, position));
        }),
        { numRuns: scaled(400) },
      );
    });

    test('finds a match at every position around vector edges', () => {
      for (const length of [1, 2, 3, 5, 6, 7, 15, 16, 17, 33, 70]) {
        const needle = fibonacciWord(length);
        const matcher = compile(needle, { backend });
        for (let at = 0; at < 200; at++) {
          for (const after of [0, 1, 70]) {
            const haystack = make('c'.repeat(at) + needle + 'c'.repeat(after));
            const found = [matcher.indexOf(haystack), matcher.lastIndexOf(haystack), matcher.count(haystack)];
            if (`${found}` !== `${at},${at},1`) expect(found).toEqual([at, at, 1]);
          }
        }
      }
    });

    test('finds a match at every position around window edges', () => {
      // Every byte of the needle is common here, so that no shortcut avoids the windows.
      const filler = 'aabbcc'.repeat(WINDOW / 4);
      const needle = 'abcab';
      const matcher = compile(needle, { backend });
      for (const edge of [512, 1024, 2048, 5120, WINDOW / 2, WINDOW]) {
        for (let at = edge - needle.length - 1; at <= edge + 1; at++) {
          const haystack = make(`${filler.slice(0, at - 1)}-${needle}-${filler.slice(at + needle.length + 1)}`);
          expect([
            matcher.indexOf(haystack),
            matcher.lastIndexOf(haystack),
            ...matcher.findAll(haystack),
            ...matcher.matches(haystack),
          ]).toEqual([at, at, at, at]);
        }
      }
    });

    test('is not misled by what an earlier search left past the end', () => {
      fc.assert(
        fc.property(wordsOver('ab', 0, 200), wordsOver('ab', 2, 20), fc.nat(), (text, needle, kept) => {
          const matcher = compile(needle, { backend });
          const whole = make(text + needle);
          matcher.count(whole);
          const end = text.length + (kept % needle.length);
          const shorter = typeof whole === 'string' ? whole.slice(0, end) : whole.subarray(0, end);
          expect([...matcher.findAll(shorter)]).toEqual(oracle(shorter, needle));
        }),
      );
    });

    test('needles longer than a window', () => {
      const needle = randomText(seeded(1), 'ab', WINDOW + 1000);
      const haystack = make(`${needle.slice(0, -1)}c${needle}ab${needle}b`);
      const starts = [needle.length, needle.length * 2 + 2];
      expect(all(haystack, needle)).toEqual(starts);
      expect(lastIndexOf(haystack, needle, { backend })).toBe(starts[1]);
    });

    // A quadratic search would take hours over each of these.
    test.each([4096, 1 << 20])('hostile input, needle of %i', (length) => {
      const size = 4 << 20;
      const run = make('a'.repeat(size));
      const matcher = compile('a'.repeat(length), { backend });
      expect(matcher.count(run, { overlapping: true })).toBe(size - length + 1);
      expect(matcher.count(run)).toBe(size / length);
      expect(matcher.count(run, { overlapping: true, align: 1024 })).toBe((size - length) / 1024 + 1);
      expect(matcher.lastIndexOf(run, { align: size })).toBe(0);
      for (const at of [0, length / 2, length - 1]) {
        const broken = compile(`${'a'.repeat(at)}b${'a'.repeat(length - at - 1)}`, { backend });
        expect([broken.indexOf(run), broken.lastIndexOf(run)]).toEqual([-1, -1]);
      }
      const runs = make(`${'a'.repeat(length - 1)}b`.repeat(size / length));
      expect([matcher.count(runs), matcher.lastIndexOf(runs)]).toEqual([0, -1]);
    });

    test('more matches than one batch holds', () => {
      const offsets = findAll(make('ab'.repeat(200_000)), 'aba', { overlapping: true, backend });
      expectSameItems(
        offsets,
        Array.from({ length: 199_999 }, (_, index) => index * 2),
      );
    });

    test('replaceAll and split agree with the host', () => {
      fc.assert(
        fc.property(
          wordsOver('ab', 0, 120),
          wordsOver('ab', 1, 6),
          wordsOver('$&a', 0, 40),
          (text, needle, replacement) => {
            const matcher = compile(needle, { backend });
            const replaced = matcher.replaceAll(make(text), replacement);
            expect(typeof replaced).toBe(typeof make(text));
            expect(textOf(replaced)).toBe(text.replaceAll(needle, () => replacement));
            expect(matcher.split(make(text)).map(textOf)).toEqual(text.split(needle));
          },
        ),
      );
    });

    test('replaceAll and split keep what lies outside the options', () => {
      const matcher = compile(',', { backend });
      expect(textOf(matcher.replaceAll(make('a,b,c,d'), ';', { start: 2, limit: 1 }))).toBe('a,b;c,d');
      expect(matcher.split(make('a,b,c,d'), { limit: 2 }).map(textOf)).toEqual(['a', 'b', 'c,d']);
    });
  });

  test('reads every kind of binary data as bytes', () => {
    const shared = new SharedArrayBuffer(3000);
    new Uint8Array(shared).set(bytesOf('needle'), 2001);
    const plain = new Uint8Array(shared).slice().buffer;
    const foreign = runInNewContext('const bytes = new Uint8Array(3000); bytes.set(source); bytes', {
      source: new Uint8Array(plain),
    });
    for (const haystack of [shared, plain, foreign, foreign.buffer, new Float64Array(plain), new DataView(plain)]) {
      expect(all(haystack, 'needle')).toEqual([2001]);
    }
    for (const view of [
      new Uint8Array(shared, 7),
      new DataView(plain, 7, 2000),
      foreign.subarray(7),
      Buffer.from(plain, 7),
    ]) {
      expect(compile(new DataView(plain, 2001, 6), { backend }).indexOf(view)).toBe(1994);
    }
    expect(all(Uint8Array.of(1, 255, 1), 255)).toEqual([1]);
  });

  test('byte pieces of a split are views', () => {
    const haystack = bytesOf('a,b');
    compile(',', { backend }).split(haystack)[1][0] = 0x7a;
    expect(textOf(haystack)).toBe('a,z');
  });

  test('strings count code units, and lone surrogates match as in String#indexOf', () => {
    const units = ['a', 'š', '\u6100', '\u6161', 'ÿ', '\ud83d', '\ude00'];
    fc.assert(
      fc.property(wordsOver(units, 0, 300), wordsOver(units, 1, 3), searchOptions, (text, needle, options) => {
        expect(all(text, needle, options)).toEqual(oracle(text, needle, options));
      }),
    );
  });

  test('a string that turns wide after some windows', () => {
    const text = `${'ab '.repeat(WINDOW)}šb ab`;
    expect(count(text, 'ab', { backend })).toBe(WINDOW + 1);
  });

  test.each(['utf8', 'utf16le', 'utf16be', 'latin1'])('encoding %s', (encoding) => {
    const haystack = encodeText('café, café', encoding);
    const second = encodeText('café, ', encoding).length;
    expect(all(haystack, 'café', { encoding })).toEqual([0, second]);
    expect([...compile('é', { encoding, backend }).replaceAll(haystack, 'è')]).toEqual([
      ...encodeText('cafè, cafè', encoding),
    ]);
  });

  test('UTF-16 implies even offsets', () => {
    const haystack = encodeText('\u6100\u0100a', 'utf16le');
    expect(all(haystack, 'a', { encoding: 'utf16le' })).toEqual([4]);
    expect(all(haystack, '', { encoding: 'utf16le', align: 3 })).toEqual([0, 6]);
  });

  test('a matcher keeps its own copy of the needle, and a one-off call reads it afresh', () => {
    const needle = bytesOf('ab');
    const matcher = compile(needle, { backend });
    expect(indexOf(bytesOf('ab cb'), needle, { backend })).toBe(0);
    needle[0] = 0x63;
    expect(matcher.indexOf(bytesOf('cb ab'))).toBe(3);
    expect(indexOf(bytesOf('ab cb'), needle, { backend })).toBe(3);
  });

  test('interleaved matchers and half-consumed iterators do not disturb each other', () => {
    const below = seeded(2);
    const haystack = bytesOf(randomText(below, 'ab', 40_000));
    const needles = ['a', 'abab', 'bbabbab'];
    const iterators = needles.map((needle) => compile(needle, { backend }).matches(haystack));
    const seen = needles.map(() => []);
    for (let round = 0; round < 25_000; round++) {
      iterators.forEach((iterator, index) => {
        const { done, value } = iterator.next();
        if (!done) seen[index].push(value);
      });
      // Enough of these to empty the arena several times.
      if (round % 200 === 0) count(haystack, haystack.subarray(0, 20_000), { backend });
    }
    expect(seen).toEqual(needles.map((needle) => oracle(haystack, needle)));
  });

  test('an indexOf loop is right however its matches are spaced', () => {
    const below = seeded(3);
    const gaps = Array.from({ length: 600 }, (_, index) =>
      randomText(below, index % 200 < 100 ? 'xyz' : 'nedl', below([9, 300, 20_000][(index >> 4) % 3])),
    );
    const haystack = Buffer.from(gaps.join('needle'));
    const matcher = compile('needle', { backend });
    const found = [];
    for (let at = matcher.indexOf(haystack); at >= 0; at = matcher.indexOf(haystack, at + 1)) found.push(at);
    expect(found).toEqual(oracle(haystack, 'needle', { overlapping: true }));
  });

  test.each([1, 12, 64, 200, 600])('sparse matches of %i bytes, which a prefilter finds', (length) => {
    const below = seeded(length);
    const needle = randomText(below, 'QRSTUVWXYZ', length);
    const text = Array.from(
      { length: 60 },
      () => randomText(below, 'abcdef', below(20_000)) + needle.slice(below(2)),
    ).join('');
    for (const make of Object.values(KINDS)) {
      for (const options of [{}, { align: 2, overlapping: true }, { start: 50_000, end: -50_000 }]) {
        expect(all(make(text), needle, options)).toEqual(oracle(text, needle, options));
      }
    }
  });
});

test.each(BACKENDS)('a byte that stops being rare is still found right on %s', (backend) => {
  const text = Buffer.concat([Buffer.alloc(900_000, 'ab-'), Buffer.alloc(100_000, 'aQ-bQa-Qab')]);
  expect(count(text, 'Qab', { backend })).toBe(10_000);
});

test('allocations are zeroed, separate, and unharmed by searching', () => {
  const arrays = [0, 1, 5000, 1 << 20, 1 << 20, 1 << 20, 1 << 20, 3 << 20].map((size) => allocate(size));
  arrays.forEach((array, index) => {
    expect(count(array, 0)).toBe(array.length);
    array.fill(index + 1);
  });
  arrays.forEach((array, index) => {
    expect(count(array.subarray(1), Uint8Array.of(index + 1, index + 1), { overlapping: true })).toBe(
      Math.max(0, array.length - 2),
    );
  });
  expect(lastIndexOf(arrays[7].buffer, Uint8Array.of(8, 8, 8))).toBe(arrays[7].byteOffset + arrays[7].length - 3);
});

test.each(BACKENDS)('lastIndexOf finds a lone match at every distance from the end, on %s', (backend) => {
  const matcher = compile('cat', { backend });
  const offsets = Array.from({ length: 1400 }, (_, offset) => offset);
  expectSameItems(
    offsets.map((offset) => matcher.lastIndexOf(bytesOf(`${'-'.repeat(offset)}cat`.padEnd(1403, '-')))),
    offsets,
  );
});

test.each(BACKENDS)('no wide unit passes for a narrow one, at any place in a vector, on %s', (backend) => {
  for (const unit of '\u0100\u0161\u8000\uff61\uffff') {
    expect(compileSet(['\0', 'a', '\xfe'], { backend }).count(unit.repeat(64)), unit).toBe(0);
    expect(count(unit.repeat(64), '\0', { backend })).toBe(0);
  }
});
