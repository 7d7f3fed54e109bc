import { type Text, WINDOW_BYTES } from '../engine/types';
import type { CompiledNeedle, NeedlePlan } from './compiled-needle';
import { type Query, queryOf } from './options';
import { assertFewEnough, joinOffsets, MANY_RESULTS, MAX_RESULTS } from './results';
import { byteAlignOf, type Plan, Scan } from './scan';
import { toText } from './text';
import type { SearchOptions } from './types';

/** The first block of a backward search: the match may be near. */
const FIRST_BLOCK = 256;

/** Where an empty needle matches: `count` offsets, `stride` apart. */
function emptyMatches(
  plan: NeedlePlan,
  { start, end, align, limit }: Query,
): { first: number; stride: number; count: number } {
  const stride = byteAlignOf(plan, align) / (1 << plan.shift);
  const first = Math.ceil(start / stride) * stride;
  return { first, stride, count: Math.min(limit, Math.max(0, Math.floor((end - first) / stride) + 1)) };
}

export function scanOf(plan: Plan, text: Text, query: Query, isLazy = false): Scan {
  return new Scan(plan, query, isLazy).feed(text, query.start, query.end, 0, true);
}

export function startsOf(scan: Scan, found: number, length: number): Float64Array {
  const starts = new Float64Array(found);
  for (let slot = 0; slot < found; slot++) starts[slot] = scan.offsetAt(slot) - length;
  return starts;
}

export function countRest(scan: Scan): number {
  let count = 0;
  for (let found = 0; found >= 0; found = scan.step(true)) count += found;
  return count;
}

export function findFirst(plan: NeedlePlan, text: Text, query: Query): number {
  if (plan.length === 0) {
    const { first, count } = emptyMatches(plan, query);
    return count ? first : -1;
  }
  const { start, end, align, limit } = query;
  const scan = scanOf(plan, text, { start, end, overlapping: false, align, limit: Math.min(limit, 1) });
  let found = 0;
  while (found === 0) found = scan.step();
  return found > 0 ? scan.offsetAt(0) - plan.length : -1;
}

/**
 * Takes growing blocks from the end, and scans each forwards for its last match. Neighbouring blocks overlap by less
 * than the needle's length and none is shorter than that, so no byte is read more than twice.
 */
export function findLast(plan: NeedlePlan, text: Text, query: Query): number {
  const { length } = plan;
  const { start, end, align, limit } = query;
  if (limit === 0) return -1;
  if (length === 0) {
    const { first, stride, count } = emptyMatches(plan, { ...query, limit: Infinity });
    return count ? first + (count - 1) * stride : -1;
  }
  const scan = new Scan(plan, { overlapping: true, align, limit: Infinity });
  const largestBlock = Math.max(WINDOW_BYTES - length, length * 8);
  let block = Math.max(FIRST_BLOCK, length);
  let last = -1;
  for (let stop = end - length + 1; stop > start && last < 0; block = Math.min(block * 4, largestBlock)) {
    const from = Math.max(start, stop - block);
    scan.state = 0;
    scan.feed(text, from, stop + length - 1, 0, true);
    for (let found = 0; found >= 0; found = scan.step()) if (found) last = scan.offsetAt(found - 1) - length;
    stop = from;
  }
  return last;
}

export function countMatches(plan: NeedlePlan, text: Text, query: Query): number {
  return plan.length ? countRest(scanOf(plan, text, query)) : emptyMatches(plan, query).count;
}

export function findAllMatches(plan: NeedlePlan, text: Text, query: Query): Float64Array {
  if (plan.length === 0) {
    const { first, stride, count } = emptyMatches(plan, query);
    assertFewEnough(count);
    return new Float64Array(count).map((_, index) => first + index * stride);
  }
  const scan = scanOf(plan, text, query);
  const batches: Float64Array[] = [];
  let mayOverflow = Math.min(query.end - query.start, query.limit) > MAX_RESULTS;
  let total = 0;
  for (let found = 0; found >= 0; found = scan.step()) {
    if (found) batches.push(startsOf(scan, found, plan.length));
    total += found;
    if (mayOverflow && total > MANY_RESULTS) {
      assertFewEnough(countMatches(plan, text, { ...query, limit: Math.min(query.limit, MAX_RESULTS + 1) }));
      mayOverflow = false;
    }
  }
  return joinOffsets(batches);
}

export function* eachMatch(plan: NeedlePlan, text: Text, query: Query): IterableIterator<number> {
  if (plan.length === 0) {
    const { first, stride, count } = emptyMatches(plan, query);
    for (let index = 0; index < count; index++) yield first + index * stride;
    return;
  }
  const scan = scanOf(plan, text, query, true);
  for (let found = 0; found >= 0; found = scan.step()) if (found) yield* startsOf(scan, found, plan.length);
}

/** Checks a public call's arguments, and runs one of the searches above on them. */
export function runSearch<Result>(
  search: (plan: NeedlePlan, text: Text, query: Query) => Result,
  needle: CompiledNeedle,
  haystack: unknown,
  options: SearchOptions | undefined,
): Result {
  const text = toText(haystack, 'haystack');
  return search(needle.planFor(text), text, queryOf(options, text.length, needle.settings));
}
