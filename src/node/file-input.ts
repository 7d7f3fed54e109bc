import { setImmediate as nextTurn } from 'node:timers/promises';
import { bomOf, type MarkedEncoding } from './bom';
import type { Input } from './input';
import {
  borrowBuffer,
  CHUNK_BYTES,
  closeDescriptor,
  READ_BYTES,
  READS_IN_FLIGHT,
  readInto,
  returnBuffer,
} from './read';

/** Reads that are already done would otherwise be searched back to back, with the event loop waiting. */
const MAX_BUSY_MS = 3;

export class FileInput implements Input {
  readonly seekable: { readonly fd: number; readonly size: number };
  private readonly stop: AbortSignal;

  constructor(fd: number, size: number, stop: AbortSignal) {
    this.seekable = { fd, size };
    this.stop = stop;
  }

  async markedEncoding(): Promise<MarkedEncoding | undefined> {
    return bomOf(await readInto(this.seekable.fd, new Uint8Array(3), 0));
  }

  /** The thread pool reads ahead, straight into Wasm memory, while this thread searches. */
  async *chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    const { fd, size } = this.seekable;
    const readBytes = size > READ_BYTES ? READ_BYTES : Math.min(size + 1, CHUNK_BYTES);
    const buffer = borrowBuffer(readBytes * READS_IN_FLIGHT);
    const reads: Promise<Uint8Array>[] = [];
    let position = start;
    let requested = start;
    let turn = 0;
    let pauseAt = performance.now() + MAX_BUSY_MS;
    try {
      while (position < end) {
        // The size is only a hint: a file may grow, and those under /sys are shorter than they say.
        while (reads.length === 0 || (reads.length < READS_IN_FLIGHT && requested < Math.min(end, size))) {
          const slot = (turn++ % READS_IN_FLIGHT) * readBytes;
          const reading = readInto(fd, buffer.subarray(slot, slot + Math.min(readBytes, end - requested)), requested);
          reading.catch(() => {});
          reads.push(reading);
          requested += readBytes;
        }
        const bytes = await (reads.shift() as Promise<Uint8Array>);
        if (bytes.length === 0) return;
        position += bytes.length;
        if (bytes.length < readBytes) {
          await Promise.allSettled(reads.splice(0));
          requested = position;
        }
        for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
          if (performance.now() > pauseAt) {
            await nextTurn();
            pauseAt = performance.now() + MAX_BUSY_MS;
          }
          this.stop.throwIfAborted();
          yield bytes.subarray(at, at + CHUNK_BYTES);
        }
      }
    } finally {
      await Promise.allSettled(reads);
      returnBuffer(buffer);
    }
  }

  close(): Promise<void> {
    return closeDescriptor(this.seekable.fd);
  }
}
