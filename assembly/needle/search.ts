// The search for one needle. It alternates between the fast prefilter and KMP, which keeps the time linear.

import { assertInText, declareText } from '../bounds';
import { begin, call, finish } from '../call';
import { base } from '../env';
import { HITS, IS_LAST, KMP_STRETCH_BYTES, RECASED } from '../layout';
import { recase } from '../text/case';
import { searchCandidates } from './candidates';
import { kmp } from './kmp';
import { Needle } from './needle';
import { guessProbes } from './probes';
import { sampleWindow } from './sampling';

/** Most partial matches fail at once. It must be longer than a letter, which is recased whole. */
const FIRST_STRETCH_BYTES = 16;
/** On more text than this, the prefilter's wider rounds and better probes repay the cost of starting it. */
const MAX_NEAR_BYTES = 1024;

/** Fills in the header of a needle whose bytes are in place. */
export function initNeedle(
  needle: Needle,
  length: i32,
  table: usize,
  grams: usize,
  caseBits: usize,
  caseTrie: usize,
  caseStep: i32,
): void {
  needle.length = length;
  needle.table = table;
  needle.hasTable = false;
  needle.grams = grams;
  needle.hasGrams = false;
  needle.caseBits = caseBits;
  needle.caseTrie = caseTrie;
  needle.caseStep = caseStep;
  guessProbes(needle);
}

function runKmp(needle: Needle, from: i32, to: i32): i32 {
  if (!needle.caseTrie) return kmp(needle, call.text, from, to);
  return kmp(needle, base + RECASED, from, recase(needle.caseTrie, max(needle.caseStep, 1), from, to));
}

/** Scans one window. Stores the end of each hit, and returns their number. */
export function scanNeedle(
  needle: Needle,
  text: usize,
  size: i32,
  state: i32,
  flags: i32,
  align: i32,
  alignedAt: i32,
  maxHits: i32,
): i32 {
  begin(text, size, state, flags, align, alignedAt, maxHits);
  const length = needle.length;
  const stop = size - length + 1;
  // `stretch` is how far KMP runs next. It runs until any partial match from the last window has completed or failed.
  let stretch = state ? FIRST_STRETCH_BYTES : 0;
  let position = 0;
  sampleWindow(needle, text, size);

  while (true) {
    if (stretch) {
      const to = min(size, position + stretch);
      position = runKmp(needle, position, to);
      if (to === size || call.found === maxHits) break;
      if (call.state > position) {
        stretch *= 2;
        continue;
      }
      if (position - call.state >= stop) {
        stretch = size;
        continue;
      }
      position -= call.state;
      call.state = 0;
    }
    position = searchCandidates(needle, position, stop);
    if (call.found === maxHits) break;
    if (position >= stop && flags & IS_LAST) return finish(size);
    // Either the prefilter's budget ran out, or the rest is too short for a match and KMP only works out the final state.
    stretch = length * 4 + KMP_STRETCH_BYTES;
  }
  return finish(position);
}

/** For a needle that fits in one vector, which is verified in one step. So it needs no budget, and has nothing to set up. */
function findNear(needle: Needle, text: usize, size: i32): i32 {
  declareText(text, size);
  const stop = size - needle.length + 1;
  const firstText = text + needle.probe(0);
  const secondText = text + needle.probe(1);
  const first = v128.load8_splat(needle.bytes + needle.probe(0));
  const second = v128.load8_splat(needle.bytes + needle.probe(1));
  for (let position = 0; position < stop; position += 16) {
    assertInText(firstText + position, 16);
    assertInText(secondText + position, 16);
    const passed = v128.and(
      i8x16.eq(v128.load(firstText + position), first),
      i8x16.eq(v128.load(secondText + position), second),
    );
    for (let bits = i8x16.bitmask(passed); bits; bits &= bits - 1) {
      const start = position + ctz(bits);
      assertInText(text + start, 16);
      const equal = i8x16.bitmask(i8x16.eq(v128.load(text + start), v128.load(needle.bytes)));
      if (ctz(~equal) >= needle.length) return start < stop ? start : -1;
    }
  }
  return -1;
}

/** The start of the first match in a whole text, or -1. It spares a small search the reading back of results. */
export function findFirst(needle: Needle, text: usize, size: i32): i32 {
  if (size <= MAX_NEAR_BYTES && needle.length <= 16 && !needle.caseBits) return findNear(needle, text, size);
  return scanNeedle(needle, text, size, 0, IS_LAST, 1, 0, 1) ? load<i32>(base, HITS) - needle.length : -1;
}
