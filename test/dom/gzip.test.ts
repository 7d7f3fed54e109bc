import { expect, test } from 'vitest';
import { gzipCases, outcomesOf } from '../support/gzip-cases';
import { isWebKit, setUpPages } from '../support/page';

const open = setUpPages('library.js');

test('gzip gives its matches, and then any error', async () => {
  const page = await open('');
  for (const [name, bytes, outcome] of gzipCases({ losesLastPiece: isWebKit }))
    expect(await page.evaluate(outcomesOf, bytes.toString('base64')), name).toEqual([outcome, outcome]);
});
