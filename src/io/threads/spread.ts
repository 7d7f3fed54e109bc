// Spreads the parts of one search over threads, and hands their results back in order.
//
// The calling thread is one of them. It begins at once, and workers join in when the pool has any to spare. So a search
// never waits for a worker to start, and it finishes even if none ever does.

import { unlessAborted } from '../../common/abort';
import { nextTask } from '../../common/next-task';
import { type CompiledPattern, sharedMemoryOf, sharePlan } from '../../library';
import { type Cutting, type Part, partAt, partCountOf } from '../parts/part';
import { createPartJob, type PartResult, planFor, type Task } from '../parts/task';
import { type ChunkSource, currentSizeOf, type Seekable } from '../sources/input';
import type { Answer, Work } from './messages';
import { Claims } from './messages';
import { askForHelp, type Client, hasWorkers, noteOwnWork, threadsFor, withdraw } from './pool';
import type { QueuedSearch } from './queue';
import type { WorkerThread } from './worker-thread';

/** A search, as far as spreading it is concerned. */
export interface Spreadable {
  readonly pattern: CompiledPattern;
  readonly task: Task;
  readonly range: Part;
  /** How far to either side of a part its search may read, in an array. */
  readonly reach: number;
  /** The most threads to use, if the user has said. */
  readonly threads: number | undefined;
}

const PART_BYTES = 4 << 20;
/**
 * Results wait in memory for their turn, so each thread works only this far ahead of the part that is wanted. Quick parts
 * have small results, and more of them are needed to keep a worker busy until this thread next looks at its messages.
 */
const MS_AHEAD = 6;
const MIN_PARTS_AHEAD = 3;
const MAX_PARTS_AHEAD = 32;
/** A search that has no workers thinks again about them after this long, and then each time that its age has doubled. */
const MS_ALONE = 30;
/** An ordinary array must be copied for workers, which pays only if a part takes this long to search. */
const MIN_STAGED_PART_MS = 2.5;
/** A set of this many bytes is not compiled again by each worker: they all read one copy of its tables. */
const MIN_SHARED_SET_SIZE = 64 * 1024;
/** Tables that cannot be shared, as on the JavaScript backend, take more time and memory than workers are worth beyond this. */
const MAX_COPIED_NEEDLES = 1 << 18;

/** Undefined if the search is better run as one, on the calling thread. */
export function spreadOver(source: ChunkSource, search: Spreadable, queued: QueuedSearch): Spread | undefined {
  const { seekable } = source;
  if (!seekable || search.threads === 1 || typeof SharedArrayBuffer === 'undefined') return undefined;
  const partBytes = Math.max(PART_BYTES, search.reach * 4);
  const cutting = { from: search.range.from, to: Math.min(search.range.to, seekable.size), partBytes };
  return partCountOf(cutting) > 1 ? new Spread(source, search, queued, cutting) : undefined;
}

export class Spread implements Client {
  private readonly seekable: Seekable;
  /** Set if that is an array which workers cannot see. */
  private readonly unshared: Uint8Array | undefined;
  private readonly claims = new Claims();
  private readonly results = new Map<number, PartResult | undefined>();
  private readonly helpers = new Set<WorkerThread>();
  private hasWorkerFailed = false;

  /** The index of the part whose result is wanted next. */
  private wanted = 0;
  private notedMs = 0;
  private wake: (() => void) | undefined;

  constructor(
    private readonly source: ChunkSource,
    private readonly search: Spreadable,
    private readonly queued: QueuedSearch,
    private readonly cutting: Cutting,
  ) {
    const seekable = source.seekable as Seekable;
    this.seekable = seekable;
    this.unshared =
      'bytes' in seekable && !(seekable.bytes.buffer instanceof SharedArrayBuffer) ? seekable.bytes : undefined;
  }

  get threads(): number {
    return Math.min(partCountOf(this.cutting), threadsFor(this.search.threads));
  }

  /** Each part in order. Where it has no result, the caller must search it, before it asks for the next. */
  async *parts<Result extends PartResult>(): AsyncGenerator<{ part: Part; result: Result | undefined }, void> {
    try {
      for (; this.wanted < partCountOf(this.cutting); this.wanted++) {
        const result = await this.resultOfWanted();
        const { from } = partAt(this.cutting, this.wanted);
        if (!result && this.isAlone) this.takeMoreParts();
        yield { part: { from, to: partAt(this.cutting, this.wanted).to }, result: result as Result | undefined };
      }
    } finally {
      this.claims.close();
      withdraw(this);
    }
  }

  engage(worker: WorkerThread): boolean {
    if (!this.canUseHelp()) return false;
    const { pattern, task } = this.search;
    const sharedSet = this.sharedSet();
    if (!sharedSet && pattern.needles.length > MAX_COPIED_NEEDLES) {
      this.hasWorkerFailed = true;
      return false;
    }
    this.helpers.add(worker);
    worker.ask(
      {
        task,
        cutting: this.cutting,
        sharedSet,
        ...this.inputFor(worker, sharedSet ? worker.isReady : worker.knows(pattern)),
      },
      pattern,
      (answer) => this.onAnswer(worker, answer),
    );
    return true;
  }

