// The search with a set's automaton. It takes constant time for each byte on average, whatever the text and the needles.
import { assertInText } from '../../bounds';
import { begin, call, finish, storeHit } from '../../call';
import { base, followLink } from '../../env';
import { RECASED } from '../../layout';
import { recaseWindow } from '../../text/case';
import { AUTOMATON_OUTPUTS, HAS_OUTPUT, ROOT_LINK } from '../layout';
import { walkInLanes } from './lanes';
import { entryFor, lookUp } from './step';

/** Walks text[from, to) from `call.state`. Returns where it stopped: `to`, or the end of the last hit that `maxHits` allows. */
function walk(table: usize, text: usize, from: i32, to: i32): i32 {
  assertInText(text + from, to - from);
  const align = call.align;
  // The inner loop is left at the root only to skip to an aligned start. That branch is hard to predict.
  const lastStop = align > 1 ? ROOT_LINK : 0;
  let link = call.state;
  let position = from;
  while (position < to && call.found < call.maxHits) {
    if (link <= lastStop) {
      const gap = (call.alignedAt - position) % align;
      position = min(to, position + (gap < 0 ? gap + align : gap));
      if (position === to) break;
    }
    let previous: i32;
    do {
      previous = link;
      link = lookUp(table, link, load<u8>(text + position++));
    } while (!(link & HAS_OUTPUT) && link > lastStop && position < to);
    if (!link) link = followLink(previous, load<u8>(text + position - 1));
    if (link & HAS_OUTPUT && position > call.reported) {
      storeHit(call.found * 2, position);
      storeHit(call.found * 2 + 1, entryFor(load<usize>(table, AUTOMATON_OUTPUTS), link));
      call.found++;
    }
  }
  call.state = link;
  return position;
}

/** Scans one window. Stores a pair (end, needle) for each hit that ends after `reported`, and returns their number. */
export function scanAutomaton(
  table: usize,
  source: usize,
  sourceSize: i32,
  link: i32,
  flags: i32,
  align: i32,
  alignedAt: i32,
  maxHits: i32,
  reported: i32,
  caseMode: i32,
  caseTrie: usize,
): i32 {
  begin(source, sourceSize, link, flags, align, alignedAt, maxHits);
  call.reported = reported;
  const text = caseMode ? base + RECASED : source;
  const size = caseMode ? recaseWindow(caseMode, caseTrie, sourceSize) : sourceSize;
  let position = walk(table, text, 0, min(reported, size));
  if (align === 1) position = walkInLanes(table, text, position, size);
  return finish(walk(table, text, position, size));
}
