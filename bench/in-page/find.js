import Mark from 'advanced-mark.js';
import { allocate, count } from 'kmp-wasm';
import { createFinder } from 'kmp-wasm/dom';
import { countByIndexOf, median } from '../measure.js';
import { afterFrame, longestTaskOf, timeUntilShown } from './timing.js';

// biome-ignore lint/performance/useDomNodeTextContent: the text is wanted as it is rendered
const foldedPage = () => document.body.innerText.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function timeCounting(countAll) {
  const started = performance.now();
  for (let round = 0; round < 10; round++) countAll();
  return (performance.now() - started) / 10;
}

export const steps = {
  /** The page's own words at fixed ranks of frequency, and its commonest phrase of two long words. */
  chooseQueries() {
    const text = foldedPage();
    const ranked = (pattern) =>
      [...Map.groupBy(text.match(pattern), String)]
        .sort((left, right) => right[1].length - left[1].length)
        .map(([word]) => word);
    const words = ranked(/\p{L}{3,}/gu);
    return [
      words[60],
      words[0],
      words[10],
      words[300],
      words[words.length >> 1],
      ranked(/\p{L}{5,} \p{L}{5,}/gu)[0],
    ].filter(Boolean);
  },

  async timeFirstQuery(query) {
    await afterFrame();
    return longestTaskOf(() => timeUntilShown(() => createFinder(document.body).find(query)));
  },

  async timeNewQueries(previous, queries) {
    const finder = createFinder(document.body);
    const results = [];
    for (const query of queries) {
      const rounds = [];
      for (let round = 0; round < 5; round++) {
        await finder.find(previous);
        rounds.push(await timeUntilShown(() => finder.find(query)));
      }
      results.push({ query, count: rounds[0].count, time: median(rounds.map(({ time }) => time)) });
    }
    const text = foldedPage();
    const resident = allocate(text.length * 2);
    const units = new Uint16Array(resident.buffer, resident.byteOffset, text.length);
    for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
    return results.map((result) => ({
      ...result,
      cached: timeCounting(() => countByIndexOf(text, result.query)),
      core: timeCounting(() => count(resident, result.query, { encoding: 'utf16le' })),
    }));
  },

  async timeMark(queries) {
    const marker = new Mark(document.body);
    const results = [];
    for (const query of queries) {
      const options = { acrossElements: true, blockElementsBoundary: true, separateWordSearch: false };
      const mark = (resolve) => marker.mark(query, { ...options, done: (_marks, matches) => resolve(matches) });
      results.push(await timeUntilShown(() => new Promise((resolve) => marker.unmark({ done: () => mark(resolve) }))));
    }
    return results;
  },
};
