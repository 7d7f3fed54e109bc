import { availableParallelism } from 'node:os';
import { type CompiledNeedle, NeedleStream, type Query } from '../search';
import type { Chunked } from './input';
import { type Found, SEGMENT_BYTES } from './segment';
import { WorkerPool } from './worker-pool';

export interface Job {
  readonly needle: CompiledNeedle;
  readonly query: Query;
  readonly countOnly: boolean;
  /** If undefined, the search starts on this thread and moves to workers only if they would pay. */
  readonly threads: number | undefined;
  readonly stop: AbortSignal;
}

/** Some more matches, and the offset that the search has reached. */
export interface Progress extends Found {
  readonly reached: number;
}

/** Each worker takes about 12 MiB, and a search is to stay under 100 in all. */
const DEFAULT_WORKERS = 2;
/** Long enough for the core to have been optimised, so that its pace can be judged. */
const TRIAL_MS = 100;
/** Workers pay only if this thread is the bottleneck, not the reading; and only on work that outlasts starting them. */
const MIN_BUSY_SHARE = 0.8;
const MIN_REMAINING_MS = 500;

export function scanInput(input: Chunked, job: Job): AsyncGenerator<Progress, void> {
  const { query, threads = 1 } = job;
  const end = Math.min(query.end, input.seekable?.size ?? 0);
  const workers = Math.min(threads, Math.ceil((end - query.start) / SEGMENT_BYTES));
  return workers > 1 ? scanOnWorkers(input, { ...job, query: { ...query, end } }, workers) : scanHere(input, job);
}

async function* scanHere(input: Chunked, job: Job): AsyncGenerator<Progress, void> {
  const { needle, query, countOnly } = job;
  const stream = new NeedleStream(needle.bytePlan(), query, query.start);
  const mayHandOver =
    job.threads === undefined && input.seekable && query.limit === Infinity && availableParallelism() > 1;
  const end = Math.min(query.end, input.seekable?.size ?? 0);
  const started = performance.now();
  let busy = 0;
  let handsOver = false;
  if (stream.isDone) return;
  for await (const chunk of input.chunks(query.start, query.end)) {
    const chunkStarted = performance.now();
    const starts = countOnly ? undefined : stream.push(chunk);
    const count = starts?.length ?? stream.count(chunk);
    busy += performance.now() - chunkStarted;
    yield { count, starts, reached: stream.position };
    if (stream.isDone) return;
    if (!mayHandOver || busy < TRIAL_MS) continue;
    const remainingMs = (busy * (end - stream.position)) / (stream.position - query.start);
    handsOver = busy > (performance.now() - started) * MIN_BUSY_SHARE && remainingMs > MIN_REMAINING_MS;
    if (handsOver) break;
  }
  if (handsOver)
    yield* scanInput(input, { ...job, query: { ...query, start: stream.settled }, threads: DEFAULT_WORKERS });
}

/**
 * Workers each search a segment as if no match ran into it. Where one did, and it covers the segment's first match,
 * that guess was wrong and the segment is searched again here. Only a needle that overlaps itself can cause that.
 */
async function* scanOnWorkers(input: Chunked, job: Job, threads: number): AsyncGenerator<Progress, void> {
  const { needle, query, countOnly, stop } = job;
  const { length } = needle.bytePlan();
  const { overlapping, align } = query;
  const setup = {
    fd: input.seekable?.fd as number,
    source: needle.source,
    settings: needle.settings,
    overlapping,
    align,
    countOnly,
    end: query.end,
  };
  const pool = new WorkerPool(threads, setup, stop);
  let remaining = query.limit;
  let free = 0;
  try {
    for await (const { from, to, result } of pool.inOrder(
      query.start,
      query.end,
      Math.max(SEGMENT_BYTES, length * 4),
    )) {
      if (remaining <= 0) return;
      if (result && (overlapping || result.firstStart >= free)) {
        const count = Math.min(result.count, remaining);
        remaining -= count;
        free = result.lastEnd;
        yield { count, starts: result.starts?.subarray(0, count), reached: to };
        continue;
      }
      const again = {
        ...query,
        start: overlapping ? from : Math.max(from, free),
        end: Math.min(query.end, to + length - 1),
        limit: remaining,
      };
      for await (const { count, starts, reached } of scanHere(input, {
        ...job,
        query: again,
        countOnly: false,
        threads: 1,
      })) {
        remaining -= count;
        if (starts && count > 0) free = starts[count - 1] + length;
        yield { count, starts, reached: Math.min(reached, to) };
      }
    }
  } finally {
    await pool.terminate();
  }
}
