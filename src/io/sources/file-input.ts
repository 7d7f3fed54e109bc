import { builtin } from '../builtins';
import { now } from '../timers';
import type { Input } from './input';
import { borrowBuffer, closeDescriptor, readInto, returnBuffer } from './input';

const { closeSync, readSync } = builtin('node:fs');

/** A read that takes longer than this has probably had to wait for a disk or a network. */
const MAX_CACHED_READ_MS = 1;
/** The answer from Node's thread pool may also have had to wait while other searches had their turn. */
const MAX_CACHED_POOL_READ_MS = 5;

/** A regular file. It is searched up to the size that it had when it was opened. */
export class FileInput implements Input {
  readonly seekable: { readonly fd: number; readonly size: number };
  private wasLastReadQuick = false;
  private head: Uint8Array = new Uint8Array(0);

  constructor(fd: number, size: number) {
    this.seekable = { fd, size };
  }

  async peek(size: number): Promise<Uint8Array> {
    const wanted = Math.min(size, this.seekable.size);
    if (this.head.length < wanted) {
      const head = new Uint8Array(wanted);
      this.head = head.subarray(0, await this.read(head, 0));
    }
    return this.head;
  }

  chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    return this.chunksFrom(start, Math.min(end, this.seekable.size) - start);
  }

  /** With null for `start`, it reads on from wherever the descriptor stands. */
  async *chunksFrom(start: number | null, length: number): AsyncGenerator<Uint8Array, void> {
    const buffer = borrowBuffer();
    try {
      for (let done = 0; done < length; ) {
        const filled = await this.read(buffer.subarray(0, length - done), start === null ? null : start + done);
        // A file may shrink, and those under /sys are shorter than they say.
        if (filled === 0) return;
        done += filled;
        yield buffer.subarray(0, filled);
      }
    } finally {
      returnBuffer(buffer);
    }
  }

  /**
   * While the file comes from the system's cache, this thread reads it itself, so that each block is still in its own
   * cache when it is searched. Otherwise Node's thread pool reads, so that the event loop does not wait for the disk.
   */
  private async read(buffer: Uint8Array, position: number | null): Promise<number> {
    const { fd } = this.seekable;
    const started = now();
    const filled = this.wasLastReadQuick
      ? readSync(fd, buffer, 0, buffer.length, position)
      : (await readInto(fd, buffer, position)).length;
    this.wasLastReadQuick = now() - started < (this.wasLastReadQuick ? MAX_CACHED_READ_MS : MAX_CACHED_POOL_READ_MS);
    return filled;
  }

  async close(): Promise<void> {
    if (this.wasLastReadQuick) closeSync(this.seekable.fd);
    else await closeDescriptor(this.seekable.fd);
  }
}
