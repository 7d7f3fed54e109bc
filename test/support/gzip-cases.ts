// Gzip as it comes to a Blob, with what a search must make of it. Node's tests and the browsers' share these.
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';

/** So many lines that they take several pieces, each of which unpacks to several chunks. */
const LINES = 60_000;
const log = gzipSync(Array.from({ length: LINES }, (_, index) => `a cat ${index}\n`).join(''));
const short = gzipSync('a cat\n');
const zeros = (count) => Buffer.alloc(count);

const SEVERAL = expect.stringMatching(/^ERR_KMP_UNSUPPORTED: the gzip data has several members/);
const DAMAGED = expect.stringMatching(/^ERR_KMP_GZIP_DAMAGED: the gzip data is damaged: ./);
const SOME = expect.toSatisfy((count) => count > LINES * 0.8 && count <= LINES);
const either = (...outcomes) => expect.toBeOneOf(outcomes);

/** Each has a name, its bytes, and the number of lines with `cat`, followed by any error. */
export function gzipCases({ losesLastPiece }) {
  return [
    ['one member', [log], [LINES]],
    ['no gzip', [Buffer.from('a cat\n')], [1]],
    ['nothing', [], [0]],
    ['an empty member', [gzipSync('')], [0]],
    ['UTF-16 with a mark', [gzipSync(Buffer.from('\ufeffcat\r\ndog\r\ncat', 'utf16le'))], [2]],
    [
      'gzip inside gzip',
      [gzipSync(Buffer.concat([short, zeros(9), log, Buffer.from('\n')]), { level: 0 })],
      [expect.any(Number)],
    ],
    [
      'a cut in the second member',
      [log, short.subarray(0, -3)],
      either([LINES + 1, DAMAGED], [LINES, either(DAMAGED, SEVERAL)]),
    ],
    ['two members', [log, short], either([LINES + 1], [LINES, SEVERAL])],
    ['two short members', [short, short], either([2], [1, SEVERAL])],
    ['zeros between members', [log, zeros(9), short], [losesLastPiece ? SOME : LINES, SEVERAL]],
    ['one zero between short members', [short, zeros(1), short], [losesLastPiece ? either(0, 1) : 1, SEVERAL]],
    ['zeros after the second of three members', [short, short, zeros(512), short], [either(1, 2), SEVERAL]],
    ['zeros at the end', [log, zeros(512)], either([LINES], [losesLastPiece ? SOME : LINES, DAMAGED])],
    ['other bytes at the end', [log, Buffer.from('junk')], [losesLastPiece ? SOME : LINES, DAMAGED]],
    ['a cut in the sum', [log.subarray(0, -3)], [losesLastPiece ? SOME : LINES, DAMAGED]],
    ['a cut in the text', [log.subarray(0, -99)], [SOME, DAMAGED]],
    ['a wrong sum', [log.subarray(0, -8), zeros(4), log.subarray(-4)], [SOME, DAMAGED]],
  ].map(([name, parts, outcome]) => [name, Buffer.concat(parts), outcome]);
}

/** It is sent to pages too, so it uses nothing around it. */
export async function outcomesOf(base64, { searchLines, searchStream } = globalThis.kmp) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const ends = [0, 1, 2, bytes.length - 25, bytes.length - 24, bytes.length]
    .map((end) => Math.max(0, end))
    .sort((a, b) => a - b);
  const searches = [
    searchLines(new Blob([bytes]), 'cat', { gunzip: true }),
    searchStream(
      ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end)),
      'cat',
      { gunzip: true },
    ),
  ];
  const outcomes = [];
  for (const search of searches) {
    const outcome = [0];
    try {
      for await (const { length } of search) outcome[0] += length;
    } catch ({ code, message }) {
      outcome.push(`${code}: ${message}`);
    }
    outcomes.push(outcome);
  }
  return outcomes;
}
