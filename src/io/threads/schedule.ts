// Spreads the parts of one search over threads, and hands their results back in order.
//
// The calling thread is one of them. It begins at once, and workers join in when they are ready. So a search never waits
// for a worker to start, and it finishes even if none ever does.

import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { unlessAborted } from '../../common/abort';
import { type CompiledPattern, sharedAllocationOf } from '../../library';
import { type Cutting, type Part, partAt, partCountOf } from '../parts/part';
import { createPartJob, type PartResult, type Task } from '../parts/task';
import type { ChunkSource, Seekable } from '../sources/input';
import { Claims } from './claims';
import type { Answer, Request } from './messages';
import { type PoolWorker, workerFor } from './pool';
import { Staging } from './staging';

/** How a caller wants a search to be run. */
export interface Running {
  /** The most threads to use, if the user has said. */
  readonly threads: number | undefined;
  readonly stop: AbortSignal;
}

export interface Spread extends Running {
  readonly pattern: CompiledPattern;
  readonly task: Task;
  readonly range: Part;
  /** How far to either side of a part its search may read, in an array. */
  readonly reach: number;
}

const MAX_DEFAULT_THREADS = 8;
const PART_BYTES = 4 << 20;
/** Smaller, because several for each thread are copied to shared memory at a time. */
const STAGED_PART_BYTES = 2 << 20;
/**
 * Results wait in memory for their turn, so each thread works only this far ahead of the part that is wanted. Quick parts
 * have small results, and more of them are needed to keep a worker busy until this thread next looks at its messages.
 */
const MS_AHEAD = 6;
const MIN_PARTS_AHEAD = 3;
const MAX_PARTS_AHEAD = 32;
/** Starting a worker takes some 30 ms. That is worth it for this much input, or for a search that has proved this slow. */
const MIN_BYTES_TO_START = 32 << 20;
const MIN_MS_TO_START = 15;
/** An ordinary array must be copied for workers, which pays only if the search is slower than this many bytes a millisecond. */
const MAX_STAGED_SPEED = 1.5e6;
const MIN_MS_TO_JUDGE_SPEED = 4;

/** Each worker builds a set for itself. Beyond this, that takes more time and memory than it is worth. */
const MAX_NEEDLES_FOR_WORKERS = 1 << 18;

let lastSearchId = 0;
let cores: number | undefined;

function threadsFor(wanted: number | undefined): number {
  cores ??= availableParallelism();
  return wanted === undefined
    ? Math.min(cores, MAX_DEFAULT_THREADS)
    : Math.min(wanted, Math.max(cores, MAX_DEFAULT_THREADS));
}

function isOrdinaryArray(seekable: Seekable): boolean {
  return 'bytes' in seekable && !(seekable.bytes.buffer instanceof SharedArrayBuffer);
}

export class Schedule {
  private readonly partCount: number;
  private readonly id: number = ++lastSearchId;
  private readonly claims = new Claims();
  private readonly results = new Map<number, PartResult | undefined>();
  /** The workers that are at work on this search, and the threads that have failed at it, by their numbers. */
  private readonly helpers = new Map<number, PoolWorker>();
  private readonly failed = new Set<number>();
  private readonly needsStaging: boolean;
  private staging: Staging | undefined;
  /** The index of the part whose result is wanted next. */
  private wanted = 0;
  /** What this thread has done so far. */
  private busyMs = 0;
  private lastPartMs = 0;
  private ownParts = 0;
  private wake: (() => void) | undefined;

  /** Undefined if the search is better run as one, on the calling thread. */
  static create(source: ChunkSource, spread: Spread): Schedule | undefined {
    const { seekable } = source;
    if (!seekable || spread.threads === 1 || typeof SharedArrayBuffer === 'undefined') return undefined;
    if (spread.pattern.needles.length > MAX_NEEDLES_FOR_WORKERS) return undefined;
    const partBytes = Math.max(isOrdinaryArray(seekable) ? STAGED_PART_BYTES : PART_BYTES, spread.reach * 4);
    const cutting = { from: spread.range.from, to: Math.min(spread.range.to, seekable.size), partBytes };
    const threads = Math.min(partCountOf(cutting), threadsFor(spread.threads));
    return threads > 1 ? new Schedule(source, seekable, spread, cutting, threads) : undefined;
  }

  private constructor(
    private readonly source: ChunkSource,
    private readonly seekable: Seekable,
    private readonly spread: Spread,
    private readonly cutting: Cutting,
    private readonly threads: number,
  ) {
    this.partCount = partCountOf(cutting);
    this.needsStaging = isOrdinaryArray(seekable);
  }

  /** Each part in order. Where it has no result, the caller must search it, before it asks for the next. */
  async *parts<Result extends PartResult>(): AsyncGenerator<{ part: Part; result: Result | undefined }, void> {
    try {
      for (; this.wanted < this.partCount; this.wanted++) {
        const result = await this.resultOfWanted();
        const started = performance.now();
        yield { part: partAt(this.cutting, this.wanted), result: result as Result | undefined };
        if (!result) this.noteOwnPart(started);
      }
    } finally {
      this.claims.close();
    }
  }

