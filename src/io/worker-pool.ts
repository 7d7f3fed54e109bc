import { Worker } from 'node:worker_threads';
import { unlessAborted } from '../common/abort';
import { WORKER_SOURCE } from '../generated/worker';
import type { PartResult, WorkerSetup } from './messages';
import type { Part } from './part';

type Answer = PartResult | undefined;

/** Enough that a worker never waits for its next part. */
const QUEUED_PER_WORKER = 3;

/** A worker, which answers in the order it is asked. */
class PoolWorker {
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

  search(part: Part): Promise<Answer> {
    const answer = new Promise<Answer>((resolve, reject) => {
      if (this.failure) reject(this.failure);
      else this.waiting.push({ resolve, reject });
    });
    // It is awaited only in its turn, or never.
    answer.catch(() => {});
    this.worker.ref();
    this.worker.postMessage(part);
    return answer;
  }

  async terminate(): Promise<void> {
    this.worker.removeAllListeners('message');
    this.worker.ref();
    await this.worker.terminate();
  }
}

export class WorkerPool {
  private readonly workers: PoolWorker[];
  private readonly stop: AbortSignal;

  constructor(size: number, setup: WorkerSetup, stop: AbortSignal) {
    this.workers = Array.from({ length: size }, () => new PoolWorker(setup));
    this.stop = stop;
  }

  /** Searches [start, end) in parts, a few ahead of the one that is asked for. */
  async *inOrder(start: number, end: number, size: number): AsyncGenerator<Part & { result: Answer }, void> {
    const { workers } = this;
    const queue: [Part, Promise<Answer>][] = [];
    for (let from = start, turn = 0; from < end || queue.length > 0; ) {
      for (; from < end && queue.length < workers.length * QUEUED_PER_WORKER; from += size) {
        const part = { from, to: Math.min(end, from + size) };
        queue.push([part, workers[turn++ % workers.length].search(part)]);
      }
      const [part, answer] = queue.shift() as [Part, Promise<Answer>];
      yield { ...part, result: await unlessAborted(answer, this.stop) };
    }
  }

  async terminate(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
