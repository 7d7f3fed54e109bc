import { allocatedCopy, current, ours } from '../builds.js';
import { corpora, needlesFor } from '../corpora.js';
import { countByIndexOf, gigaPerSecond, race } from '../measure.js';
import { stringzilla } from '../peers.js';
import { summarize } from '../report.js';

export const title = 'Counting in bytes';
export const note =
  'GB/s on 128 MiB. `count` is on an ordinary Buffer, and includes copying it into Wasm memory. So the bare copy ' +
  'is its ceiling, unless the needle has a rare byte that `Buffer#indexOf` can look for. The bare kernel is that copy and a search for one absent byte. ' +
  'The last four columns are on one shared allocation.';

const WINDOW_BYTES = 256 * 1024;
const window = new Uint8Array(WINDOW_BYTES);
/** No UTF-8 text holds this byte. */
const absentByte = current.compile(0xff, { backend: 'wasm' });

function copyInWindows(bytes) {
  for (let at = 0; at < bytes.length; at += WINDOW_BYTES) window.set(bytes.subarray(at, at + WINDOW_BYTES));
}

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files, undefined, 128 << 20)) {
    const allocated = allocatedCopy(bytes, { shared: true });
    // stringzilla reads the same memory, or it would gain from whatever the other contenders leave in the cache.
    const shared = allocated(current);
    const sharedAsBuffer = Buffer.from(shared.buffer, shared.byteOffset, shared.length);
    for (const { label, needle } of needlesFor(sample)) {
      // One byte is quicker for Buffer#indexOf as a number.
      const hostNeedle = needle.length === 1 ? needle[0] : needle;
      const times = await race(`${name}, ${label}`, {
        host: () => countByIndexOf(bytes, hostNeedle, needle.length),
        buffer: ours((build) => () => build.count(bytes, needle)),
        wasm: () => current.count(bytes, needle, { backend: 'wasm' }),
        allocated: ours((build) => () => build.count(allocated(build), needle)),
        parallel: () => current.countParallel(shared, needle),
        bareInPlace: () => void absentByte.count(shared),
        copy: () => copyInWindows(bytes),
        bareKernel: () => void absentByte.count(bytes),
        stringzilla: stringzilla && (() => Number(stringzilla.count(sharedAsBuffer, needle))),
      });
      const speed = (key) => gigaPerSecond(bytes.length, times[key]);
      rows.push({
        text: name,
        needle: label,
        matches: times.answer,
        'Buffer#indexOf': speed('host'),
        count: speed('buffer'),
        "`backend: 'wasm'`": speed('wasm'),
        'bare copy': speed('copy'),
        'bare kernel': speed('bareKernel'),
        'bare kernel, in place': speed('bareInPlace'),
        allocate: speed('allocated'),
        countParallel: speed('parallel'),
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
      ...summarize("`count` on a Buffer vs `backend: 'wasm'`", ratios('buffer', 'wasm')),
      ...summarize('The bare kernel vs a `Buffer#indexOf` loop', ratios('bareKernel', 'host')),
      ...summarize('`count` on a Buffer vs the bare copy', ratios('buffer', 'copy')),
      ...summarize('`count` on `allocate`d bytes vs a `Buffer#indexOf` loop', ratios('allocated', 'host')),
      ...summarize('`count` on a Buffer vs stringzilla', ratios('buffer', 'stringzilla')),
      ...summarize('`count` on `allocate`d bytes vs stringzilla', ratios('allocated', 'stringzilla')),
      ...summarize('The bare kernel in place vs stringzilla', ratios('bareInPlace', 'stringzilla')),
      ...summarize('`countParallel` vs stringzilla', ratios('parallel', 'stringzilla')),
    ],
  };
}
