import { allocatedCopy, ours } from '../builds.js';
import { corpora, needlesFor } from '../corpora.js';
import { countByIndexOf, gigaPerSecond, race } from '../measure.js';
import { stringzilla } from '../peers.js';
import { summarize } from '../report.js';

export const title = 'Counting in bytes';
export const note = 'GB/s on 128 MiB. `count` is on an ordinary Buffer, and includes copying it into Wasm memory.';

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files, undefined, 128 << 20)) {
    const allocated = allocatedCopy(bytes);
    for (const { label, needle } of needlesFor(sample)) {
      // One byte is quicker for Buffer#indexOf as a number.
      const hostNeedle = needle.length === 1 ? needle[0] : needle;
      const times = await race(`${name}, ${label}`, {
        host: () => countByIndexOf(bytes, hostNeedle, needle.length),
        buffer: ours((build) => () => build.count(bytes, needle)),
        allocated: ours((build) => () => build.count(allocated(build), needle)),
        stringzilla: stringzilla && (() => Number(stringzilla.count(bytes, needle))),
      });
      const speed = (key) => gigaPerSecond(bytes.length, times[key]);
      rows.push({
        text: name,
        needle: label,
        matches: times.answer,
        'Buffer#indexOf': speed('host'),
        count: speed('buffer'),
        allocate: speed('allocated'),
        stringzilla: speed('stringzilla'),
        times,
      });
    }
  }
  const ratios = (name, peer) => rows.map(({ times }) => times.ratio(name, peer));
  return {
    rows,
    summary: [
      ...summarize('`count` on a Buffer vs a `Buffer#indexOf` loop', ratios('buffer', 'host')),
      ...summarize('`count` on `allocate`d bytes vs a `Buffer#indexOf` loop', ratios('allocated', 'host')),
      ...summarize('`count` on `allocate`d bytes vs stringzilla', ratios('allocated', 'stringzilla')),
    ],
  };
}
