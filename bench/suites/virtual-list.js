import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { launch } from '../../test/support/browsers.js';
import { bundle, serve } from '../../test/support/server.js';
import { corpora } from '../corpora.js';
import { median, pairedRatio } from '../measure.js';
import { summarize } from '../report.js';

const ROWS = 500_000;
const ROW_LENGTH = 60;
/** Memory that has been freed goes back to the system a little later. */
const SETTLING_MS = 1500;

export const title = 'Searching a virtual list, in Chromium';
export const note =
  'Each text is cut into 500,000 rows of 60 characters, and shown by TanStack Virtual. The finder is timed as on a page, in ' +
  'milliseconds until the result has been rendered. The peer is `rows.filter((row) => row.toLowerCase().includes(query))`, ' +
  'which paints nothing. The first query reads the rows, and is timed once; with it stands the resident memory that the page has ' +
  'gained, in bytes for each character. "A new row" is from `changed` until the count has followed. The chat is the ' +
  'English with an emoji in every 50th row.';

/** An isolated page has a finer clock. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const SHELL = '<!doctype html><main style="height:600px;overflow:auto;white-space:pre"></main>';

function rowsOf(sample) {
  // Ligatures and the like are made plain, since the peer would not find them where the finder does.
  const text = sample.toString().normalize('NFKC').replace(/\s+/g, ' ');
  const rowsInText = Math.floor(text.length / ROW_LENGTH);
  return Array.from({ length: ROWS }, (_, row) =>
    text.slice((row % rowsInText) * ROW_LENGTH, ((row % rowsInText) + 1) * ROW_LENGTH),
  );
}

function* lists(files) {
  for (const { name, sample } of corpora(files, ['logs', 'English', 'Russian', 'Chinese'], 1)) {
    const rows = rowsOf(sample);
    yield [name, rows];
    if (name === 'English') yield ['chat', rows.map((text, row) => (row % 50 ? text : `${text} 👍`))];
  }
}

/** What the largest renderer has resident after a garbage collection. A page's own measure leaves out Wasm memory. */
async function memoryOf(page) {
  await (await page.createCDPSession()).send('HeapProfiler.collectGarbage');
  await sleep(SETTLING_MS);
  const { processInfo } = await (await page.browser().target().createCDPSession()).send('SystemInfo.getProcessInfo');
  const renderers = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const kibibytes = execFileSync('ps', ['-o', 'rss=', '-p', renderers.join()], { encoding: 'utf8' }).match(/\d+/g);
  return Math.max(...kibibytes) * 1024;
}

function tableRowsOf(name, { first, bytesPerCharacter, races, growth }) {
  return [
    {
      rows: name,
      query: `${first.query} (first)`,
      matches: first.count,
      filter: null,
      finder: first.time,
      'longest task': first.longestTask,
      memory: bytesPerCharacter,
    },
    ...races.map(({ query, count, ours, theirs, longestTask }) => ({
      rows: name,
      query,
      matches: count,
      filter: median(theirs),
      finder: median(ours),
      'longest task': longestTask,
      times: { isLetter: query.length === 1, ratio: pairedRatio(ours, theirs) },
    })),
    { rows: name, query: 'a new row', finder: growth },
  ];
}

export async function run(files) {
  const script = await bundle("export * from './bench/in-page/virtual-list.js'", undefined, {
    format: 'iife',
    globalName: 'bench',
  });
  let served;
  const server = await serve((path) => [path === '/rows' ? served : SHELL, ISOLATED]);
  const browser = await launch('chromium');
  const rows = [];
  try {
    for (const [name, texts] of lists(files)) {
      served = JSON.stringify(texts);
      const page = await browser.newPage();
      await page.setViewport({ width: 1280, height: 720 });
      await page.exposeFunction('memoryInUse', () => memoryOf(page));
      await page.goto(server.url);
      await page.addScriptTag({ content: script });
      rows.push(...tableRowsOf(name, await page.evaluate(() => window.bench.measureList())));
      await page.close();
    }
  } finally {
    await browser.close();
    server.close();
  }
  const ratiosOf = (isLetter) =>
    rows.filter(({ times }) => times?.isLetter === isLetter).map(({ times }) => times.ratio);
  return {
    rows,
    summary: [
      ...summarize('A new query in a virtual list vs `filter`', ratiosOf(false)),
      ...summarize('One letter in a virtual list vs `filter`', ratiosOf(true)),
    ],
  };
}
