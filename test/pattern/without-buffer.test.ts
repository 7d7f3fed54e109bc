import { expect, test, vi } from 'vitest';
import { compile, count } from '../../src/index';
import { checkCase } from '../support/differential';
import { scaled } from '../support/effort';

vi.mock('../../src/common/node-buffer', () => ({ NativeBuffer: undefined }));

test("the host's last match in a chunk is not searched again", () => {
  const scanner = compile('aa').scanner();
  expect([...scanner.push('aaaa'), ...scanner.push('a')]).toEqual([0, 2]);
  expect(count('aaaaa', 'aa')).toBe(2);
});

test.each([4, 5])('every backend agrees with the oracle, batch %i', (batch) => {
  for (let seed = batch * 10_000; seed < batch * 10_000 + scaled(25); seed++) checkCase(seed, seed % 2 === 1);
});
