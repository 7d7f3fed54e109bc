// The one pool of workers, which all searches share. Workers are kept between calls, never keep the process alive, and
// are let go when they have been idle for some seconds.

import { Worker } from 'node:worker_threads';
import { WORKER_SOURCE } from '../../generated/worker';
import type { CompiledPattern } from '../../library';
import { hasRoomForWorkers } from './address-space';
import { type Answer, PATTERNS_KEPT, type Request } from './messages';

const IDLE_MS = 5000;
/**
 * A worker makes little garbage, so it may never collect the shared memory that it has been given, which then cannot be
 * freed. So it is replaced when it is given more after this much. A small buffer counts as a share of this.
 */
const MAX_HELD_BYTES = 512 * 1024 * 1024;
const MIN_COUNTED_BYTES = MAX_HELD_BYTES / 16;

const workers: (PoolWorker | undefined)[] = [];
const patternIds = new WeakMap<CompiledPattern, number>();
let lastPatternId = 0;
/** After a worker has failed to start or has died, none is started until this time. */
let noStartsUntil = 0;

/** Hears a worker's answers for one search. It is given undefined if the worker is gone. */
type Listener = (answer: Answer | undefined) => void;

export class PoolWorker {
  private readonly worker: Worker;
  private readonly listeners = new Map<number, Listener>();
  private readonly knownPatterns: number[] = [];
  private readonly heldBuffers = new WeakSet<ArrayBufferLike>();
  private heldBytes = 0;
  private waitCount = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(private readonly threadNumber: number) {
    this.worker = new Worker(WORKER_SOURCE, {
      eval: true,
      workerData: threadNumber,
      // The parent's flags, such as --input-type or a preloaded module, are not meant for this program.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    this.worker.on('message', (answer: Answer) => this.onAnswer(answer));
    this.worker.on('error', () => this.onGone());
    this.worker.on('exit', () => this.onGone());
    this.worker.unref();
  }

  /** The listener hears answers until one says that the worker has stopped working on this search. */
  ask(request: Omit<Request, 'pattern' | 'patternId'>, pattern: CompiledPattern, listener: Listener): void {
    const patternId = patternIds.get(pattern) ?? ++lastPatternId;
    const isKnown = this.knownPatterns.includes(patternId);
    const source = isKnown
      ? undefined
      : { needles: [...pattern.needles], isSet: pattern.isSet, options: pattern.options };
    this.worker.postMessage({ ...request, patternId, pattern: source } satisfies Request);
    patternIds.set(pattern, patternId);
    if (!isKnown && this.knownPatterns.push(patternId) > PATTERNS_KEPT) this.knownPatterns.shift();
    if ('bytes' in request.input) this.noteHeld(request.input.bytes.buffer);
    clearTimeout(this.idleTimer);
    this.listeners.set(request.searchId, listener);
  }

  /** Keeps the process alive while a search has nothing to do but wait for this worker. */
  holdProcess(isWaiting: boolean): void {
    this.waitCount += isWaiting ? 1 : -1;
    if (this.waitCount > 0) this.worker.ref();
    else this.worker.unref();
  }

  shouldBeReplacedBefore(buffer: ArrayBufferLike): boolean {
    return this.listeners.size === 0 && this.heldBytes >= MAX_HELD_BYTES && !this.heldBuffers.has(buffer);
  }

  retire(): void {
    clearTimeout(this.idleTimer);
    if (workers[this.threadNumber] === this) workers[this.threadNumber] = undefined;
    this.worker.terminate().catch(() => {});
  }

  private noteHeld(buffer: ArrayBufferLike): void {
    if (!this.heldBuffers.has(buffer)) this.heldBytes += Math.max(buffer.byteLength, MIN_COUNTED_BYTES);
    this.heldBuffers.add(buffer);
  }

  private onAnswer(answer: Answer): void {
    const listener = this.listeners.get(answer.searchId);
    if (answer.state !== 'working') this.listeners.delete(answer.searchId);
    if (this.listeners.size === 0) {
      this.idleTimer = setTimeout(() => this.retire(), IDLE_MS);
      this.idleTimer.unref?.();
    }
    listener?.(answer);
  }

  private onGone(): void {
    if (workers[this.threadNumber] === this) noStartsUntil = performance.now() + IDLE_MS;
    this.retire();
    const listeners = [...this.listeners.values()];
    this.listeners.clear();
    for (const listener of listeners) listener(undefined);
  }
}

/**
 * The worker that is this thread; the calling thread is number 0. Undefined if there is none and none may or can start.
 * `buffer` is the shared memory that it is about to be given, if any.
 */
export function workerFor(
  threadNumber: number,
  mayStart: boolean,
  buffer: ArrayBufferLike | undefined,
): PoolWorker | undefined {
  if (buffer && mayStart && workers[threadNumber]?.shouldBeReplacedBefore(buffer)) workers[threadNumber]?.retire();
  if (!workers[threadNumber] && mayStart && performance.now() >= noStartsUntil) {
    try {
      if (hasRoomForWorkers()) workers[threadNumber] = new PoolWorker(threadNumber);
    } catch {
      // Node's permission model forbids workers, for one. The search goes on without them.
    }
    if (!workers[threadNumber]) noStartsUntil = performance.now() + IDLE_MS;
  }
  return workers[threadNumber];
}
