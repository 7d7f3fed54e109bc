// The search for one needle. It alternates between the fast filter and KMP, which keeps the time linear.

import { begin, call, finish } from '../call';
import { base } from '../env';
import { FOLDED, HITS, IS_LAST, KMP_STRETCH_BYTES } from '../layout';
import { fold } from '../text/fold';
import { filter } from './filter';
import { kmp } from './kmp';
import { Needle } from './needle';
import { guessProbes } from './probes';

const LONGEST_LETTER_BYTES = 4;

/** Fills in the header of a needle whose bytes are in place. */
export function initNeedle(
  needle: Needle,
  length: i32,
  table: usize,
  caseBits: usize,
  foldTrie: usize,
  foldStep: i32,
): void {
  needle.length = length;
  needle.table = table;
  needle.hasTable = false;
  needle.caseBits = caseBits;
  needle.foldTrie = foldTrie;
  needle.foldStep = foldStep;
  guessProbes(needle);
}

function runKmp(needle: Needle, from: i32, to: i32): i32 {
  if (!needle.foldTrie) return kmp(needle, call.text, from, to);
  return kmp(needle, base + FOLDED, from, fold(needle.foldTrie, max(needle.foldStep, 1), from, to));
}

/** Scans one window. Stores the end of each hit, and returns their number. */
export function scanNeedle(
  needle: Needle,
  text: usize,
  size: i32,
  state: i32,
  flags: i32,
  align: i32,
  anchor: i32,
  maxHits: i32,
): i32 {
  begin(text, state, flags, align, anchor, maxHits);
  const length = needle.length;
  const stop = size - length + 1;
  // `stretch` is how far KMP runs next. A partial match from the last window completes or fails within one needle length.
  let stretch = state ? length + LONGEST_LETTER_BYTES : 0;
  let position = 0;

  while (true) {
    if (stretch) {
      const to = min(size, position + stretch);
      position = runKmp(needle, position, to);
      if (to === size || call.found === maxHits) break;
      if (position - call.state >= stop) {
        stretch = size;
        continue;
      }
      position -= call.state;
      call.state = 0;
    }
    position = filter(needle, position, stop);
    if (call.found === maxHits) break;
    if (position >= stop && flags & IS_LAST) return finish(size);
    // Either the filter's budget ran out, or the rest is too short for a match and KMP only works out the final state.
    stretch = length * 4 + KMP_STRETCH_BYTES;
  }
  return finish(position);
}

/** The start of the first match in a whole text, or -1. It spares a small search the reading back of results. */
export function findFirst(needle: Needle, text: usize, size: i32): i32 {
  return scanNeedle(needle, text, size, 0, IS_LAST, 1, 0, 1) ? load<i32>(base, HITS) - needle.length : -1;
}
