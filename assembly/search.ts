import { filter } from './filter';
import { fold } from './fold';
import { kmp } from './kmp';
import { FOLDED, HITS, KMP_STRETCH_BYTES, LAST } from './layout';
import { Needle } from './needle';
import { guessProbes } from './probes';
import { begin, finish, scan } from './scan';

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
  if (!needle.foldTrie) return kmp(needle, scan.text, from, to);
  return kmp(needle, FOLDED, from, fold(needle.foldTrie, max(needle.foldStep, 1), from, to));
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
  room: i32,
): i32 {
  begin(text, state, flags, align, anchor, room);
  const length = needle.length;
  const stop = size - length + 1;
  // A match carried in from the last window is settled within one needle length.
  let stretch = state ? length + LONGEST_LETTER_BYTES : 0;
  let position = 0;

  while (true) {
    if (stretch) {
      const to = min(size, position + stretch);
      position = runKmp(needle, position, to);
      if (to === size || scan.found === room) break;
      if (position - scan.state >= stop) {
        stretch = size;
        continue;
      }
      position -= scan.state;
      scan.state = 0;
    }
    position = filter(needle, position, stop);
    if (scan.found === room) break;
    if (position >= stop && flags & LAST) return finish(size);
    // Either the budget ran out, or what is left is too short for a match and only its state is wanted.
    stretch = length * 4 + KMP_STRETCH_BYTES;
  }
  return finish(position);
}

/** The start of the first match in a text that stands alone, or -1: the whole of a small call in one crossing. */
export function findFirst(needle: Needle, text: usize, size: i32): i32 {
  return scanNeedle(needle, text, size, 0, LAST, 1, 0, 1) ? load<i32>(HITS) - needle.length : -1;
}
