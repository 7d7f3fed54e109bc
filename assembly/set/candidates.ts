// Lists the positions in a block at which a needle of a set may start.

import { assertInScratch, assertInText } from '../bounds';
import { base } from '../env';
import { SCRATCH, SORTED } from '../layout';
import { entryAt } from '../table';
import { markByFingerprint } from './fingerprint';
import { markByGrams } from './grams';
import { digestAt, hash } from './hash';
import {
  FILTER_HAS_FINGERPRINT,
  FILTER_KEY_BITS,
  FILTER_KEY_COUNT,
  FILTER_KEY_MASKS,
  FILTER_KEYS_AT,
  FILTER_MIXER,
  FILTER_STRIDE,
} from './layout';
import { listMarks } from './marks';

export const MAX_BLOCK_BYTES = 4096;
/** A candidate is a word: its position in the block, times 16, plus a bit for each key length at which a needle may match. */
export const CANDIDATES = SCRATCH;
/** One bit for each position of the block. */
const MARKS = SORTED;

/** How many positions the last block had that passed the first test. */
export let markedCount = 0;

/**
 * A needle's key is its first bytes, as many as the longest of the set's few key lengths that it has. This keeps the
 * marked positions at which the text has some needle's key, by its hash. It does not branch on what it finds.
 */
function keepThoseWithKeys(filter: usize, text: usize, list: usize, listEnd: usize): usize {
  const keys = filter + entryAt(filter, FILTER_KEYS_AT);
  const shift = <u64>(64 - entryAt(filter, FILTER_KEY_BITS));
  const mixer = load<u64>(filter, FILTER_MIXER);
  const keyCount = entryAt(filter, FILTER_KEY_COUNT);
  let candidate = list;
  for (let marked = list; marked < listEnd; marked += 4) {
    const position = load<i32>(marked);
    assertInText(text + position, 16);
    assertInScratch(candidate, 4);
    const digest = digestAt(text + position);
    let lengths = <i32>load<u8>(keys + hash(digest, load<u64>(filter, FILTER_KEY_MASKS), mixer, shift)) & 1;
    lengths |= <i32>load<u8>(keys + hash(digest, load<u64>(filter, FILTER_KEY_MASKS + 8), mixer, shift)) & 2;
    if (keyCount > 2) {
      lengths |= <i32>load<u8>(keys + hash(digest, load<u64>(filter, FILTER_KEY_MASKS + 16), mixer, shift)) & 4;
      lengths |= <i32>load<u8>(keys + hash(digest, load<u64>(filter, FILTER_KEY_MASKS + 24), mixer, shift)) & 8;
    }
    store<i32>(candidate, (position << 4) | lengths);
    candidate += (<i32>(lengths !== 0)) << 2;
  }
  return candidate;
}

/** Lists the candidates among `size` positions at CANDIDATES, in order, and returns the list's end. */
export function listCandidates(filter: usize, text: usize, size: i32): usize {
  const marks = base + MARKS;
  const list = base + CANDIDATES;
  if (entryAt(filter, FILTER_STRIDE)) markByGrams(filter, text, size, marks);
  else for (let offset = 0; offset <= size >> 3; offset += 16) v128.store(marks + offset, i8x16.splat(0));
  if (entryAt(filter, FILTER_HAS_FINGERPRINT)) markByFingerprint(filter, text, size, marks);
  const listEnd = listMarks(marks, size, list);
  markedCount = <i32>(listEnd - list) >> 2;
  return keepThoseWithKeys(filter, text, list, listEnd);
}
