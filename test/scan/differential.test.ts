import { test } from 'vitest';
import { checkCaseEverywhere } from '../support/differential-sources';
import { scaled } from '../support/effort';
import { setUpScratch } from '../support/scratch';

const { write } = setUpScratch();

// Each case throws at the first answer that is not the oracle's.

test.each([0, 1, 2, 3, 4])('every job, source and backend agrees with the oracle, batch %i', async (batch) => {
  for (let seed = batch * 10_000; seed < batch * 10_000 + scaled(40, 5); seed++)
    await checkCaseEverywhere(seed, false, write);
});
