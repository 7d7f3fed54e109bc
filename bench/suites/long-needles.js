import { allocatedCopy, ours } from '../builds.js';
import { corpora, excerptsOf } from '../corpora.js';
import { countByIndexOf, gigaPerSecond, race } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Long needles';
export const note = 'GB/s on 128 MiB. Each needle is a seeded excerpt of the text.';

const LENGTHS = [64, 128, 256, 1024, 4096];

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files, undefined, 128 << 20)) {
    const allocated = allocatedCopy(bytes);
    for (const needle of excerptsOf(sample, LENGTHS)) {
      const label = `${needle.length} B`;
      const times = await race(`${name}, ${label}`, {
        host: () => countByIndexOf(bytes, needle),
        buffer: ours((build) => () => build.count(bytes, needle)),
        wasm: ours((build) => () => build.count(bytes, needle, { backend: 'wasm' })),
        allocated: ours((build) => () => build.count(allocated(build), needle)),
      });
      const speed = (key) => gigaPerSecond(bytes.length, times[key]);
      rows.push({
        text: name,
        needle: label,
        'Buffer#indexOf': speed('host'),
        count: speed('buffer'),
        "`backend: 'wasm'`": speed('wasm'),
        allocate: speed('allocated'),
        times,
      });
    }
  }
  const ratios = (name, peer) => rows.map(({ times }) => times.ratio(name, peer));
  return {
    rows,
    summary: [
      ...summarize('A long needle in a Buffer vs a `Buffer#indexOf` loop', ratios('buffer', 'host')),
      ...summarize("A long needle in a Buffer vs `backend: 'wasm'`", ratios('buffer', 'wasm')),
      ...summarize('A long needle in `allocate`d bytes vs in a Buffer', ratios('allocated', 'buffer')),
    ],
  };
}
