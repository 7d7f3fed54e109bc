import { expect, test } from 'vitest';
import { commandIn } from '../support/command';
import { setUpScratch } from '../support/scratch';

const { folder, write } = setUpScratch();
const { shell } = commandIn(folder);
write('text', 'abc\n');

test.each([
  ['repeats one line', 'yes abcdefgh', 'a list of needles must be 512 MiB at most'],
  ['has ever new lines', "seq 1000000000 | sed 's/$/ is a line of some log/'", 'needles must be 64 MiB at most in all'],
  ['has ever new short lines', 'seq 1000000000', 'needles must be 4 million at most'],
  ['has no line break', "yes | tr -d '\\n'", 'a needle must be 16 MiB at most'],
])('-f refuses an endless list that %s', (_, writer, limit) => {
  const { status, err } = shell(`${writer} 2>/dev/null | NODE_OPTIONS=--max-old-space-size=1000 kmp -f - text`);
  expect([status, err]).toEqual([2, expect.stringContaining(`kmp-wasm: -: ${limit}\n`)]);
});

test('--lines -c counts a line that is too long to print', () => {
  const lines = "{ printf 'b\\nb'; head -c 600000000 /dev/zero; printf '\\na\\n'; }";
  expect(shell(`${lines} | kmp --lines -c b`)).toMatchObject({ status: 0, out: '2\n' });
  expect(shell(`${lines} >long; kmp --lines -c b long`)).toMatchObject({ status: 0, out: '2\n' });
});
