// Brings letters to one case in JavaScript, by the same trie that the core uses.

import { RECASE_ASCII, RECASE_LATIN1, RECASE_NOTHING, RECASE_UTF8, RECASE_UTF16 } from '../../assembly/set/layout';
import type { CaseMap } from './types';

// Each letter has a leaf of two words in the case trie. The first, XORed into the letter's bytes, brings it to its
// canonical case. The second has the bits in which the letter's cases differ.
export const TO_CANONICAL = 0;
export const CASE_BITS = 1;

/**
 * XORs one word of each letter's leaf into bytes[from, to), reading a code unit of `step` bytes at a time.
 * Returns `to`, or the start of a letter that `to` may have cut. It does in JavaScript what assembly/text/case.ts does.
 */
export function applyTrie(
  trie: Int32Array,
  step: number,
  bytes: Uint8Array,
  from: number,
  to: number,
  word: number,
): number {
  let position = from;
  while (position < to) {
    let next = position;
    let link = 0;
    do {
      if (next === to) return position;
      link = trie[link + bytes[next++]];
    } while (link > 0);
    if (link === 0) position += step || 1;
    else for (let bits = trie[word - link]; position < next; bits >>>= 8) bytes[position++] ^= bits;
  }
  return to;
}

/** Which of the core's loops is to recase a set's text. */
export function caseModeOf(caseMap: CaseMap | undefined): number {
  if (!caseMap) return RECASE_NOTHING;
  if (caseMap.step > 0) return caseMap.step === 1 ? RECASE_UTF8 : RECASE_UTF16;
  return caseMap.isAscii ? RECASE_ASCII : RECASE_LATIN1;
}
