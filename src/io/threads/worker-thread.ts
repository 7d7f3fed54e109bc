// One worker, as the calling thread sees it. It never keeps the process alive, and ends when it has been idle for a while.

import type { Worker } from 'node:worker_threads';
import { WORKER_SOURCE } from '../../generated/worker';
import type { CompiledPattern } from '../../library';
import { builtin } from '../builtins';
import { startTimer, stopTimer } from '../timers';
import { type Answer, PATTERNS_KEPT, type Request, type Work } from './messages';

export const IDLE_MS = 5000;
/**
 * A worker makes little garbage, so it may never collect the shared memory that it has been given, which then cannot be
 * freed. So it ends once it has been given this much beside what it is working on. A small buffer counts as a share of this.
 */
const MAX_HELD_BYTES = 512 * 1024 * 1024;
const MIN_COUNTED_BYTES = MAX_HELD_BYTES / 16;
const CACHE_LINE_BYTES = 64;

const patternIds = new WeakMap<CompiledPattern, number>();
let lastPatternId = 0;

/** A search does not fail with its workers, so this is all that shows of their failures. `NODE_DEBUG=kmp-wasm` turns it on. */
export function reportFailure(thread: number, what: string, cause: unknown): void {
  builtin('node:util').debuglog('kmp-wasm')('worker %d %s: %s', thread, what, cause);
}

interface WorkerEvents {
  onIdle(): void;
  onGone(hasFailed: boolean): void;
}

export class WorkerThread {
  private readonly worker: Worker;
  /** Hears the answers to the request in progress. */
  private listener: ((answer: Answer) => void) | undefined;
  private readonly knownPatterns: number[] = [];
  private readonly heldBuffers = new WeakSet<ArrayBufferLike>();
  private heldBytes = 0;
  private isOverloaded = false;
  private staging: Uint8Array | undefined;
  private waitCount = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private hasAnswered = false;
  private isGone = false;

  constructor(
    private readonly thread: number,
    private readonly events: WorkerEvents,
  ) {
    const { Worker } = builtin('node:worker_threads');
    this.worker = new Worker(WORKER_SOURCE, {
      eval: true,

      // The parent's flags, such as --input-type or a preloaded module, are not meant for this program. Some of them
      // come through the environment, in NODE_OPTIONS.
      execArgv: [],
      env: {},
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    this.worker.on('message', (answer: Answer) => this.onAnswer(answer));
    this.worker.on('error', (error) => this.onDeath(error));
    this.worker.on('exit', (code) => this.onDeath(`exit code ${code}`));
    this.worker.unref();
    this.becomeIdle();
  }

  get isIdle(): boolean {
    return !this.listener;
  }

  /** Whether it has answered before, and so has done starting. */
  get isReady(): boolean {
    return this.hasAnswered;
  }

  knows(pattern: CompiledPattern): boolean {
    return this.knownPatterns.includes(patternIds.get(pattern) ?? 0);
  }

  /** Copies bytes to where this worker can see them. The copy is valid until the next. */
  stage(bytes: Uint8Array): Uint8Array {
    // V8 copies to shared memory a byte at a time unless both ends are aligned alike.
    const offset = bytes.byteOffset % CACHE_LINE_BYTES;
    if (!this.staging || this.staging.length < offset + bytes.length) {
      // Parts differ a little in length, so there is room to spare. Pages that are never used cost nothing.
      this.staging = new Uint8Array(new SharedArrayBuffer(bytes.length * 2 + CACHE_LINE_BYTES));
    }
    this.staging.set(bytes, offset);
    return this.staging.subarray(offset, offset + bytes.length);
  }

  /** The listener hears answers, up to the first that does not say `'working'`. */
  ask(work: Work, pattern: CompiledPattern, listener: (answer: Answer) => void): void {
    const patternId = patternIds.get(pattern) ?? ++lastPatternId;
    const source =
      work.sharedSet || this.knows(pattern)
        ? undefined
        : { needles: [...pattern.needles], isSet: pattern.isSet, options: pattern.options };
    stopTimer(this.idleTimer);
    this.listener = listener;
    try {
      this.worker.postMessage({ ...work, patternId, pattern: source } satisfies Request);
    } catch (error) {
      // Some runtimes cannot send a Wasm memory to a worker.
      this.onAnswer({ results: [], state: 'failed', cause: String(error) });
      return;
    }
    patternIds.set(pattern, patternId);
    if (source && this.knownPatterns.push(patternId) > PATTERNS_KEPT) this.knownPatterns.shift();
    if (work.sharedSet) this.noteHeld(work.sharedSet.plan.memory.memory.buffer);
    if ('bytes' in work.input) this.noteHeld(work.input.bytes.buffer);
  }

  /** Keeps the process alive while a search has nothing to do but wait for this worker. */
  holdProcess(isWaiting: boolean): void {
    this.waitCount += isWaiting ? 1 : -1;
    if (this.waitCount > 0) this.worker.ref();
    else this.worker.unref();
  }

  private noteHeld(buffer: ArrayBufferLike): void {
    if (this.heldBuffers.has(buffer)) return;
    this.isOverloaded = this.heldBytes >= MAX_HELD_BYTES;
    this.heldBytes += Math.max(buffer.byteLength, MIN_COUNTED_BYTES);
    this.heldBuffers.add(buffer);
  }

  private onAnswer(answer: Answer): void {
    if (answer.state === 'failed') reportFailure(this.thread, 'could not help with a search', answer.cause);
    this.hasAnswered = true;
    this.listener?.(answer);
    if (answer.state === 'working' || this.isGone) return;
    this.becomeIdle();
    if (this.isOverloaded) this.end(false);
    else this.events.onIdle();
  }

  private becomeIdle(): void {
    this.listener = undefined;
    this.idleTimer = startTimer(() => this.end(false), IDLE_MS);
    this.idleTimer.unref?.();
  }

  private onDeath(cause: unknown): void {
    if (this.isGone) return;
    reportFailure(this.thread, 'died', cause);
    this.end(true);
    this.listener?.({ results: [], state: 'failed' });
    this.listener = undefined;
  }

  private end(hasFailed: boolean): void {
    this.isGone = true;
    stopTimer(this.idleTimer);
    this.worker.terminate().catch(() => {});
    this.events.onGone(hasFailed);
  }
}
