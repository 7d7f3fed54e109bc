// The search for a set of needles. It alternates between the fast filter and the automaton, which keeps the time linear.

import { begin, call, finish } from '../call';
import { base } from '../env';
import { FOLDED, IS_LAST } from '../layout';
import { entryAt, tableOf } from '../table';
import { fold } from '../text/fold';
import { foldUtf8 } from '../text/fold-utf8';
import { runAutomaton } from './automaton';
import { runFilter } from './filter';
import { LANES_BYTES } from './lanes';
import { FILTER_LONGEST, FILTER_PARTIALS_AT, SET_FILTER_AT, SET_FOLD_AT, SET_FOLD_STEP } from './layout';

/** How long the automaton runs once the filter has stopped paying, beyond four lengths of the longest needle. */
const AUTOMATON_STRETCH_LANES = 32;

/** Scans one window. Stores a pair (end, needle) for each hit, and returns their number. */
export function scanSet(
  set: usize,
  source: usize,
  sourceSize: i32,
  state: i32,
  flags: i32,
  align: i32,
  anchor: i32,
  maxHits: i32,
): i32 {
  begin(source, sourceSize, state, flags, align, anchor, maxHits);
  const foldStep = entryAt(set, SET_FOLD_STEP);
  const text = foldStep ? base + FOLDED : source;
  let size = sourceSize;
  if (foldStep === 1) size = foldUtf8(tableOf(set, SET_FOLD_AT), size);
  else if (foldStep) size = fold(tableOf(set, SET_FOLD_AT), foldStep, 0, size);
  if (!entryAt(set, SET_FILTER_AT)) return finish(runAutomaton(set, text, 0, size));

  const filter = tableOf(set, SET_FILTER_AT);
  const longest = entryAt(filter, FILTER_LONGEST);
  // A match that starts from here on may run into the next window, and only the automaton's state can carry it there.
  const stop = flags & IS_LAST ? size : size - longest + 1;
  const stretch = (AUTOMATON_STRETCH_LANES + (longest * 4) / LANES_BYTES) * LANES_BYTES;
  // A partial match from the last window completes or fails within one needle length.
  let position = state ? runAutomaton(set, text, 0, min(size, longest)) : 0;

  while (position < size && call.found < maxHits) {
    // The filter has no state, so it goes back to where the partial match starts.
    const from = position - entryAt(tableOf(filter, FILTER_PARTIALS_AT), call.state);
    if (from < stop) {
      const found = call.found;
      const reached = runFilter(filter, text, size, from, stop, position);
      if (reached >= position) {
        position = reached;
        call.state = 0;
      } else {
        call.found = found;
      }
    }
    position = runAutomaton(set, text, position, min(size, position + stretch));
  }
  return finish(position);
}
