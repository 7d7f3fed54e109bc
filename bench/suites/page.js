import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { launch } from '../../test/support/browsers.js';
import { bundle, serve } from '../../test/support/server.js';
import { englishText, repeatTo } from '../corpora.js';
import { median, pairedRatio } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Searching a page, in Chromium';
export const note =
  'Milliseconds from the call until the frame that shows the result has been rendered, less any wait for that frame to ' +
  'begin. A first query includes indexing, and is the median of five newly loaded pages. The others are the median of ' +
  'five runs (one for advanced-mark.js, which is not run on `e`). The cached string is the same text folded once, counted with ' +
  '`String#indexOf` and not painted; the core is `count` on that text in Wasm memory.';

/** A page that styles the highlights itself is spared the restyling that adding the defaults causes. */
const OWN_COLOURS = '<style>:root::highlight(kmp), :root::highlight(kmp-current) { background-color: gold }</style>';

const FIRST_QUERY_ROUNDS = 5;

function generatedPage() {
  const sentences = repeatTo(englishText(), 3 << 20)
    .toString()
    .replace(/[<&]/g, '')
    .replaceAll('**', '')
    .split('\n');
  const markUp = (sentence) => sentence.replace(/`([^`]+)`/g, '<code>$1</code>');
  const paragraphs = Array.from(
    { length: sentences.length >> 1 },
    (_, index) => `<p>${markUp(sentences[index * 2])}\n${markUp(sentences[index * 2 + 1])}</p>`,
  );
  return `<!doctype html><body>${paragraphs.join('\n')}`;
}

function checkCounts(query, ours, theirs) {
  if (theirs && theirs.count !== ours.count)
    throw new Error(`${query}: ${ours.count} matches, but advanced-mark.js has ${theirs.count}`);
}

/** `inNewPage(step, ...args)` runs a step of in-page/find.js on a newly loaded copy of the page. */
async function raceFirstQuery(inNewPage, query) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round < FIRST_QUERY_ROUNDS; round++) {
    ours.push(await inNewPage('timeFirstQuery', query));
    theirs.push(...(await inNewPage('timeMark', [query])));
    checkCounts(query, ours[round], theirs[round]);
  }
  const [ourTimes, theirTimes] = [ours, theirs].map((runs) => runs.map(({ time }) => time));
  return {
    query: `${query} (first)`,
    matches: ours[0].count,
    'advanced-mark.js': median(theirTimes),
    finder: median(ourTimes),
    'longest task': median(ours.map(({ longestTask }) => longestTask)),
    times: { isFirst: true, ratio: pairedRatio(ourTimes, theirTimes) },
  };
}

async function raceNewQueries(inNewPage, first, queries) {
  const ours = await inNewPage('timeNewQueries', first, [...queries, 'e']);
  const [, ...theirs] = await inNewPage('timeMark', [first, ...queries]);
  return ours.map((result, turn) => {
    checkCounts(result.query, result, theirs[turn]);
    return {
      query: result.query,
      matches: result.count,
      'advanced-mark.js': theirs[turn]?.time,
      finder: result.time,
      'cached string': result.cached,
      core: result.core,
      times: { isFirst: false, ratio: theirs[turn] && theirs[turn].time / result.time },
    };
  });
}

export async function run(files) {
  const pages = [
    ['generated', generatedPage()],
    ['generated, own colours', generatedPage() + OWN_COLOURS],
    ...files.filter((file) => /\.x?html?$/.test(file)).map((file) => [basename(file), readFileSync(file)]),
  ];
  const script = await bundle("export * from './bench/in-page/find.js'", undefined, {
    format: 'iife',
    globalName: 'bench',
  });
  const server = await serve((path) => [pages[path.slice(1)]?.[1]]);
  const browser = await launch('chromium');
  const runStep = async (index, name, ...args) => {
    const page = await browser.newPage();
    await page.setViewport({ width: 1280, height: 720 });
    await page.goto(`${server.url}/${index}`);
    await page.addScriptTag({ content: script });
    const result = await page.evaluate(([which, given]) => window.bench.steps[which](...given), [name, args]);
    await page.close();
    return result;
  };
  const rows = [];
  try {
    for (const [index, [name]] of pages.entries()) {
      const inNewPage = (...step) => runStep(index, ...step);
      const [first, ...others] = await inNewPage('chooseQueries');
      const results = [await raceFirstQuery(inNewPage, first), ...(await raceNewQueries(inNewPage, first, others))];
      rows.push(...results.map((result) => ({ page: name, ...result })));
    }
  } finally {
    await browser.close();
    server.close();
  }
  const ratiosOf = (isFirst) => rows.filter(({ times }) => times.isFirst === isFirst).map(({ times }) => times.ratio);
  return {
    rows,
    summary: [
      ...summarize('A new query on a page vs advanced-mark.js', ratiosOf(false)),
      ...summarize('The first query on a page vs advanced-mark.js', ratiosOf(true)),
    ],
  };
}
