// The search with a set's filter. It carries no state from one window to the next: it reports what a window settles, and
// the next window begins far enough back. It skips most of the text, but could take quadratic time, so its work is charged
// to a budget. When that runs out it stops, and the wrapper turns to the automaton.

import { assertInHits } from '../../bounds';
import { begin, call, finish, isAligned, isOverlapping } from '../../call';
import { base } from '../../env';
import { HITS, IS_LAST, NARROWED, OUT_CREDIT, OUT_REPORTED, RECASED, UTF16LE, WINDOW } from '../../layout';
import { recaseWindow } from '../../text/case';
import { commonPrefix } from '../../text/compare';
import { narrow } from '../../text/narrow';
import { isInsideWord, markWords, readWordsIn } from '../../text/words';
import { FILTER_HEADER_BYTES, MAX_MESSAGE_UNITS } from '../layout';
import { BLOCK_BYTES, CANDIDATES, listCandidates, markedCount } from './candidates';
import {
  addOccurrence,
  clearOccurrences,
  lengthOf,
  MAX_OCCURRENCES,
  needleOf,
  occurrenceAt,
  occurrenceCount,
  positionOf,
  sortOccurrences,
} from './occurrences';
import { CANDIDATE_TIME, KEY_TIME } from './plan';
import { BY_WORDS, Filter, keyHashOf } from './tables';

/** For each candidate, the link to its first needle. The hits' place is free until the window has been searched. */
const HEADS = HITS;

// Times, in nanoseconds.
const ENTRY_TIME: f32 = 4;
const COMPARED_BYTE_TIME: f32 = 0.0625;
const OCCURRENCE_TIME: f32 = 2;
/** The budget for a message. It is generous, since the alternative is to set up a scan. */
const MESSAGE_TIME: f32 = 4000;
const MESSAGE_TIME_PER_BYTE: f32 = 40;

/** The budget, in nanoseconds. */
let credit: f32 = 0;
/** 1 if the text is a narrowed string whose words are read in the UTF-16 that it was narrowed from. */
let wordShift = 0;
/** Positions here count from the text's first whole unit, which in UTF-16 may be its second byte. */
let origin = 0;

/** Compares the needles of each candidate's chain. Returns false if it had to stop, for lack of credit or of room. */
function verify(filter: Filter, tier: i32, text: usize, size: i32, candidatesEnd: usize): bool {
  const count = <i32>(candidatesEnd - base - CANDIDATES) >> 2;
  const overlapping = isOverlapping();
  // The heads are fetched by a loop of their own, in which their cache misses overlap.
  for (let index = 0; index < count; index++) {
    const candidate = load<i32>(base + (index << 2), CANDIDATES);
    store<i32>(
      base + (index << 2),
      load<i32>(filter.headOf(keyHashOf(filter, text + (candidate >> 8), candidate & 0xff))),
      HEADS,
    );
  }
  let left = credit - <f32>count * (CANDIDATE_TIME - ENTRY_TIME) - <f32>markedCount * KEY_TIME;
  for (let index = 0; index < count && left >= 0; index++) {
    const countBefore = occurrenceCount;
    const position = load<i32>(base + (index << 2), CANDIDATES) >> 8;
    for (let link = load<i32>(base + (index << 2), HEADS); link && left >= 0; link = filter.entry(link - 1).next) {
      const entry = filter.entry(link - 1);
      const start = position - entry.anchor;
      const length = <i32>entry.length;
      left -= ENTRY_TIME;
      if (<i32>entry.tier !== tier || start < 0 || start + length > size) continue;
      const agreed = commonPrefix(text + start, filter.at(entry.bytesAt), length);
      left -= <f32>agreed * COMPARED_BYTE_TIME;
      if (agreed < length || !isAligned(origin + start)) continue;
      if (filter.isWholeWord && (isInsideWord((start + length) << wordShift) || isInsideWord(start << wordShift)))
        continue;
      for (let same = link; same && left >= 0; same = overlapping ? filter.entry(same - 1).duplicate : 0) {
        credit = left;
        if (occurrenceCount === MAX_OCCURRENCES) return false;
        addOccurrence(origin + start + (overlapping ? length : 0), length, same - 1);
        // Those of one candidate may each have to be sorted past all the others.
        left -= OCCURRENCE_TIME + <f32>(occurrenceCount - countBefore);
      }
    }
  }
  credit = left;
  return left >= 0;
}

/** Gathers and sorts the occurrences in a text. Returns the position before which every key has been looked for. */
function findOccurrences(filter: Filter, text: usize, size: i32, creditPerByte: f32): i32 {
  clearOccurrences();
  let searched = 0;
  for (let isWhole = true; isWhole && searched < size && occurrenceCount < MAX_OCCURRENCES - BLOCK_BYTES; ) {
    const end = min(size, searched + BLOCK_BYTES);
    credit += <f32>(end - searched) * (creditPerByte - filter.cost);
    for (let tier = 0; isWhole && tier < filter.tierCount; tier++) {
      isWhole = verify(filter, tier, text, size, listCandidates(filter, filter.tier(tier), text, searched, end));
    }
    if (isWhole) searched = end;
  }
  credit -= <f32>sortOccurrences();
  return searched;
}

