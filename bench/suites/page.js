import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { launch } from '../../test/support/browsers.js';
import { bundle, serve } from '../../test/support/server.js';
import { englishText, repeatTo } from '../corpora.js';
import { summarize } from '../report.js';

export const title = 'Searching a page, in Chromium';
export const note =
  'Milliseconds from the call until the frame that shows the result has been rendered, less any wait for that frame to ' +
  'begin. A first query is on a newly loaded page and includes indexing; the others are the median of five (one for ' +
  'advanced-mark.js, which is not run on `e`). The cached string is the same text folded once, counted with ' +
  '`String#indexOf` and not painted; the core is `count` on that text in Wasm memory.';

/** A page that styles the highlights itself is spared the restyling that adding the defaults causes. */
const OWN_COLOURS = '<style>:root::highlight(kmp), :root::highlight(kmp-current) { background-color: gold }</style>';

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
  const inNewPage = async (index, name, ...args) => {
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
      const queries = await inNewPage(index, 'chooseQueries');
      const ours = await inNewPage(index, 'timeFinder', [...queries, 'e']);
      const theirs = await inNewPage(index, 'timeMark', queries);
      ours.forEach(({ query, count, time, longestTask, cached, core }, turn) => {
        if (theirs[turn] && theirs[turn].count !== count)
          throw new Error(`${query}: ${count} matches, but advanced-mark.js has ${theirs[turn].count}`);
        rows.push({
          page: name,
          query: turn === 0 ? `${query} (first)` : query,
          matches: count,
          'advanced-mark.js': theirs[turn]?.time,
          finder: time,
          'cached string': cached,
          core,
          'longest task': longestTask,
        });
      });
    }
  } finally {
    await browser.close();
    server.close();
  }
  const ratio = (row) => row['advanced-mark.js'] / row.finder;
  const isFirst = (row) => row.query.endsWith('(first)');
  return {
    rows,
    summary: [
      ...summarize('A new query on a page vs advanced-mark.js', rows.filter((row) => !isFirst(row)).map(ratio)),
      ...summarize('The first query on a page vs advanced-mark.js', rows.filter(isFirst).map(ratio)),
    ],
  };
}
