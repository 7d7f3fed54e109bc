import { createFinder, searchableList } from 'kmp-wasm/dom';
import { mountLog } from '../../examples/log/virtual-log.js';
import { median } from '../measure.js';
import { afterFrame, longestTaskOf, timeUntilShown } from './timing.js';

const ROUNDS = 9;
const GROWTH_ROUNDS = 30;

const filterRows = (rows, query) => rows.filter((row) => row.toLowerCase().includes(query));

function timeOf(work) {
  const started = performance.now();
  work();
  return performance.now() - started;
}

/** The rows' own words at fixed ranks of frequency, a phrase, a word that they lack, and their commonest letter. */
function chooseQueries(rows) {
  const text = rows.slice(0, 20_000).join('\n').toLowerCase();
  const ranked = (pattern) =>
    [...Map.groupBy(text.match(pattern) ?? [], String)]
      .sort((left, right) => right[1].length - left[1].length)
      .map(([word]) => word);
  const words = ranked(/[\p{L}\p{N}]{3,}/gu);
  return {
    queries: [
      words[0],
      words[10],
      words[300],
      words[words.length >> 1],
      ranked(/\p{L}{3,} \p{L}{3,}/gu)[0],
      'quagga',
    ].filter(Boolean),
    letter: ranked(/\p{L}/gu)[0],
  };
}

/** The peer tells only which rows match, so the answer is checked by counting within those. */
function check(rows, query, count) {
  const wanted = filterRows(rows, query).reduce((sum, row) => sum + row.toLowerCase().split(query).length - 1, 0);
  if (count !== wanted) throw new Error(`${query}: ${count} matches, but the filtered rows have ${wanted}`);
}

async function race(finder, rows, query, options) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round <= ROUNDS; round++) {
    await finder.find('okapi', options);
    ours.push((await timeUntilShown(() => finder.find(query, options))).time);
    theirs.push(timeOf(() => filterRows(rows, query)));
  }
  check(rows, query, finder.count);
  await finder.find('okapi', options);
  const { longestTask, count } = await longestTaskOf(() => timeUntilShown(() => finder.find(query, options)));
  return { query, count, ours: ours.slice(1), theirs: theirs.slice(1), longestTask };
}

/** From adding a matching row, ten times a second, until the finder has counted it. */
async function timeGrowth(finder, list, rows, query, options) {
  await finder.find(query, options);
  const times = [];
  for (let round = 0; round < GROWTH_ROUNDS; round++) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const started = performance.now();
    const changed = new Promise((resolve) => finder.addEventListener('change', resolve, { once: true }));
    list.changed(rows.push(query) - 1);
    await changed;
    times.push(performance.now() - started);
  }
  return median(times);
}

export async function measureList() {
  const rows = await (await fetch('/rows')).json();
  const box = document.querySelector('main');
  const { virtualizer } = mountLog(box, () => rows);
  const list = searchableList(box, {
    count: () => rows.length,
    text: (row) => rows[row],
    reveal: (row) => virtualizer.scrollToIndex(row),
  });
  const { queries, letter } = chooseQueries(rows);
  // The peer tells accents apart.
  const options = { matchDiacritics: true };
  const before = await window.memoryInUse();
  await afterFrame();
  const finder = createFinder();
  const first = await longestTaskOf(() => timeUntilShown(() => finder.find(queries[1], options)));
  const characters = rows.reduce((sum, row) => sum + row.length, 0);
  const bytesPerCharacter = ((await window.memoryInUse()) - before) / characters;
  const races = [];
  for (const query of [...queries, letter]) races.push(await race(finder, rows, query, options));
  const growth = await timeGrowth(finder, list, rows, queries[1], options);
  return { first: { query: queries[1], ...first }, characters, bytesPerCharacter, races, growth };
}
