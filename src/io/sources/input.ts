// What a search needs of the source of its bytes, and how to read from a descriptor.

import { fileTruncated } from '../../common/errors';
import type { Peekable } from '../../common/first-bytes';
import { allocate } from '../../library';
import { builtin } from '../builtins';

/** Bytes of which any part can be read at any time: a regular file, or an array. */
export type Seekable = { readonly size: number } & ({ readonly fd: number } | { readonly bytes: Uint8Array });

/** Bytes that can be read in chunks. */
export interface ChunkSource {
  /** Hears, before it is asked for the next chunk, an offset before which no later match starts. */
  onSettled?(offset: number): void;
  /** Only for packed input. Once the chunks have ended: whether damage ended them before the end of the text. */
  readonly hasBrokenOff?: (() => boolean) | undefined;
  readonly seekable?: Seekable;
  /**
   * The bytes in [start, end). A source that is not seekable gives all of its bytes instead, and leaves the clipping to
   * the scan. Each chunk is valid until the next is asked for.
   */
  chunks(start: number, end: number): AsyncGenerator<Uint8Array, void>;
}

/** A file or pipe being read. */
export interface Input extends ChunkSource, Peekable {
  close(): Promise<void>;
}

export function arraySource(bytes: Uint8Array): ChunkSource {
  const { length } = bytes;
  return {
    seekable: { bytes, size: length },
    async *chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
      if (bytes.length < length)
        throw new TypeError('bytes must not be detached or shrunk while they are being searched');
      yield bytes.subarray(start, end);
    },
  };
}

const { close, fstatSync, read, readSync } = builtin('node:fs');

/** Small enough to be still in the processor's cache when it is searched, and large enough to hide the cost of a read. */
const READ_BYTES = 256 * 1024;
const MAX_SPARE_BUFFERS = 8;

const spareBuffers: Uint8Array[] = [];

/** A buffer to read into, which the core searches in place. */
export function borrowBuffer(): Uint8Array {
  return spareBuffers.pop() ?? allocate(READ_BYTES);
}

export function returnBuffer(buffer: Uint8Array): void {
  if (spareBuffers.length < MAX_SPARE_BUFFERS) spareBuffers.push(buffer);
}

/** Resolves with the part of `buffer` that was filled. */
export function readInto(fd: number, buffer: Uint8Array, position: number | null): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    read(fd, buffer, 0, buffer.length, position, (error, size) =>
      error ? reject(error) : resolve(buffer.subarray(0, size)),
    );
  });
}

export function readRangeSync(fd: number, from: number, to: number): Uint8Array {
  const bytes = new Uint8Array(to - from);
  for (let filled = 0; filled < bytes.length; ) {
    const size = readSync(fd, bytes, filled, bytes.length - filled, from + filled);
    if (size === 0) throw fileTruncated();
    filled += size;
  }
  return bytes;
}

export function readSeekable(seekable: Seekable, from: number, to: number): Uint8Array {
  return 'fd' in seekable ? readRangeSync(seekable.fd, from, to) : seekable.bytes.subarray(from, to);
}

/** A file may have shrunk since it was opened. */
export function currentSizeOf(seekable: Seekable): number {
  return 'fd' in seekable ? fstatSync(seekable.fd).size : seekable.size;
}

export function closeDescriptor(fd: number): Promise<void> {
  return new Promise((resolve, reject) => close(fd, (error) => (error ? reject(error) : resolve())));
}
