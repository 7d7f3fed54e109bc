import { bomOf, type MarkedEncoding } from './bom';
import type { Input } from './input';
import { Pace } from './pace';
import {
  borrowBuffer,
  closeDescriptor,
  READ_BYTES,
  READS_IN_FLIGHT,
  readInto,
  returnBuffer,
  SMALL_READ_BYTES,
} from './read';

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
    const readBytes = size > READ_BYTES ? READ_BYTES : Math.min(size + 1, SMALL_READ_BYTES);
    const buffer = borrowBuffer(readBytes * READS_IN_FLIGHT);
    const pace = new Pace();
    const reads: Promise<Uint8Array>[] = [];
    let position = start;
    let requested = start;
    let turn = 0;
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
        for (let at = 0; at < bytes.length; ) {
          if (pace.shouldPause()) await pace.pause();
          this.stop.throwIfAborted();
          const chunk = bytes.subarray(at, at + pace.chunkBytes);
          const started = performance.now();
          yield chunk;
          pace.note(performance.now() - started);
          at += chunk.length;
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
