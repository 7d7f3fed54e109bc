// npm run bench -- [--only SUITE,...] [--write | --baseline FOLDER] [FILE...]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.js';
import { againstBaseline } from './measure.js';
import { baselineReport, markdownTable } from './report.js';

const SUITES = [
  'buffers',
  'strings',
  'fallback',
  'hostile',
  'backwards',
  'small',
  'streams',
  'jobs',
  'files',
  'lines',
  'command',
  'ignore-case',
  'sets',
  'page',
  'browser',
  'textbook',
  'startup',
];

/** The oldest Node that is supported. Its page also has the browser's results, and its run draws the README's chart. */
const CHARTED_NODE = '20';

const BROWSER_SUITES = ['page', 'browser'];
const NO_BASELINE_SUITES = [...BROWSER_SUITES, 'jobs', 'lines', 'command', 'textbook', 'startup'];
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
  if (values.write && values.only) throw new Error('--write replaces the whole page, so it needs every suite');
  if (values.write && values.baseline) throw new Error('--write records this build alone, so it takes no --baseline');
  const results = [];
  for (const suite of chosen) results.push(await runApart(suite));

  const summary = results.flatMap((result) => result.summary);
  const page = [
    `# Benchmark results on Node ${major}`,
    `Written by \`npm run bench -- --write\` on Node ${process.versions.node}, ${cpus()[0].model}, ${availableParallelism()} cores. ` +
      'The method is in [speed.md](../speed.md). A ratio above 1 means that kmp-wasm is faster.',
    ...(summary.length ? [markdownTable(summary)] : []),
    ...results.flatMap(({ title, note, rows }) => [`## ${title}`, note, ...(rows.length ? [markdownTable(rows)] : [])]),
  ].join('\n\n');
  console.log(page);
  if (!values.write) return;
  mkdirSync('docs/results', { recursive: true });
  writeFileSync(`docs/results/node-${major}.md`, `${page}\n`);
  if (major === CHARTED_NODE) writeFileSync('docs/speed.svg', drawChart(summary, major));
}

if (values.child) {
  const suite = await import(`./suites/${values.child}.js`);
  const own = await suite.run(files);
  const report = process.env.BENCH_BASELINE ? baselineReport(suite.title, againstBaseline) : own;
  process.send({ title: suite.title, note: suite.note, ...report }, () => process.disconnect());
} else {
  await main();
}
