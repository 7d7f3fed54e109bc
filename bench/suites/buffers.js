import { allocate, count } from 'kmp-wasm';
import { corpora, needlesFor } from '../corpora.js';
import { countByIndexOf, gigaPerSecond, race } from '../measure.js';
import { countByStreamsearch, stringzilla } from '../peers.js';
import { summarize } from '../report.js';

export const title = 'Counting in buffers and strings';
export const note =
  'GB/s for bytes, copy included; billions of code units a second for strings. A case that the host wins is marked.';

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files)) {
    const resident = allocate(bytes.length);
    resident.set(bytes);
    const text = bytes.toString();
    for (const { label, needle } of needlesFor(sample)) {
      const word = needle.toString();
      // One byte is quicker for Buffer#indexOf as a number.
      const hostNeedle = needle.length === 1 ? needle[0] : needle;
      const onBytes = await race(label, {
        host: () => countByIndexOf(bytes, hostNeedle, needle.length),
        ours: () => count(bytes, needle),
        resident: () => count(resident, needle),
        stringzilla: stringzilla && (() => Number(stringzilla.count(bytes, needle))),
        fallback: () => count(bytes, needle, { backend: 'js' }),
        streamsearch: () => countByStreamsearch(bytes, needle),
      });
      const onString = await race(label, { host: () => countByIndexOf(text, word), ours: () => count(text, word) });
      const speed = (key) => onBytes[key] && gigaPerSecond(bytes.length, onBytes[key]);
      rows.push({
        text: name,
        needle: label,
        matches: onBytes.answer,
        'Buffer#indexOf': speed('host'),
        count: speed('ours'),
        allocate: speed('resident'),
        stringzilla: speed('stringzilla'),
        fallback: speed('fallback'),
        streamsearch: speed('streamsearch'),
        'String#indexOf': gigaPerSecond(text.length, onString.host),
        'count, string': gigaPerSecond(text.length, onString.ours),
        'host wins': [onBytes.host < onBytes.ours && 'bytes', onString.host < onString.ours && 'string']
          .filter(Boolean)
          .join(', '),
      });
    }
  }
  const onBuffer = (row) => row.count / row['Buffer#indexOf'];
  // Within half of the best that the host does in the run: it is then little more than a `memchr` over the text.
  const hostBest = Math.max(...rows.map((row) => row['Buffer#indexOf']));
  const runsAtMemchrSpeed = (row) => row['Buffer#indexOf'] > hostBest / 2;
  return {
    rows,
    summary: [
      ...summarize('`count` on a Buffer vs a `Buffer#indexOf` loop', rows, onBuffer),
      ...summarize(
        '`count` on a Buffer, where the host is below `memchr` speed',
        rows.filter((row) => !runsAtMemchrSpeed(row)),
        onBuffer,
      ),
      ...summarize(
        '`count` on a Buffer, where the host is at `memchr` speed',
        rows.filter(runsAtMemchrSpeed),
        onBuffer,
      ),
      ...summarize(
        '`count` on `allocate`d bytes vs a `Buffer#indexOf` loop',
        rows,
        (row) => row.allocate / row['Buffer#indexOf'],
      ),
      ...summarize('`count` on `allocate`d bytes vs stringzilla', rows, (row) => row.allocate / row.stringzilla),
      ...summarize(
        '`count` on a string vs a `String#indexOf` loop',
        rows,
        (row) => row['count, string'] / row['String#indexOf'],
      ),
      ...summarize('The fallback vs streamsearch', rows, (row) => row.fallback / row.streamsearch),
    ],
  };
}
