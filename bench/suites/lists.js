import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { current, ours, perBuild } from '../builds.js';
import { startHyperscan } from '../hyperscan.js';
import { dictionaryOf, listsFor, namesOf, TEXT_BYTES } from '../lists.js';
import { gigaPerSecond, median, race } from '../measure.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'Long lists';
export const note =
  'GB/s on 16 MiB, and milliseconds for compiling and a first search of 64 KiB, which includes as much of the automaton as that text ' +
  'needs. Hyperscan reports every occurrence, so its count is checked against `overlapping`; `count` takes the leftmost longest. ' +
  'The million names have 2 to 4 words, and are compiled in a new process, beside `new Set(names)`.';

const LONG_LIST = 5000;

async function measure({ list, needles, textName, text }) {
  const label = `${needles.length} ${list}, ${textName}`;
  const hyperscan = process.env.BENCH_BASELINE ? undefined : await startHyperscan(needles, text);
  const setOf = perBuild((build) => build.compileSet(needles));
  const occurrences = hyperscan && current.compileSet(needles).count(text, { overlapping: true });
  const searchByHyperscan = async () => {
    const { answer, milliseconds } = await hyperscan.search();
    if (answer !== occurrences) throw new Error(`${label}: Hyperscan found ${answer} occurrences, not ${occurrences}`);
    return { milliseconds };
  };
  const times = await race(label, {
    hyperscan: hyperscan && searchByHyperscan,
    count: ours((build) => () => setOf(build).count(text)),
  });
  hyperscan?.stop();
  const compile = ours((build) => () => build.compileSet(needles).count(text.subarray(0, 65536)));
  const compiling = await race(
    label,
    { [needles.length >= LONG_LIST ? 'compiling a long list' : 'compiling']: compile },
    3,
  );
  return {
    list,
    needles: needles.length,
    text: textName,
    matches: times.answer,
    Hyperscan: gigaPerSecond(TEXT_BYTES, times.hyperscan),
    count: gigaPerSecond(TEXT_BYTES, times.count),
    'compiling, Hyperscan': hyperscan?.compileMs,
    compiling: compiling['compiling a long list'] ?? compiling.compiling,
    times,
  };
}

function compileMillion(files) {
  const names = Buffer.from(namesOf(dictionaryOf(files).words, 1e6).join('\n'));
  const program = fileURLToPath(new URL('../programs/million.js', import.meta.url));
  return withFileOf(names, names.length, (path) => {
    const runs = Array.from({ length: 5 }, () =>
      ['Set', 'compileSet'].map((kind) =>
        JSON.parse(execFileSync(process.execPath, ['--expose-gc', program, path, kind])),
      ),
    );
    const ratio = median(runs.map(([peer, own]) => peer.ms / own.ms));
    const [peerMs, ms, addedMiB] = [(run) => run[0].ms, (run) => run[1].ms, (run) => run[1].addedMiB].map((of) =>
      median(runs.map(of)),
    );
    return {
      ratio,
      row: {
        list: `names; \`new Set\` takes ${Math.round(peerMs)} ms, and \`compileSet\` adds ${Math.round(addedMiB)} MiB at its peak`,
        needles: 1e6,
        compiling: ms,
      },
    };
  });
}

export async function run(files) {
  const rows = [];
  for (const list of listsFor(files)) rows.push(await measure(list));
  if (process.env.BENCH_BASELINE) return { rows };
  const million = await compileMillion(files);
  const ratiosOf = (some) => some.map(({ times }) => times.ratio('count', 'hyperscan'));
  return {
    rows: [...rows, million.row],
    summary: [
      ...summarize('Lists of 5 needles and up vs Hyperscan', ratiosOf(rows)),
      ...summarize(
        'Lists of 5,000 needles and up vs Hyperscan',
        ratiosOf(rows.filter(({ needles }) => needles >= LONG_LIST)),
      ),
      ...summarize('Compiling a million names and a first search vs `new Set`', [million.ratio]),
    ],
  };
}
