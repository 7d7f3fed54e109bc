import { corpora, needlesFor } from '../corpora.js';
import { inBrowser } from '../in-browsers.js';
import { gigaPerSecond } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Counting in Chromium';
export const note =
  'Billions of code units a second in strings, and GB/s on 8 MiB in a Uint8Array, where the peer is a loop over the bytes.';

export async function run(files) {
  const rows = [];
  await inBrowser('chromium', 'count.js', async (runJob) => {
    for (const { name, sample, bytes } of corpora(files)) {
      const needles = needlesFor(sample).map(({ needle, label }) => ({ word: needle.toString(), label }));
      const results = await runJob('timeCounts', name, bytes, needles);
      results.forEach(({ length, onString, byteLength, onBytes }, index) => {
        rows.push({
          text: name,
          needle: needles[index].label,
          'String#indexOf': gigaPerSecond(length, onString.peer),
          'count, string': gigaPerSecond(length, onString.ours),
          'a loop': gigaPerSecond(byteLength, onBytes.peer),
          'count, Uint8Array': gigaPerSecond(byteLength, onBytes.ours),
          times: { onString, onBytes },
        });
      });
    }
  });
  return {
    rows,
    summary: [
      ...summarize(
        '`count` on a string vs a `String#indexOf` loop, in Chromium',
        rows.map(({ times }) => times.onString.ratio),
      ),
      ...summarize(
        '`count` on a Uint8Array vs a hand-written loop, in Chromium',
        rows.map(({ times }) => times.onBytes.ratio),
      ),
    ],
  };
}
