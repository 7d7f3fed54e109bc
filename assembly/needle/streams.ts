// Text in main memory arrives no faster than its cache misses are served, and reading it front to back may keep only a
// few of those in flight. So the prefilter can cut a block into streams, and let its rounds take turns among them.

import { assertInScratch, assertInSorted } from '../bounds';
import { isInStreams } from '../call';
import { base } from '../env';
import { BLOCK_BYTES, LIST_ENDS, SCRATCH, SORTED, STREAMS } from '../layout';

export const ROUND_BYTES = 64;
/** An entry at SCRATCH stands for one round: 64 bits, one for each position that is a candidate, then its first position. */
export const ENTRY_BYTES = 16;
export const MIN_STREAMED_BYTES = 8192;
const LIST_BYTES = (BLOCK_BYTES / STREAMS / ROUND_BYTES) * ENTRY_BYTES;

export function isStreamed(blockSize: i32): bool {
  return isInStreams() && blockSize >= MIN_STREAMED_BYTES && popcnt(blockSize) === 1;
}

/** Puts the entries of a streamed block in order: deals them out to a list for each stream, and joins those up. */
export function sortEntries(entriesEnd: usize, blockStart: i32, blockSize: i32): void {
  const lists = base + SORTED;
  const streamShift = ctz(blockSize / STREAMS);
  for (let stream = 0; stream < STREAMS; stream++)
    store<usize>(base + (stream << 2), lists + stream * LIST_BYTES, LIST_ENDS);
  for (let entry = base + SCRATCH; entry < entriesEnd; entry += ENTRY_BYTES) {
    const slot = base + (((load<i32>(entry, 8) - blockStart) >> streamShift) << 2);
    const listEnd = load<usize>(slot, LIST_ENDS);
    assertInSorted(listEnd, ENTRY_BYTES);
    v128.store(listEnd, v128.load(entry));
    store<usize>(slot, listEnd + ENTRY_BYTES, LIST_ENDS);
  }
  let target = base + SCRATCH;
  for (let stream = 0; stream < STREAMS; stream++) {
    const listEnd = load<usize>(base + (stream << 2), LIST_ENDS);
    for (let entry = lists + stream * LIST_BYTES; entry < listEnd; entry += ENTRY_BYTES, target += ENTRY_BYTES) {
      assertInScratch(target, ENTRY_BYTES);
      v128.store(target, v128.load(entry));
    }
  }
}
