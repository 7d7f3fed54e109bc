import { setImmediate as nextTurn } from 'node:timers/promises';

const MAX_BUSY_MS = 2;
const MIN_CHUNK_BYTES = 32 * 1024;
const MAX_CHUNK_BYTES = 1024 * 1024;

/** All searches share this, so that many short ones in a row cannot hold the event loop either. */
let pauseAt = 0;

/**
 * Keeps a search from holding the event loop. A byte takes hundreds of times as long where every one matches, so the
 * size of a chunk follows the time that the last one took.
 */
export class TimeSlicer {
  private chunkBytes: number = MIN_CHUNK_BYTES;

  constructor(private readonly stop: AbortSignal) {}

  /** Hands out the bytes in chunks, and lets the event loop run between them now and then. */
  async *chunksOf(bytes: Uint8Array, from: number, to: number): AsyncGenerator<Uint8Array, void> {
    for (let at = from; at < to; ) {
      if (performance.now() > pauseAt) {
        await nextTurn();
        pauseAt = performance.now() + MAX_BUSY_MS;
      }
      this.stop.throwIfAborted();
      if (bytes.length < to) throw new TypeError('bytes must not be detached or shrunk while they are being searched');
      const chunk = bytes.subarray(at, Math.min(to, at + this.chunkBytes));
      const started = performance.now();
      yield chunk;
      this.adapt(chunk.length, performance.now() - started);
      at += chunk.length;
    }
  }

  private adapt(size: number, milliseconds: number): void {
    if (milliseconds > MAX_BUSY_MS) this.chunkBytes = Math.max(MIN_CHUNK_BYTES, this.chunkBytes / 4);
    else if (milliseconds < MAX_BUSY_MS / 4 && size === this.chunkBytes)
      this.chunkBytes = Math.min(MAX_CHUNK_BYTES, size * 2);
  }
}