function report(end: i32, needle: i32): void {
  const hit = base + HITS + (call.found++ << 3);
  assertInHits(hit, 8);
  store<i32>(hit, end);
  store<i32>(hit, needle, 4);
}

/** Reports the leftmost-longest matches that start in [from, stop). Returns a position that no match reaches across. */
function reportLeftmost(from: i32, stop: i32): i32 {
  let free = from;
  for (let index = 0; index < occurrenceCount && positionOf(occurrenceAt(index)) < stop; index++) {
    const occurrence = occurrenceAt(index);
    if (positionOf(occurrence) < free) continue;
    free = positionOf(occurrence) + lengthOf(occurrence);
    report(free, needleOf(occurrence));
  }
  return max(free, stop);
}

/** Reports every occurrence that starts at `from` or later, and ends in (after, stop]. */
function reportAll(from: i32, after: i32, stop: i32): void {
  for (let index = 0; index < occurrenceCount && positionOf(occurrenceAt(index)) <= stop; index++) {
    const occurrence = occurrenceAt(index);
    const end = positionOf(occurrence);
    if (end > after && end - lengthOf(occurrence) >= from) report(end, needleOf(occurrence));
  }
}

/** Recases the text and marks its words, as far as the filter needs that. Returns its size, less a letter that has been cut. */
function prepare(filter: Filter, size: i32, encoding: i32): i32 {
  origin = call.alignedAt & (filter.unitBytes - 1);
  wordShift = 0;
  readWordsIn(call.text + origin, size - origin, encoding);
  if (filter.tierCount && filter.tier(0).kind === BY_WORDS) markWords();
  return filter.caseMode ? recaseWindow(filter.caseMode, filter.at(FILTER_HEADER_BYTES), size) : size;
}

function preparedText(filter: Filter): usize {
  return (filter.caseMode ? base + RECASED : call.text) + origin;
}

/**
 * Scans one window. Stores a pair (end, needle) for each match, and returns their number; with `overlapping`, for all that
 * end after `reported`. OUT_CREDIT says what is left of `budget`, to which each byte dealt with adds `creditPerByte`.
 */
export function scanFilter(
  filter: Filter,
  source: usize,
  sourceSize: i32,
  encoding: i32,
  flags: i32,
  align: i32,
  alignedAt: i32,
  reported: i32,
  budget: f32,
  creditPerByte: f32,
): i32 {
  begin(source, sourceSize, 0, flags, align, alignedAt, MAX_OCCURRENCES);
  credit = budget;
  const size = prepare(filter, sourceSize, encoding);
  const searched = min(size, origin + findOccurrences(filter, preparedText(filter), size - origin, creditPerByte));
  const isComplete = searched === size && (flags & IS_LAST) !== 0;
  // The window of a string cannot begin inside a unit.
  const wholeUnits = -filter.unitBytes;
  let consumed: i32;
  if (isOverlapping()) {
    reportAll(0, reported, searched);
    consumed = isComplete ? size : max(0, searched - filter.longest + 1) & wholeUnits;
    store<i32>(base, max(searched, reported) - consumed, OUT_REPORTED);
  } else {
    const allKeysSeen = searched === size ? size : searched - filter.maxAnchor;
    const allEndsSeen = flags & IS_LAST ? size : size - filter.longest + 1;
    consumed = reportLeftmost(0, isComplete ? size : max(0, min(allKeysSeen, allEndsSeen)) & wholeUnits);
  }
  // Bytes that must be searched again earn nothing, and a stop without any progress counts as running out.
  credit -= <f32>max(0, searched - consumed) * creditPerByte;
  if (searched < size && consumed === 0) credit = min<f32>(credit, -1);
  store<i32>(base, <i32>floor(credit), OUT_CREDIT);
  return finish(consumed);
}

/**
 * Searches [from, to) of a whole short text that lies at `source`, and stores its matches as `scanFilter` does.
 * Returns their number, or -1 if the budget ran out. For NARROWED, the text is given as UTF-16 and narrowed here.
 */
export function filterMessage(
  filter: Filter,
  source: usize,
  size: i32,
  encoding: i32,
  flags: i32,
  align: i32,
  from: i32,
  to: i32,
): i32 {
  const text = encoding === NARROWED ? base + WINDOW + MAX_MESSAGE_UNITS * 4 : source;
  if (encoding === NARROWED) narrow(source, size, text);
  begin(text, size, 0, flags, align, 0, MAX_OCCURRENCES);
  const end = min(to, prepare(filter, size, encoding));
  if (encoding === NARROWED) {
    wordShift = 1;
    readWordsIn(source, size << 1, UTF16LE);
  }
  credit = MESSAGE_TIME;
  if (findOccurrences(filter, preparedText(filter), end, MESSAGE_TIME_PER_BYTE) < end) return -1;
  if (isOverlapping()) reportAll(from, 0, end);
  else reportLeftmost(from, end);
  return call.found;
}
