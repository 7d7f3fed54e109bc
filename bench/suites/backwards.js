import { allocatedCopy, ours } from '../builds.js';
import { corpora, needlesFor } from '../corpora.js';
import { gigaPerSecond, race } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Searching backwards';
export const note = 'GB/s to find that a needle is absent: a rare one, with its last byte changed until it is.';

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files)) {
    const allocated = allocatedCopy(bytes);
    for (const { label, needle } of needlesFor(sample).filter(
      (each) => each.needle.length >= 8 && each.label.includes('rare'),
    )) {
      for (let tries = 0; tries < 256 && bytes.includes(needle); tries++) needle[needle.length - 1]++;
      const times = await race(`${name}, ${label}`, {
        host: () => bytes.lastIndexOf(needle),
        forwards: ours((build) => () => build.indexOf(bytes, needle)),
        backwards: ours((build) => () => build.lastIndexOf(bytes, needle)),
        allocatedForwards: ours((build) => () => build.indexOf(allocated(build), needle)),
        allocatedBackwards: ours((build) => () => build.lastIndexOf(allocated(build), needle)),
      });
      const speed = (key) => gigaPerSecond(bytes.length, times[key]);
      rows.push({
        text: name,
        needle: label,
        'Buffer#lastIndexOf': speed('host'),
        indexOf: speed('forwards'),
        lastIndexOf: speed('backwards'),
        'indexOf, allocate': speed('allocatedForwards'),
        'lastIndexOf, allocate': speed('allocatedBackwards'),
        times,
      });
    }
  }
  return {
    rows,
    summary: [
      ...summarize(
        '`lastIndexOf` vs our `indexOf`',
        rows.map(({ times }) => times.ratio('backwards', 'forwards')),
      ),
      ...summarize(
        '`lastIndexOf` vs our `indexOf`, `allocate`d',
        rows.map(({ times }) => times.ratio('allocatedBackwards', 'allocatedForwards')),
      ),
    ],
  };
}
