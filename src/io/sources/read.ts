// Reads from a descriptor, and keeps a few buffers to read into.

import { allocate } from '../../library';
import { builtin } from '../builtins';

const { close, read, readSync } = builtin('node:fs');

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
    if (size === 0) throw new Error('the file was truncated while it was being searched');
    filled += size;
  }
  return bytes;
}

export function closeDescriptor(fd: number): Promise<void> {
  return new Promise((resolve, reject) => close(fd, (error) => (error ? reject(error) : resolve())));
}
