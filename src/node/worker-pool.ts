import { Worker } from 'node:worker_threads';
import { WORKER_SOURCE } from '../generated/worker';
import { unlessAborted } from '../search';
import type { Segment, SegmentResult, WorkerSetup } from './segment';

type Answer = SegmentResult | undefined;

/** Enough that a worker never waits for its next segment. */
const QUEUED_PER_WORKER = 3;

/** A worker, which answers in the order it is asked. */
class Searcher {
  readonly worker: Worker;
  private readonly waiting: { resolve(answer: Answer): void; reject(error: unknown): void }[] = [];
  private failure: unknown;

  constructor(setup: WorkerSetup) {
    // The parent's flags, such as --input-type or a preloaded module, are not meant for this program.
    this.worker = new Worker(WORKER_SOURCE, {
      eval: true,
      workerData: setup,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    this.worker.on('message', (answer: Answer) => {
      this.waiting.shift()?.resolve(answer);
      // A search that its caller has walked away from must not keep the process alive.
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on('error', (error: unknown) => {
      this.failure = error;
      for (const { reject } of this.waiting.splice(0)) reject(error);
    });
  }

  search(segment: Segment): Promise<Answer> {
    const answer = new Promise<Answer>((resolve, reject) => {
      if (this.failure) reject(this.failure);
      else this.waiting.push({ resolve, reject });
    });
    // It is awaited only in its turn, or never.
    answer.catch(() => {});
    this.worker.ref();
    this.worker.postMessage(segment);
    return answer;
  }

  async terminate(): Promise<void> {
    this.worker.removeAllListeners('message');
    this.worker.ref();
    await this.worker.terminate();
  }
}

export class WorkerPool {
  private readonly searchers: Searcher[];
  private readonly stop: AbortSignal;

  constructor(size: number, setup: WorkerSetup, stop: AbortSignal) {
    this.searchers = Array.from({ length: size }, () => new Searcher(setup));
    this.stop = stop;
  }

  /** Searches [start, end) in segments, a few ahead of the one that is asked for. */
  async *inOrder(start: number, end: number, size: number): AsyncGenerator<Segment & { result: Answer }, void> {
    const { searchers } = this;
    const queue: [Segment, Promise<Answer>][] = [];
    for (let from = start, turn = 0; from < end || queue.length > 0; ) {
      for (; from < end && queue.length < searchers.length * QUEUED_PER_WORKER; from += size) {
        const segment = { from, to: Math.min(end, from + size) };
        queue.push([segment, searchers[turn++ % searchers.length].search(segment)]);
      }
      const [segment, answer] = queue.shift() as [Segment, Promise<Answer>];
      yield { ...segment, result: await unlessAborted(answer, this.stop) };
    }
  }

  async terminate(): Promise<void> {
    await Promise.all(this.searchers.map((searcher) => searcher.terminate()));
  }
}
