// The other half of differential.test.ts. As a file of its own, it runs on another core.
import { test } from 'vitest';
import { checkCaseEverywhere } from '../support/differential-sources';
import { scaled } from '../support/effort';
import { setUpScratch } from '../support/scratch';

const { write } = setUpScratch();

// Each case throws at the first answer that is not the oracle's.

test.each([0, 1, 2, 3, 4])(
  'every job, source and backend agrees with the oracle on foldings, exceptions and word characters, batch %i',
  async (batch) => {
    for (let seed = batch * 10_000; seed < batch * 10_000 + scaled(32, 5); seed++)
      await checkCaseEverywhere(seed, true, write);
  },
);
