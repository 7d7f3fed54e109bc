import { launchChromium } from '../../test/support/chromium.js';
import { bundle, serve } from '../../test/support/server.js';
import { corpora, needlesFor } from '../corpora.js';
import { gigaPerSecond } from '../measure.js';
import { summarize } from '../report.js';

export const title = 'Counting in strings, in Chromium';
export const note = 'Billions of code units a second.';

/** Cross-origin isolation gives the page a finer clock. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

export async function run(files) {
  const script = await bundle(
    "import { timeStrings } from './bench/in-page/strings.js'; window.timeStrings = timeStrings",
  );
  let text;
  const server = await serve((path) => [
    path === '/text' ? text : `<script type="module">${script}</script>`,
    ISOLATED,
  ]);
  const browser = await launchChromium();
  const rows = [];
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    for (const { name, sample, bytes } of corpora(files)) {
      text = bytes;
      const needles = needlesFor(sample);
      const results = await page.evaluate(
        (words) => window.timeStrings(words),
        needles.map(({ needle }) => needle.toString()),
      );
      results.forEach(({ length, host, ours, ratio }, index) => {
        rows.push({
          text: name,
          needle: needles[index].label,
          'String#indexOf': gigaPerSecond(length, host),
          count: gigaPerSecond(length, ours),
          times: { ratio },
        });
      });
    }
  } finally {
    await browser.close();
    server.close();
  }
  return {
    rows,
    summary: summarize(
      '`count` on a string vs a `String#indexOf` loop, in Chromium',
      rows.map(({ times }) => times.ratio),
    ),
  };
}
