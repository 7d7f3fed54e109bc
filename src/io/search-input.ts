// Searches a file or pipe, on the calling thread or on workers.

import { availableParallelism } from 'node:os';
import { sliceMatches } from '../common/matches';
import type { ChunkSource } from './input';
import { type Found, longestMatch, PartSearch, type Search } from './part';
import { WorkerPool } from './worker-pool';

export interface InputSearch extends Search {
  /** If undefined, the search starts on this thread and moves to workers only if they would pay. */
  readonly threads: number | undefined;
  readonly stop: AbortSignal;
}

/** Some more matches, and how far the search has come. */
export interface Progress extends Found {
  readonly reached: number;
  /** No match that is still to come starts before this offset. */
  readonly settled: number;
}

const PART_BYTES = 8 * 1024 * 1024;
/** Each worker takes about 12 MiB, and a search is to stay under 100 in all. */
const DEFAULT_WORKERS = 2;
/** Long enough for the core to have been optimised, so that its pace can be judged. */
const TRIAL_MS = 100;
/** Workers pay only if this thread is the bottleneck, not the reading; and only on work that outlasts starting them. */
const MIN_BUSY_SHARE = 0.8;
const MIN_REMAINING_MS = 500;

export function searchInput(input: ChunkSource, search: InputSearch): AsyncGenerator<Progress, void> {
  const { options, threads = 1 } = search;
  const end = Math.min(options.end, input.seekable?.size ?? 0);
  const workers = Math.min(threads, Math.ceil((end - options.start) / PART_BYTES));
  if (workers > 1) return searchOnWorkers(input, { ...search, options: { ...options, end } }, workers);
  return searchHere(input, search);
}

async function* searchPart(input: ChunkSource, part: PartSearch): AsyncGenerator<Progress, void> {
  if (part.isDone) return;
  for await (const chunk of input.chunks(part.range.from, part.range.to)) {
    yield { ...part.feed(chunk), reached: part.position, settled: part.settled };
    if (part.isDone) return;
  }
  const last = part.end();
  if (last.count > 0) yield { ...last, reached: part.position, settled: part.settled };
}

async function* searchHere(input: ChunkSource, search: InputSearch): AsyncGenerator<Progress, void> {
  const { options, pattern } = search;
  const part = new PartSearch(search, { from: options.start, to: options.end }, input.seekable ? undefined : 0);
  const mayHandOver =
    search.threads === undefined &&
    input.seekable &&
    options.limit === Infinity &&
    !pattern.isSet &&
    !pattern.options.wholeWord &&
    availableParallelism() > 1;
  const end = Math.min(options.end, input.seekable?.size ?? 0);
  const started = performance.now();
  let busy = 0;
  let handsOver = false;
  async function* timedChunks(from: number, to: number): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of input.chunks(from, to)) {
      const chunkStarted = performance.now();
      yield chunk;
      busy += performance.now() - chunkStarted;
    }
  }
  for await (const progress of searchPart(mayHandOver ? { chunks: timedChunks } : input, part)) {
    yield progress;
    if (busy < TRIAL_MS) continue;
    const remainingMs = (busy * (end - part.position)) / (part.position - options.start);
    handsOver = busy > (performance.now() - started) * MIN_BUSY_SHARE && remainingMs > MIN_REMAINING_MS;
    if (handsOver) break;
  }
  if (!handsOver) return;
  yield* searchInput(input, { ...search, options: { ...options, start: part.settled }, threads: DEFAULT_WORKERS });
}

/**
 * A worker searches its part as if no match ran into it from the part before. Where one did, and it covers the part's
 * first match, that assumption was wrong and the part is searched again on this thread.
 */
async function* searchOnWorkers(
  input: ChunkSource,
  search: InputSearch,
  threads: number,
): AsyncGenerator<Progress, void> {
  const { pattern, countOnly, stop } = search;
  const options = { ...search.options, limit: Infinity };
  const { needles, isSet } = pattern;
  const longest = longestMatch(search);
  const fd = input.seekable?.fd as number;
  const pool = new WorkerPool(
    threads,
    { fd, needles, isSet, compileOptions: pattern.options, options, countOnly },
    stop,
  );
  let matchesLeft = search.options.limit;
  let lastEnd = 0;
  const withinLimit = ({ count, matches }: Found, reached: number): Progress => {
    const kept = Math.min(count, matchesLeft);
    matchesLeft -= kept;
    return { count: kept, matches: matches && sliceMatches(matches, 0, kept), reached, settled: reached - longest };
  };
  try {
    for await (const { from, to, result } of pool.inOrder(
      options.start,
      options.end,
      Math.max(PART_BYTES, longest * 4),
    )) {
      if (matchesLeft <= 0) return;
      if (result && (options.overlapping || result.firstStart >= lastEnd)) {
        lastEnd = result.lastEnd;
        yield withinLimit(result, to);
        continue;
      }
      const part = new PartSearch(
        { ...search, options },
        { from: options.overlapping ? from : Math.max(from, lastEnd), to },
      );
      for await (const progress of searchPart(input, part)) yield withinLimit(progress, Math.min(progress.reached, to));
      lastEnd = part.lastEnd;
    }
  } finally {
    await pool.terminate();
  }
}