  private async resultOfWanted(): Promise<PartResult | undefined> {
    const { results, wanted, spread } = this;
    // Answers arrive only when the event loop turns. Without this, a caller that is busy with the results would search
    // more parts itself, while the workers stood idle with theirs done.
    if (this.helpers.size > 0) await nextTurn();
    spread.stop.throwIfAborted();
    while (!results.has(wanted)) {
      const index = this.claims.take(this.limit());
      this.recruit();
      if (index === wanted) return undefined;
      if (index >= 0) results.set(index, await this.searchAhead(index));
      else await this.waitForWorkers();
    }
    const result = results.get(wanted);
    results.delete(wanted);
    this.recruit();
    return result;
  }

  /** No thread may take a part at or past this index yet. Counts take no memory, so they need no such bound. */
  private limit(): number {
    const { task } = this.spread;
    if (task.kind === 'matches' && task.countOnly && !this.needsStaging) return this.partCount;
    const timely = this.needsStaging || !this.lastPartMs ? 0 : Math.floor(MS_AHEAD / this.lastPartMs);
    return Math.min(
      this.partCount,
      this.wanted + this.threads * Math.min(MAX_PARTS_AHEAD, Math.max(MIN_PARTS_AHEAD, timely)),
    );
  }

  private async searchAhead(index: number): Promise<PartResult | undefined> {
    const started = performance.now();
    const job = createPartJob(this.spread.task, this.spread.pattern, partAt(this.cutting, index));
    try {
      for await (const chunk of this.source.chunks(job.range.from, job.range.to)) {
        job.feed(chunk);
        if (job.isDone) break;
      }
      return job.finish();
    } catch {
      // An error must come after the results before it. It comes again when the part is searched in its turn.
      this.spread.stop.throwIfAborted();
      return undefined;
    } finally {
      this.noteOwnPart(started);
    }
  }

  private noteOwnPart(started: number): void {
    this.lastPartMs = performance.now() - started;
    this.busyMs += this.lastPartMs;
    this.ownParts++;
  }

  /** Lets the workers go further, and asks those that are not at work on this search to join in. */
  private recruit(): void {
    const { claims, spread } = this;
    const limit = this.limit();
    const { next } = claims;
    if (next >= limit || this.failed.size === this.threads - 1) return;
    const remainingMs = this.ownParts && (this.busyMs / this.ownParts) * (this.partCount - next);
    const isLarge = this.cutting.to - this.cutting.from >= MIN_BYTES_TO_START && !this.needsStaging;
    const mayStart = isLarge || spread.threads !== undefined || remainingMs >= MIN_MS_TO_START;
    const input = this.inputForWorkers(remainingMs);
    if (!input) return;
    // Copying for workers that are not there would be in vain.
    if (this.helpers.size > 0) this.staging?.copyParts(next, limit);
    if (this.helpers.size > 0 || !this.staging) claims.workerLimit = limit;

    const request = { searchId: this.id, task: spread.task, cutting: this.cutting, input, claims: claims.counters };
    for (let thread = 1; thread < this.threads; thread++) {
      if (this.helpers.has(thread) || this.failed.has(thread)) continue;
      const worker = workerFor(thread, mayStart, 'bytes' in input ? input.bytes.buffer : undefined);
      if (worker) this.enlist(thread, worker, request, limit);
    }
  }

  private enlist(
    thread: number,
    worker: PoolWorker,
    request: Omit<Request, 'pattern' | 'patternId'>,
    limit: number,
  ): void {
    this.staging?.copyParts(this.claims.next, limit);
    this.claims.workerLimit = limit;
    try {
      worker.ask(request, this.spread.pattern, (answer) => this.onAnswer(thread, answer));
      this.helpers.set(thread, worker);
    } catch {
      // Some runtimes cannot send a Wasm memory to a worker.
      this.failed.add(thread);
    }
  }

  /** Undefined while workers would not pay. */
  private inputForWorkers(remainingMs: number): Request['input'] | undefined {
    const { seekable, cutting } = this;
    if ('fd' in seekable) return seekable;
    const { bytes, size } = seekable;
    if (!this.needsStaging) return { bytes, size, allocation: sharedAllocationOf(bytes), slots: undefined };
    const isSlow =
      this.busyMs >= MIN_MS_TO_JUDGE_SPEED && (this.ownParts * cutting.partBytes) / this.busyMs < MAX_STAGED_SPEED;
    if (isSlow && remainingMs >= MIN_MS_TO_START && cutting.partBytes === STAGED_PART_BYTES) {
      this.staging ??= new Staging(bytes, cutting, this.threads * MIN_PARTS_AHEAD, this.spread.reach);
    }
    return this.staging?.shared;
  }

  private onAnswer(thread: number, answer: Answer | undefined): void {
    if (answer?.state !== 'working') this.helpers.delete(thread);
    if (!answer || answer.state === 'failed') this.failed.add(thread);
    for (const [index, result] of answer?.results ?? []) this.results.set(index, result);
    this.wake?.();
  }

  private async waitForWorkers(): Promise<void> {
    // With no worker left at work, the wanted part was taken by one that has died since.
    if (this.helpers.size === 0) {
      this.results.set(this.wanted, undefined);
      return;
    }
    const helpers = [...this.helpers.values()];
    const answered = new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    for (const worker of helpers) worker.holdProcess(true);
    try {
      await unlessAborted(answered, this.spread.stop);
    } finally {
      for (const worker of helpers) worker.holdProcess(false);
    }
  }
}
