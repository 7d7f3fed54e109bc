import { closeSync, openSync, readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { ours } from '../builds.js';
import { englishText } from '../corpora.js';
import { race } from '../measure.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'A near match in a file';
export const note =
  'Microseconds for `searchFile` with `start` and `limit: 1` to find the next line feed in a cached file of 256 MiB. The peers open ' +
  'the file, read 32 KiB once, and close it.';

const CALLS = 250;
const buffer = Buffer.alloc(32 * 1024);

function bySyncRead(path, start) {
  const fd = openSync(path);
  readSync(fd, buffer, 0, buffer.length, start);
  closeSync(fd);
  return start + buffer.indexOf('\n');
}

async function byAsyncRead(path, start) {
  const file = await open(path);
  await file.read(buffer, 0, buffer.length, start);
  await file.close();
  return start + buffer.indexOf('\n');
}

export async function run() {
  let times;
  await withFileOf(englishText(), 256 << 20, async (path) => {
    const repeated = (findNext) => async () => {
      let sum = 0;
      for (let call = 0; call < CALLS; call++) sum += await findNext(path, call * 1_000_003);
      return sum;
    };
    times = await race(title, {
      sync: repeated(bySyncRead),
      async: repeated(byAsyncRead),
      ours: ours(({ searchFile }) =>
        repeated(async (_, start) => {
          for await (const [offset] of searchFile(path, '\n', { start, limit: 1 })) return offset;
        }),
      ),
    });
  });
  const each = (name) => (times[name] * 1000) / CALLS;
  return {
    rows: [{ readSync: each('sync'), 'fs/promises': each('async'), searchFile: each('ours') }],
    summary: summarize('A near match in a file vs one read with `fs/promises`', [times.ratio('ours', 'async')]),
  };
}
