// The one queue of the process. All searches of files, pipes and large arrays wait in it for the calling thread.
//
// That thread works in slices of a few milliseconds, and the event loop turns between two slices. One search has the turn
// at a time. So timers and I/O wait for one slice however many searches there are, and the time that a search measures is
// its own. The workers, which help where they can, are handed out by pool.ts.

import { unlessAborted } from '../../common/abort';
import { nextTask } from '../../common/next-task';
import type { ChunkSource } from '../sources/input';
import { now } from '../timers';

/** How a caller wants a search to be run. */
export interface Running {
  /** The most threads to use, if the user has said. */
  readonly threads: number | undefined;
  readonly stop: AbortSignal;
}

const SLICE_MS = 2;
const MIN_CHUNK_BYTES = 32 * 1024;
const MAX_CHUNK_BYTES = 1024 * 1024;

/**
 * Turns go to the search that is nearest its end, so that a small one does not wait for large ones, and those end one by
 * one, which saves memory. But one turn in this many goes to the search that has waited longest.
 */
const TURNS_PER_FAIR_TURN = 8;

/** Each read of a file holds a buffer until its bytes have been searched, so only this many may be under way. */
const MAX_READS = 8;
/** Progress is reported once this share of the bytes so far has been added, or this many. */
const REPORTED_SHARE = 1 / 8;
const MAX_UNREPORTED_BYTES = 4 * 1024 * 1024;

interface Waiter {
  readonly queued: QueuedSearch;
  readonly bytesLeft: number;
  readonly wake: () => void;
}

/** The waiting searches in the order in which they came. */
const waiters = new Set<Waiter>();

let turnCount = 0;
/** The search whose turn it is. */
let owner: QueuedSearch | undefined;
/** When the current slice is used up; undefined if none has begun since the event loop last turned. */
let sliceEnd: number | undefined;

/** The searches whose reads are under way, and those that wait for one of them to end, the earliest first. */
const reading = new Set<QueuedSearch>();
const waitingToRead = new Map<QueuedSearch, () => void>();

function beginSlice(): void {
  sliceEnd = now() + SLICE_MS;
  void nextTask().then(() => {
    sliceEnd = undefined;
    owner = undefined;
    passTurn();
  });
}

function hasTimeLeft(): boolean {
  return sliceEnd === undefined || now() < sliceEnd;
}

function giveTurnTo(queued: QueuedSearch): void {
  if (sliceEnd === undefined) beginSlice();
  owner = queued;
}

function passTurn(): void {
  if (waiters.size === 0 || !hasTimeLeft()) return;
  let [next] = waiters;
  if (++turnCount % TURNS_PER_FAIR_TURN !== 0)
    for (const waiter of waiters) if (waiter.bytesLeft < next.bytesLeft) next = waiter;
  waiters.delete(next);
  giveTurnTo(next.queued);
  next.wake();
}

/** One search in the queue, with the account of the work that it has done on the calling thread. */
export class QueuedSearch {
  /** A byte takes hundreds of times as long where every one matches, so this follows the time that the last chunk took. */
  private chunkBytes: number = MIN_CHUNK_BYTES;
  busyMs = 0;
  private bytesDone = 0;
  private chunkStarted = 0;
  private nextReportAt = 0;

  /** `size` is the number of bytes to search, or undefined for a pipe. */
  constructor(
    readonly stop: AbortSignal,
    private readonly size: number | undefined,
  ) {}

  get msPerByte(): number {
    return this.bytesDone > 0 ? this.busyMs / this.bytesDone : 0;
  }

  /** The bytes in [from, to), each chunk in this search's turn. Call `noteSearched` for each. */
  async *chunksOf(source: ChunkSource, from: number, to: number): AsyncGenerator<Uint8Array, void> {
    const { seekable } = source;
    const stop = seekable ? Math.min(to, seekable.size) : Infinity;
    try {
      // A file is asked for one range in each turn, so that it holds no buffer while the search waits for the next.
      for (let at = from; at < stop; ) {
        await this.takeTurn();
        if (seekable && 'fd' in seekable && !this.beginRead()) await this.waitToRead();
        const rangeEnd = seekable ? Math.min(stop, at + this.chunkBytes) : Infinity;
        for await (const chunk of source.chunks(at, rangeEnd)) {
          // The turn has passed if the source had to wait. Bytes that are in hand take memory, so they go first.
          if (!seekable || owner !== this) await this.takeTurn(seekable ? 0 : undefined);
          this.endRead();
          at += chunk.length;
          yield chunk;
          this.chunkStarted = now();
        }
        if (at < rangeEnd) return;
      }
    } finally {
      this.endRead();
      this.leave();
    }
  }

  /** Call this before the results are passed on, since the time that their reader takes is not the search's. */
  noteSearched({ length }: Uint8Array): void {
    const milliseconds = now() - this.chunkStarted;
    this.busyMs += milliseconds;
    this.bytesDone += length;
    const wholeChunkMs = (milliseconds / length) * this.chunkBytes;
    if (wholeChunkMs > SLICE_MS) this.chunkBytes = Math.max(MIN_CHUNK_BYTES, this.chunkBytes / 4);
    else if (wholeChunkMs < SLICE_MS / 4) this.chunkBytes = Math.min(MAX_CHUNK_BYTES, this.chunkBytes * 2);
  }

  /**
   * Whether to pass on the results so far, though they are few. That takes nearly as long as searching a chunk, so a long
   * search does it only now and then. A pipe always does, since its next chunk may be long in coming.
   */
  takeReport(): boolean {
    const { bytesDone } = this;
    if (this.size !== undefined && bytesDone < this.nextReportAt) return false;
    this.nextReportAt = bytesDone + Math.min(bytesDone * REPORTED_SHARE, MAX_UNREPORTED_BYTES);
    return true;
  }

  /** Resolves when this search may work: at once if it has the turn or nobody has, and the slice is not used up. */
  async takeTurn(bytesLeft: number = this.bytesLeft): Promise<void> {
    if ((owner ?? this) === this && hasTimeLeft()) giveTurnTo(this);
    else await this.waitForTurn(bytesLeft);
    this.stop.throwIfAborted();
    this.chunkStarted = now();
  }

  /** Says that the search has nothing to do for now, so that another can have the rest of the slice. */
  leave(): void {
    if (owner !== this) return;
    owner = undefined;
    passTurn();
  }

  private beginRead(): boolean {
    if (reading.size < MAX_READS) reading.add(this);
    return reading.has(this);
  }

  private async waitToRead(): Promise<void> {
    this.leave();
    await unlessAborted(new Promise<void>((resolve) => waitingToRead.set(this, resolve)), this.stop);
    await this.takeTurn(0);
  }

  /** Hands this search's right to read on to the next that waits for one. */
  private endRead(): void {
    waitingToRead.delete(this);
    if (!reading.delete(this) || waitingToRead.size === 0) return;
    const [[next, wake]] = waitingToRead;
    waitingToRead.delete(next);
    reading.add(next);
    wake();
  }

  private get bytesLeft(): number {
    // The longer a pipe has run, the longer it is likely to go on.
    return this.size === undefined ? this.bytesDone : Math.max(0, this.size - this.bytesDone);
  }

  private async waitForTurn(bytesLeft: number): Promise<void> {
    const waiter = { queued: this, bytesLeft, wake: (): void => {} };
    const woken = new Promise<void>((resolve) => {
      waiter.wake = resolve;
    });
    waiters.add(waiter);
    await unlessAborted(woken, this.stop).finally(() => waiters.delete(waiter));
  }
}
