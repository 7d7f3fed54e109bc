import { describe, expect, test } from 'vitest';
import { compileSet } from '../../src/index';
import { toCompiledPattern } from '../../src/library';
import { countFile } from '../../src/node/index';
import { searchLines, searchStream } from '../../src/stream/index';
import { bytesOf, cut, randomText, seeded, toArray } from '../support/data';
import { BACKENDS, oracleList } from '../support/oracle';
import { LIST_SHAPES, makeList, textAround } from '../support/random-list';
import { expectSameItems } from '../support/same';
import { setUpScratch } from '../support/scratch';

const { write } = setUpScratch();
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const describeMatches = (matches) => [...matches].map(({ start, needle }) => `${start} ${needle}`);
const describeBatches = (batches) =>
  batches.flatMap(({ starts, needles }) => [...starts].map((start, index) => `${start} ${needles[index]}`));

describe.each(BACKENDS.filter((backend) => backend !== 'auto'))('%s', (backend) => {
  test.each(Object.keys(LIST_SHAPES))('thousands of needles %s', async (shape) => {
    const below = seeded(shape.length);
    const needles = [...new Set(makeList(below, LETTERS, shape, 6000))];
    // The stretch without matches lets the filter take over again.
    const text = [20_000, 3000].map((length) => textAround(below, LETTERS, needles, length)).join('-'.repeat(50_000));
    const bytes = bytesOf(text);
    for (const options of [{}, { wholeWord: true }, { overlapping: true }]) {
      const { wholeWord, overlapping } = options;
      const expected = describeMatches(oracleList(text, needles, options));
      const set = compileSet(needles, { backend, wholeWord });
      const streamed = await toArray(searchStream(cut(bytes, [7, 900, 5000]), set, { overlapping }));
      expectSameItems(describeBatches(streamed), expected);
      expectSameItems(describeMatches(set.matches(bytes, { overlapping })), expected);
      const caseless = compileSet(needles, { backend, wholeWord, ignoreCase: true });
      expectSameItems(describeMatches(caseless.matches(text.toUpperCase(), { overlapping })), expected);
    }
  });

  test.each([
    ['English', LETTERS],
    ['Russian', [...'абвгдежзиклмнопрст']],
  ])('%s messages are tested, listed and censored', (_, letters) => {
    const below = seeded(3);
    const needles = [...new Set(makeList(below, letters, 'that are phrases', 2000))];
    const set = compileSet(needles, { backend, wholeWord: true, ignoreCase: true });
    const numbers = needles.map((_, index) => `<${index}>`);
    for (let round = 0; round < 40; round++) {
      const lower = textAround(below, letters, needles, below(120));
      const message = lower.replace(/./g, (letter) => (below(3) ? letter : letter.toUpperCase()));
      const expected = oracleList(lower, needles, { wholeWord: true });
      const censored = expected.reduceRight(
        (text, { needle, start, end }) => text.slice(0, start) + numbers[needle] + text.slice(end),
        message,
      );
      expect([set.includes(message), [...set.matches(message)]]).toEqual([expected.length > 0, expected]);
      expect(set.replaceAll(message, numbers)).toBe(censored);
      expect(set.replaceAll(bytesOf(message), numbers)).toEqual(bytesOf(censored));
    }
  });

  test("a message's matches outlast other searches", () => {
    const set = compileSet(['a', 'bb'], { backend });
    const matches = set.matches('a bb');
    expect(set.replaceAll('bb a bb', (word) => `${set.count(`--${word}${word}`)}`)).toBe('2 2 2');
    expect(describeMatches(matches)).toEqual(['0 0', '2 1']);
  });
});

test('a word that ends in the mark which equals iota is found in a long list of whole words', () => {
  const below = seeded(2);
  const needles = ['αι', ...Array.from({ length: 5000 }, () => randomText(below, [...'βγδεζηθκλμ'], 2 + below(5)))];
  const set = compileSet(needles, { wholeWord: true, ignoreCase: true });
  expect([set.count('α\u0345 ΑΙ'), set.count(bytesOf('α\u0345 ΑΙ'))]).toEqual([2, 2]);
});

describe.each(['wasm', 'js'])('the automaton on %s', (backend) => {
  const automatonOf = (set) => toCompiledPattern(set).plan(true, false, 1).kernel.tables.automata[0];

  test('grows only where the text goes', () => {
    const below = seeded(4);
    const names = Array.from({ length: 50_000 }, () => randomText(below, LETTERS, 12));
    const set = compileSet([...names, ...Array.from({ length: 80 }, (_, index) => 'x'.repeat(index + 2))], { backend });
    expect([set.count('x'.repeat(280)), set.scanner().push(`${names[7]} `).needles[0]]).toEqual([4, 7]);
    expect(automatonOf(set).trie.nodeCount).toBeLessThan(2000);
  });

  test('goes on when the text reaches more nodes than its table holds', () => {
    const below = seeded(5);
    const letters = Array.from({ length: 250 }, (_, code) => String.fromCharCode(code));
    const needles = Array.from({ length: 3000 }, () => randomText(below, letters, 30));
    const text = needles.join('').repeat(2);
    const scanner = compileSet(needles, { backend }).scanner();
    const found = [...cut(text, [500]).map((chunk) => scanner.push(chunk)), scanner.end()];
    expectSameItems(
      describeBatches(found),
      [...needles, ...needles].map((_, index) => `${index * 30} ${index % 3000}`),
    );
  });

  test('keeps its place in a stream while other patterns push its table out', () => {
    const scanner = compileSet(['abcd', 'bce'], { backend }).scanner();
    const found = [...'abce'].map((letter) => {
      for (let other = 0; other < 30; other++) compileSet([letter.repeat(30_000)], { backend }).count(bytesOf(letter));
      return scanner.push(letter);
    });
    expect(describeBatches(found)).toEqual(['1 1']);
  });

  test('takes few hits at a time where thousands of needles turn out to end together', () => {
    const set = compileSet([...Array(20_000).fill('a'), 'b'.repeat(40_000)], { backend });
    expect(set.count('a'.repeat(20_000), { overlapping: true, limit: 50_000 })).toBe(50_000);
  });
});

test('the automaton is built only for text that defeats the filter', async () => {
  const below = seeded(1);
  const needles = makeList(below, LETTERS, 'that differ only in the middle', 3000);
  const set = compileSet([...needles, '-', '--', '---', '----']);
  const isBuilt = () => toCompiledPattern(set).plan(false, false, 1).kernel.tables.automata.length > 0;
  const sparse = bytesOf(`${randomText(below, LETTERS, 300_000)}${needles[7]}\n`.repeat(3));
  const lines = (await toArray(searchLines(cut(sparse, [5, 70_000]), set))).flat();
  const inFile = await countFile(write('sparse', sparse), set);
  expect([set.count(sparse), inFile, lines.length, isBuilt()]).toEqual([3, 3, 3, false]);
  expect([set.count(bytesOf('----'.repeat(100_000))), isBuilt()]).toEqual([100_000, true]);
});
