import { launch } from '../../test/support/browsers.js';
import { bundle, serve } from '../../test/support/server.js';
import { corpora, needlesFor } from '../corpora.js';
import { gigaPerSecond } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Counting in Chromium';
export const note =
  'Billions of code units a second in strings, and GB/s on 8 MiB in a Uint8Array, where the peer is a loop over the bytes.';

/** Cross-origin isolation gives the page a finer clock. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

export async function run(files) {
  const script = await bundle("import { timeCounts } from './bench/in-page/count.js'; window.timeCounts = timeCounts");
  let text;
  const server = await serve((path) => [
    path === '/text' ? text : `<script type="module">${script}</script>`,
    ISOLATED,
  ]);
  const browser = await launch('chromium');
  const rows = [];
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    for (const { name, sample, bytes } of corpora(files)) {
      text = bytes;
      const needles = needlesFor(sample);
      const results = await page.evaluate(
        (words) => window.timeCounts(words),
        needles.map(({ needle }) => needle.toString()),
      );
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
  } finally {
    await browser.close();
    server.close();
  }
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