  private async resultOfWanted(): Promise<PartResult | undefined> {
    const { results, wanted, claims } = this;
    // Answers arrive only when the event loop turns. Without this, a caller that is busy with the results would search
    // more parts itself, while the workers stood idle with theirs done.
    if (this.helpers.size > 0 && !results.has(wanted)) await nextTask();
    while (true) {
      await this.queued.takeTurn();

      claims.limit = this.limit();
      const index = results.has(wanted) ? undefined : claims.take();
      this.recruit();
      if (index === wanted || results.has(wanted)) break;
      if (index !== undefined) results.set(index, await this.searchAhead(index));
      else if (this.helpers.size > 0) await this.waitForWorkers();
      // With no worker left at work, the wanted part was taken by one that has died since.
      else break;
    }
    const result = results.get(wanted);
    results.delete(wanted);
    // One thread stops where a shrinking file now ends. A result from beyond there would leave a gap before it.
    return result && currentSizeOf(this.seekable) < partAt(this.cutting, wanted).to ? undefined : result;
  }

  private get isAlone(): boolean {
    return this.helpers.size === 0 && this.claims.next === this.wanted + 1 && !(this.canUseHelp() && hasWorkers());
  }

  /** Each part takes some setting up. So while there is nobody to share them with, several are searched as one. */
  private takeMoreParts(): void {
    const wantedMs = Math.max(MS_ALONE, this.queued.busyMs);
    for (let ms = this.partMs; ms > 0 && ms < wantedMs && this.claims.take() !== undefined; ms += this.partMs)
      this.wanted++;
  }

  private get partMs(): number {
    return this.queued.msPerByte * this.cutting.partBytes;
  }

  /** No thread may take a part at or past this index yet. Counts take no memory, so they need no such bound. */
  private limit(): number {
    const { task } = this.search;
    const partCount = partCountOf(this.cutting);
    if (task.kind === 'matches' && task.countOnly) return partCount;
    const timely = this.partMs > 0 ? Math.floor(MS_AHEAD / this.partMs) : 0;
    return Math.min(
      partCount,
      this.wanted + this.threads * Math.min(MAX_PARTS_AHEAD, Math.max(MIN_PARTS_AHEAD, timely)),
    );
  }

  private async searchAhead(index: number): Promise<PartResult | undefined> {
    const { queued, search } = this;
    const job = createPartJob(search.task, search.pattern, partAt(this.cutting, index));
    try {
      for await (const chunk of queued.chunksOf(this.source, job.range.from, job.range.to)) {
        job.feed(chunk);
        queued.noteSearched(chunk);
        if (job.isDone) break;
      }
      return job.finish();
    } catch {
      // An error must come after the results before it. It comes again when the part is searched in its turn.
      queued.stop.throwIfAborted();
      return undefined;
    }
  }

  private canUseHelp(): boolean {
    const isWorthCopying = this.partMs >= MIN_STAGED_PART_MS && this.cutting.partBytes === PART_BYTES;
    return this.claims.hasMore && !this.hasWorkerFailed && (!this.unshared || isWorthCopying);
  }

  private recruit(): void {
    const { busyMs } = this.queued;
    const newMs = busyMs - this.notedMs;
    this.notedMs = busyMs;
    if ((this.helpers.size > 0 && this.helpers.size === this.threads - 1) || !this.canUseHelp()) return;
    noteOwnWork(newMs);
    const msLeft = this.partMs * (partCountOf(this.cutting) - this.claims.next);
    askForHelp(this, { isDemanded: this.search.threads !== undefined, msSoFar: busyMs, msLeft });
  }

  private sharedSet(): Work['sharedSet'] {
    const { pattern, task } = this.search;
    const own = planFor(task, pattern);
    const plan =
      own.kind === 'set' && own.kernel.tables.set.bytes.length >= MIN_SHARED_SET_SIZE ? sharePlan(own) : undefined;
    return plan && { plan, options: pattern.options };
  }

  private inputFor(worker: WorkerThread, isReady: boolean): Pick<Work, 'input' | 'claims'> {
    const { seekable, unshared, claims } = this;
    const { size } = seekable;
    if ('fd' in seekable) return { input: seekable, claims: claims.counters };
    if (!unshared) {
      const { bytes } = seekable;
      return { input: { bytes, origin: 0, size, allocation: sharedMemoryOf(bytes) }, claims: claims.counters };
    }
    // The worker gets a copy of one part, and claims that hold only that part. One that is still starting, or has yet to
    // compile the pattern, gets none, so that nobody waits for it meanwhile.
    const index = isReady ? claims.take() : undefined;
    const { from, to } = index === undefined ? { from: 0, to: 0 } : partAt(this.cutting, index);
    const origin = Math.max(0, from - this.search.reach);
    const bytes = worker.stage(unshared.subarray(origin, to + this.search.reach));
    return { input: { bytes, origin, size, allocation: undefined }, claims: Claims.ofOnly(index).counters };
  }

  private onAnswer(worker: WorkerThread, { results, state }: Answer): void {
    if (state !== 'working') this.helpers.delete(worker);
    if (state === 'failed') this.hasWorkerFailed = true;

    for (const [index, result] of results) this.results.set(index, result);
    this.wake?.();
  }

  private async waitForWorkers(): Promise<void> {
    const helpers = [...this.helpers];
    const answered = new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    this.queued.leave();
    for (const worker of helpers) worker.holdProcess(true);
    try {
      await unlessAborted(answered, this.queued.stop);
    } finally {
      for (const worker of helpers) worker.holdProcess(false);
    }
  }
}
