import { setImmediate as nextTurn } from 'node:timers/promises';

const MAX_BUSY_MS = 2;
const MIN_CHUNK_BYTES = 32 * 1024;
const MAX_CHUNK_BYTES = 1024 * 1024;

/**
 * Keeps a search from holding the event loop. A byte takes hundreds of times as long where every one matches, so the
 * size of a chunk follows the time that the last one took.
 */
export class Pace {
  chunkBytes: number = MIN_CHUNK_BYTES;
  private pauseAt: number = performance.now() + MAX_BUSY_MS;

  /** Reads that are already done would otherwise be searched back to back. */
  shouldPause(): boolean {
    return performance.now() > this.pauseAt;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.pauseAt = performance.now() + MAX_BUSY_MS;
  }

  note(milliseconds: number): void {
    if (milliseconds > MAX_BUSY_MS) this.chunkBytes = Math.max(MIN_CHUNK_BYTES, this.chunkBytes / 4);
    else if (milliseconds < MAX_BUSY_MS / 4) this.chunkBytes = Math.min(MAX_CHUNK_BYTES, this.chunkBytes * 2);
  }
}
