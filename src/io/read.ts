import { close, read, readSync } from 'node:fs';
import { allocate } from '../library';

/** Measured against 0.25 to 4 MiB: smaller reads lose their time on the way to the thread pool and back. */
export const READ_BYTES = 2 * 1024 * 1024;
export const READS_IN_FLIGHT = 4;
/** For small files and for devices. Four of these fit in a slab of `allocate`, which spares a Wasm memory. */
export const SMALL_READ_BYTES = 256 * 1024;

/** Kept so that searching one file after another does not make a Wasm memory for each. */
let spareBuffer: Uint8Array | undefined;

export function borrowBuffer(size: number): Uint8Array {
  const buffer = spareBuffer && spareBuffer.length >= size ? spareBuffer : allocate(size);
  if (buffer === spareBuffer) spareBuffer = undefined;
  return buffer;
}

export function returnBuffer(buffer: Uint8Array): void {
  if (buffer.length > (spareBuffer?.length ?? 0)) spareBuffer = buffer;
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
