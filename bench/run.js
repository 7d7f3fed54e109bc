// npm run bench -- [--only SUITE,...] [--write | --baseline FOLDER] [FILE...]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { drawChart, withHeadlines } from './headlines.js';
import { againstBaseline } from './measure.js';
import { baselineReport } from './report.js';
import { resultsPage, summaryOf } from './results-page.js';

const SUITES = [
  'buffers',
  'strings',
  'long-needles',
  'fallback',
  'hostile',
  'backwards',
  'small',
  'streams',
  'jobs',
  'files',
  'near-in-file',
  'busy',
  'lines',
  'line-filter',
  'logs',
  'command',
  'ignore-case',
  'folding',
  'escapes',
  'sets',
  'lists',
  'messages',
  'long-lived',
  'page',
  'virtual-list',
  'browser',
  'browser-strings',
  'browser-gzip',
  'textbook',
  'startup',
  'weight',
];

/** The oldest Node that is supported. Its page also has the browser's results, and its run gives the README its figures. */
const CHARTED_NODE = '20';

const BROWSER_SUITES = ['page', 'virtual-list', 'browser', 'browser-strings', 'browser-gzip'];
const NO_BASELINE_SUITES = [
  'page',
  'virtual-list',
  'jobs',
  'busy',
  'long-lived',
  'lines',
  'line-filter',
  'browser-gzip',
  'logs',
  'escapes',
  'textbook',
];
const major = process.versions.node.split('.')[0];

const { values, positionals: files } = parseArgs({
  options: {
    only: { type: 'string' },
    write: { type: 'boolean' },
    baseline: { type: 'string' },
    child: { type: 'string' },
  },
  allowPositionals: true,
});

/** A process each, so that no suite runs on code that the JIT shaped for another. */
async function runApart(suite) {
  console.error(`${suite}...`);
  const child = fork(new URL(import.meta.url), ['--child', suite, '--', ...files], {
    env: { ...process.env, BENCH_BASELINE: values.baseline ? resolve(values.baseline) : '' },
  });
  let result;
  child.on('message', (message) => {
    result = message;
  });
  await once(child, 'close');
  if (!result) throw new Error(`the ${suite} suite failed`);
  return result;
}

async function main() {
  const leftOut = values.baseline ? NO_BASELINE_SUITES : values.write && major !== CHARTED_NODE ? BROWSER_SUITES : [];
  const chosen = values.only?.split(',') ?? SUITES.filter((suite) => !leftOut.includes(suite));
  const unknown = chosen.find((suite) => !SUITES.includes(suite));
  if (unknown) throw new Error(`no suite is called ${unknown}; there are ${SUITES.join(', ')}`);
  if (values.write && values.baseline) throw new Error('--write records this build alone, so it takes no --baseline');
  const results = [];
  for (const suite of chosen) results.push(await runApart(suite));

  console.log(resultsPage(results));
  if (!values.write) return;
  const path = `docs/results/node-${major}.md`;
  const page = resultsPage(results, values.only && readFileSync(path, 'utf8'));
  writeFileSync(path, page);
  if (major !== CHARTED_NODE) return;
  writeFileSync('docs/speed.svg', drawChart(summaryOf(page)));
  writeFileSync('README.md', withHeadlines(readFileSync('README.md', 'utf8'), page));
}

if (values.child) {
  const suite = await import(`./suites/${values.child}.js`);
  const own = await suite.run(files);
  const report = process.env.BENCH_BASELINE ? baselineReport(suite.title, againstBaseline) : own;
  process.send({ title: suite.title, note: suite.note, ...report }, () => process.disconnect());
} else {
  await main();
}
