import { expect, test } from 'vitest';
import { checkCase } from '../support/differential';
import { scaled } from '../support/effort';

test.each([0, 1, 2, 3])('every backend agrees with the oracle across options and chunkings, batch %i', (batch) => {
  for (let seed = batch * 10_000; seed < batch * 10_000 + scaled(50); seed++)
    checkCase(seed, (actual, wanted, label) => expect(actual, label).toEqual(wanted));
});

test.each([0, 1, 2, 3])('so it does with foldings, exceptions and word characters, batch %i', (batch) => {
  for (let seed = batch * 10_000; seed < batch * 10_000 + scaled(40); seed++)
    checkCase(seed, (actual, wanted, label) => expect(actual, label).toEqual(wanted), true);
});
