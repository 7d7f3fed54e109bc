import { expect, test } from 'vitest';
import { checkCase } from './support/differential';

test.each([0, 1, 2, 3])('every backend agrees with the oracle across options and chunkings, batch %i', (batch) => {
  for (let seed = batch * 250; seed < (batch + 1) * 250; seed++) expect(() => checkCase(seed)).not.toThrow();
});
