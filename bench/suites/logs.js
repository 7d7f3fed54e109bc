import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { current as kmp } from '../builds.js';
import { corpora } from '../corpora.js';
import { countInBatches, race } from '../measure.js';
import { hasRipgrep } from '../peers.js';
import { printing } from '../printing.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'Context, from the end, and gzip';
export const note =
  'Milliseconds for `searchFileLines` in a cached log of 1 GiB; for `invert`, a word on most lines, and gzip, in 128 MiB of it. The rare word is on one line in ' +
  '40,000, and `ERROR` on one in 500. Unpacking alone is a zlib stream with chunks of 256 KiB. ripgrep is a whole process, and writes to a file.';

const [ERROR, COMMON] = ['ERROR', 'INFO'];
const SHORT = 128 << 20;

async function countLines(path, word, options) {
  let count = 0;
  for await (const lines of kmp.searchFileLines(path, word, options))
    for (const line of lines) if (!line.isContext) count++;
  return count;
}

async function unpackAlone(path) {
  await pipeline(createReadStream(path), createGunzip({ chunkSize: 256 * 1024 }).resume());
}

async function besideRipgrep(path, word, flags, options) {
  const ripgrep = printing(`${path}.rg`, 'rg', ['-F', '-n', '--no-context-separator', ...flags, word, path]);
  const ours = () => countInBatches(kmp.searchFileLines(path, word, options));
  const times = await race(`rg ${flags}`, { peer: hasRipgrep && ripgrep.run, ours }, 3);
  if (hasRipgrep && ripgrep.lineCount() !== times.answer) throw new Error(`rg ${flags} printed other lines`);
  return times;
}

export async function run() {
  const [{ bytes, sample }] = corpora([], ['logs']);
  const [onceInSample] = sample.toString().match(/id=\w+/);
  const rows = [];
  const add = (work, against, times) => rows.push({ work, against, peer: times.peer, 'kmp-wasm': times.ours, times });
  const context = { linesBefore: 3, linesAfter: 3 };
  await withFileOf(bytes, 1 << 30, async (path) => {
    const compare = async (work, against, word, own, other) =>
      add(
        work,
        against,
        await race(work, { ours: () => countLines(path, word, own), peer: () => countLines(path, word, other) }, 5),
      );
    await compare('A rare word with three lines of context', 'none', onceInSample, context, {});
    await compare('`ERROR` with three lines of context', 'none', ERROR, context, {});
    await compare('`ERROR`, `fromEnd`', 'forwards on one thread', ERROR, { fromEnd: true }, { threads: 1 });
    await compare(
      'A common word `fromEnd`',
      'forwards on one thread',
      COMMON,
      { fromEnd: true, end: SHORT },
      { threads: 1, end: SHORT },
    );
    await compare(
      'The last 20 lines of a common word',
      'the first 20',
      COMMON,
      { fromEnd: true, limit: 20 },
      { limit: 20 },
    );
    add('Three lines of context', 'ripgrep', await besideRipgrep(path, ERROR, ['-C3'], context));
  });
  await withFileOf(bytes, SHORT, async (path) => {
    add('`invert`', 'ripgrep', await besideRipgrep(path, COMMON, ['-v'], { invert: true }));
    const packed = `${path}.gz`;
    await pipeline(createReadStream(path), createGzip(), createWriteStream(packed));
    const expected = await countLines(path, ERROR);
    const times = await race(
      'gzip',
      { ours: () => countLines(packed, ERROR, { gunzip: true }), peer: () => unpackAlone(packed) },
      3,
    );
    if (times.answer !== expected) throw new Error('the gzip file gave other lines');
    add('`ERROR` in gzip', 'unpacking alone', times);
  });
  return {
    rows,
    summary: rows.flatMap(({ work, against, times }) =>
      summarize(`${work} vs ${against}`, [times.ratio('ours', 'peer')]),
    ),
  };
}
