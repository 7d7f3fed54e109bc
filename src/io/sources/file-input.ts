import { readSync } from 'node:fs';
import { bomOf, type MarkedEncoding } from '../../common/bom';
import type { Input } from './input';
import { Pace } from './pace';
import { borrowBuffer, closeDescriptor, readInto, returnBuffer } from './read';

/** A read that takes longer than this has probably had to wait for a disk or a network. */
const MAX_CACHED_READ_MS = 1;

/** A regular file. It is searched up to the size that it had when it was opened. */
export class FileInput implements Input {
  readonly seekable: { readonly fd: number; readonly size: number };
  private readonly pace: Pace;
  private wasLastReadQuick = false;

  constructor(fd: number, size: number, stop: AbortSignal) {
    this.seekable = { fd, size };
    this.pace = new Pace(stop);
  }

  async markedEncoding(): Promise<MarkedEncoding | undefined> {
    return bomOf(await readInto(this.seekable.fd, new Uint8Array(3), 0));
  }

  /**
   * While the file comes from the system's cache, this thread reads it itself, so that each block is still in its own
   * cache when it is searched. Otherwise Node's thread pool reads, so that the event loop does not wait for the disk.
   */
  async *chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    const { fd, size } = this.seekable;
    const stop = Math.min(end, size);
    const buffer = borrowBuffer();
    try {
      for (let position = start; position < stop; ) {
        const wanted = Math.min(buffer.length, stop - position);
        const started = performance.now();
        const filled = this.wasLastReadQuick
          ? readSync(fd, buffer, 0, wanted, position)
          : (await readInto(fd, buffer.subarray(0, wanted), position)).length;
        this.wasLastReadQuick = performance.now() - started < MAX_CACHED_READ_MS;
        // A file may shrink, and those under /sys are shorter than they say.
        if (filled === 0) return;
        position += filled;
        yield* this.pace.chunksOf(buffer, 0, filled);
      }
    } finally {
      returnBuffer(buffer);
    }
  }

  close(): Promise<void> {
    return closeDescriptor(this.seekable.fd);
  }
}
