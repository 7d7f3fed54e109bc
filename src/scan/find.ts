// The searches of a whole text: first, last, count, all, and one at a time.

import { WINDOW_BYTES } from '../../assembly/layout';
import { overLimit } from '../common/errors';
import { joinMatches, type MatchArrays, type SetMatch, startsOf, toObjects } from '../common/matches';
import { between, type CheckedSearchOptions, judgesWords } from '../common/options';
import type { Sequence } from '../common/text';
import { emptyNeedleMatches } from './empty-needle';
import type { CompiledPattern } from './pattern';
import type { Scan } from './scan';

const MAX_RESULTS = 2 ** 28;
/** A `findAll` that has come this far counts the rest first, so that it can refuse before it has filled gigabytes. */
const MANY_RESULTS = 2 ** 22;
/** The first block of a backward search is short, since the match may be near. */
const FIRST_BLOCK = 256;

function scanWhole(pattern: CompiledPattern, text: Sequence, options: CheckedSearchOptions, isLazy = false): Scan {
  return pattern.createScan(options, { isLazy }).feed(text, true);
}

function withLimit(
  { start, end, overlapping, align, limit }: CheckedSearchOptions,
  most: number,
): CheckedSearchOptions {
  return { start, end, overlapping, align, limit: Math.min(limit, most) };
}

/** The start of the first match, or -1. */
export function findFirst(pattern: CompiledPattern, text: Sequence, options: CheckedSearchOptions): number {
  const empty = emptyNeedleMatches(pattern, text, options);
  if (empty) return empty.first();
  const first = withLimit(options, 1);
  const found = pattern.searchMessage(text, first);
  if (found) return found.length > 0 ? found.startAt(0) : -1;
  return scanWhole(pattern, text, first).borrowBatch()?.startAt(0) ?? -1;
}

/** As `findFirst` with the default options, for a needle. A near match is found without the cost of setting up a scan. */
export function findFirstFrom(pattern: CompiledPattern, text: Sequence, from: number): number {
  const near = judgesWords(pattern.options) ? undefined : pattern.needlePlan(typeof text === 'string')?.near;
  if (!near) return findFirst(pattern, text, between(from, text.length));
  const index = typeof text === 'string' ? near.firstInString(text, from) : near.firstInBytes(text, from);
  return index ?? findFirst(pattern, text, between(near.resumeAt, text.length));
}

/**
 * The start of a needle's last occurrence, or -1. It takes growing blocks from the end, and scans each forwards.
 * Neighbouring blocks overlap by less than the needle's length and none is shorter than that, so no byte is read more
 * than twice.
 */
export function findLast(
  pattern: CompiledPattern,
  text: Sequence,
  options: CheckedSearchOptions,
  lastStart: number = options.end,
): number {
  const { start, end, align, limit } = options;
  if (limit === 0) return -1;
  const empty = emptyNeedleMatches(pattern, text, { start, end, overlapping: true, align, limit: Infinity });
  if (empty) return empty.last();
  const plan = pattern.needlePlan(typeof text === 'string');
  if (!plan) return findLastOfAnyLength(pattern, text, options, lastStart);

  const length = plan.longest;
  const setup = { strategy: plan.createStrategy() };
  const largestBlock = Math.max(WINDOW_BYTES - length, length * 8);
  let block = Math.max(FIRST_BLOCK, length);
  let last = -1;
  for (let stop = end - length + 1; stop > start && last < 0; block = Math.min(block * 4, largestBlock)) {
    const from = Math.max(start, stop - block);
    const range = { start: from, end: stop + length - 1, overlapping: true, align, limit: Infinity };
    const scan = pattern.createScan(range, setup).feed(text, true);
    for (let batch = scan.borrowBatch(); batch; batch = scan.borrowBatch()) last = batch.startAt(batch.length - 1);
    stop = from;
  }
  return last;
}

/** The same where nothing bounds a match's length. Each scan may read on to `end`, but stops once it has no start left. */
function findLastOfAnyLength(
  pattern: CompiledPattern,
  text: Sequence,
  options: CheckedSearchOptions,
  latest: number,
): number {
  let last = -1;
  for (let block = FIRST_BLOCK, lastStart = latest; lastStart >= options.start && last < 0; block *= 4) {
    const start = Math.max(options.start, lastStart - block);
    const range = { start, end: options.end, overlapping: true, align: 1, limit: Infinity };
    for (const batch of pattern.createScan(range, { lastStart, isLazy: true }).feed(text, true).batches()) {
      for (let index = 0; index < batch.length && batch.startAt(index) <= lastStart; index++)
        last = batch.startAt(index);
    }
    lastStart = start - 1;
  }
  return last;
}

export function countMatches(pattern: CompiledPattern, text: Sequence, options: CheckedSearchOptions): number {
  return (
    emptyNeedleMatches(pattern, text, options)?.count() ??
    pattern.searchMessage(text, options)?.length ??
    scanWhole(pattern, text, options).count()
  );
}

/** One count for each needle. */
export function countEachNeedle(pattern: CompiledPattern, text: Sequence, options: CheckedSearchOptions): Float64Array {
  if (pattern.needles.length === 1) return Float64Array.of(countMatches(pattern, text, options));
  const found = pattern.searchMessage(text, options);
  const counts = new Float64Array(pattern.needles.length);
  for (const batch of found ? [found] : scanWhole(pattern, text, options).batches()) {
    for (let index = 0; index < batch.length; index++) counts[batch.needleAt(index)]++;
  }
  return counts;
}

function assertFewEnough(count: number): void {
  if (count > MAX_RESULTS) {
    throw overLimit('findAll gives 2^28 results at most; use matches() to go through more, or set limit');
  }
}

export function findAllMatches(pattern: CompiledPattern, text: Sequence, options: CheckedSearchOptions): MatchArrays {
  const empty = emptyNeedleMatches(pattern, text, options);
  if (empty) {
    const count = empty.count();
    assertFewEnough(count);
    const starts = empty.starts();
    return new Float64Array(count).map(() => starts.next().value);
  }
  const found = pattern.searchMessage(text, options);
  if (found) return found.toArrays(pattern.isSet);
  const mostPerOffset = options.overlapping ? pattern.needles.length : 1;
  const mayOverflow = Math.min((options.end - options.start) * mostPerOffset, options.limit) > MAX_RESULTS;
  const scan = scanWhole(pattern, text, options);
  const matches = scan.collect(mayOverflow ? MANY_RESULTS : Infinity);
  if (!mayOverflow || startsOf(matches).length < MANY_RESULTS) return matches;
  assertFewEnough(countMatches(pattern, text, withLimit(options, MAX_RESULTS + 1)));
  return joinMatches([matches, scan.collect()]);
}

/** Finds matches as they are asked for: offsets for a needle, and SetMatch objects for a set. */
export function eachMatch(
  pattern: CompiledPattern,
  text: Sequence,
  options: CheckedSearchOptions,
): IterableIterator<number | SetMatch> {
  const empty = emptyNeedleMatches(pattern, text, options);
  if (empty) return empty.starts();
  const found = pattern.isSet && pattern.searchMessage(text, options);
  return found ? toObjects(found).values() : eachMatchOf(scanWhole(pattern, text, options, true), pattern.isSet);
}

function* eachMatchOf(scan: Scan, isSet: boolean): IterableIterator<number | SetMatch> {
  for (const batch of scan.batches()) {
    for (let index = 0; index < batch.length; index++) {
      const start = batch.startAt(index);
      yield isSet ? { needle: batch.needleAt(index), start, end: batch.endAt(index) } : start;
    }
  }
}
