import { allocate, indexOf, lastIndexOf } from 'kmp-wasm';
import { corpora, needlesFor } from '../corpora.js';
import { gigaPerSecond, race } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Searching backwards';
export const note = 'GB/s to find that a needle is absent: a rare one, with its last byte changed until it is.';

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files)) {
    const resident = allocate(bytes.length);
    resident.set(bytes);
    for (const { label, needle } of needlesFor(sample).filter(
      (each) => each.needle.length >= 8 && each.label.includes('rare'),
    )) {
      for (let tries = 0; tries < 256 && bytes.includes(needle); tries++) needle[needle.length - 1]++;
      const times = await race(label, {
        host: () => bytes.lastIndexOf(needle),
        forwards: () => indexOf(bytes, needle),
        backwards: () => lastIndexOf(bytes, needle),
        residentForwards: () => indexOf(resident, needle),
        residentBackwards: () => lastIndexOf(resident, needle),
      });
      const speed = (key) => gigaPerSecond(bytes.length, times[key]);
      rows.push({
        text: name,
        needle: label,
        'Buffer#lastIndexOf': speed('host'),
        indexOf: speed('forwards'),
        lastIndexOf: speed('backwards'),
        'indexOf, allocate': speed('residentForwards'),
        'lastIndexOf, allocate': speed('residentBackwards'),
      });
    }
  }
  return {
    rows,
    summary: [
      ...summarize('`lastIndexOf` vs our `indexOf`', rows, (row) => row.lastIndexOf / row.indexOf),
      ...summarize(
        '`lastIndexOf` vs our `indexOf`, `allocate`d',
        rows,
        (row) => row['lastIndexOf, allocate'] / row['indexOf, allocate'],
      ),
    ],
  };
}
