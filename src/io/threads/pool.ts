// The workers of the process: when to start one, and which search each helps. A worker helps one search at a time, so the
// memory that workers take does not depend on how many searches there are.

import { builtin } from '../builtins';
import { now } from '../timers';
import { IDLE_MS, reportFailure, WorkerThread } from './worker-thread';

/** A search that workers can help with. */
export interface Client {
  /** It uses the threads whose numbers are below this. The calling thread is number 0. */
  readonly threads: number;
  /** Gives an idle worker something to do, if there is anything for it now. */
  engage(worker: WorkerThread): boolean;
}

/** What a search knows of its own size. */
export interface Outlook {
  /** Whether the user has asked for threads. */
  readonly isDemanded: boolean;
  readonly msSoFar: number;
  readonly msLeft: number;
}

// A new worker takes some 50 ms to start and as long again to get up to speed, and it slows the calling thread meanwhile.
// So it is started for a search that has this much work left, or once other searches have lately brought this much.
const MIN_MS_LEFT = 400;
const MIN_MS_BROUGHT = 100;
/** A search's first milliseconds run on code that is not yet optimised, and say little about its pace. */
const MIN_MS_TO_JUDGE = 50;

/** By their thread numbers. */
const workers: (WorkerThread | undefined)[] = [];
/** The searches that have asked for help, the earliest first. */
const clients = new Set<Client>();
/** The work that workers could have shared, since there was last a lull. */
let broughtMs = 0;
let lastBroughtAt = 0;
/** After a worker has failed to start or has died, none is started until this time. */
let noStartsUntil = 0;

const MAX_DEFAULT_THREADS = 8;
let cores: number | undefined;

/** Asking for the cores loads a module, which a search that gets no workers should not wait for. */
export function threadsFor(wanted: number | undefined): number {
  cores ??= builtin('node:os').availableParallelism();
  return Math.min(wanted ?? cores, wanted === undefined ? MAX_DEFAULT_THREADS : Math.max(cores, MAX_DEFAULT_THREADS));
}

export function noteOwnWork(milliseconds: number): void {
  const time = now();
  // A worker would have been let go during such a lull, so the work before it is no reason to start one.
  broughtMs = (time - lastBroughtAt > IDLE_MS ? 0 : broughtMs) + milliseconds;
  lastBroughtAt = time;
}

function wouldRepayStart({ isDemanded, msSoFar, msLeft }: Outlook): boolean {
  return isDemanded || broughtMs - msSoFar >= MIN_MS_BROUGHT || (msSoFar >= MIN_MS_TO_JUDGE && msLeft >= MIN_MS_LEFT);
}

/** The search is offered workers as they become idle, until it withdraws or has nothing for one. */
export function askForHelp(client: Client, outlook: Outlook): void {
  if (!hasWorkers() && !wouldRepayStart(outlook)) return;
  clients.add(client);
  for (let thread = 1; thread < client.threads; thread++) {
    if (!workers[thread] && wouldRepayStart(outlook)) start(thread);
    offer(thread);
  }
}

export function hasWorkers(): boolean {
  return workers.some(Boolean);
}

export function withdraw(client: Client): void {
  clients.delete(client);
}

function offer(thread: number): void {
  for (const client of clients) {
    const worker = workers[thread];
    if (!worker?.isIdle) return;
    if (thread < client.threads && !client.engage(worker)) clients.delete(client);
  }
}

function start(thread: number): void {
  if (now() < noStartsUntil) return;
  const onGone = (hasFailed: boolean): void => {
    workers[thread] = undefined;
    if (hasFailed) noStartsUntil = now() + IDLE_MS;
  };
  try {
    if (!hasRoomForWorkers()) throw new Error('the limit on address space is too low, or cannot be read');
    workers[thread] = new WorkerThread(thread, { onIdle: () => offer(thread), onGone });
  } catch (error) {
    // Node's permission model forbids workers, for one. The search goes on without them.
    reportFailure(thread, 'could not be started', error);
    onGone(true);
  }
}

/** A worker reserves about 10 GiB for each of its Wasm memories, and up to 1 GiB for itself. */
const MIN_ADDRESS_SPACE = 2 ** 38;

interface Report {
  readonly userLimits: Readonly<Record<string, { readonly soft: number | 'unlimited' } | undefined>>;
}

function limitFromProc(): string | undefined {
  const line = builtin('node:fs').readFileSync('/proc/self/limits', 'latin1').split('Max address space')[1];
  return line.trim().split(' ')[0];
}

/** This takes some milliseconds, but needs no permission. Whichever name the field has, it counts bytes. */
function limitFromReport(): number | string | undefined {
  const { userLimits } = (process.report as NodeJS.ProcessReport).getReport() as unknown as Report;
  return (userLimits.virtual_memory_bytes ?? userLimits.virtual_memory_kbytes)?.soft;
}

/**
 * Under a low `ulimit -v`, a worker that cannot reserve its heap does not fail: it aborts the whole process. Where the limit
 * cannot be found out, the answer is no. Only Linux enforces one.
 */
function hasRoomForWorkers(): boolean {
  if (process.platform !== 'linux') return true;
  for (const findLimit of [limitFromProc, limitFromReport]) {
    try {
      const limit = findLimit();
      return limit === 'unlimited' || Number(limit) >= MIN_ADDRESS_SPACE;
    } catch {
      // The permission model, or a sandbox without /proc, can refuse either way.
    }
  }
  return false;
}
