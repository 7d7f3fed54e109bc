// The bytes of a file or of standard input, as they come.

import { fstatSync, readSync, type Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { allocate } from '../..';

export interface OpenFile {
  readonly stats: Stats;
  /** A path by which the same bytes can be read again, from any offset. */
  readonly path: string | undefined;
  /** Each chunk is valid until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  close(): Promise<unknown>;
}

const STANDARD_INPUT = 0;
const READ_BYTES = 256 * 1024;

/** Files are read one at a time, so they share it. */
let buffer: Uint8Array | undefined;

/** A regular file never keeps its reader waiting long, and reading it on this thread is twice as fast. */
function* readRegularFile(fd: number, size: number, isFromStart: boolean): Generator<Uint8Array, void> {
  buffer ??= allocate(READ_BYTES);
  for (let done = 0; done < size; ) {
    const filled = readSync(fd, buffer, 0, Math.min(READ_BYTES, size - done), isFromStart ? done : null);
    if (filled === 0) return;
    done += filled;
    yield buffer.subarray(0, filled);
  }
}

async function* readInTurn(handle: FileHandle): AsyncGenerator<Uint8Array, void> {
  buffer ??= allocate(READ_BYTES);
  while (true) {
    const { bytesRead } = await handle.read(buffer, 0, READ_BYTES, null);
    if (bytesRead === 0) return;
    yield buffer.subarray(0, bytesRead);
  }
}

export function openStandardInput(): OpenFile {
  const stats = fstatSync(STANDARD_INPUT);
  // Node presents a directory as empty input.
  if (stats.isDirectory()) throw new Error('is a directory');
  if (stats.isFile())
    return { stats, path: undefined, chunks: readRegularFile(STANDARD_INPUT, Infinity, false), close: async () => {} };
  const { stdin } = process;
  return { stats, path: undefined, chunks: stdin.destroyed ? [] : stdin, close: async () => stdin.destroy() };
}

export async function openFile(path: string): Promise<OpenFile> {
  const handle = await open(path);
  const stats = fstatSync(handle.fd);
  const close = (): Promise<void> => handle.close();
  // Files such as those under /proc give their size as 0, whatever they hold.
  return stats.isFile() && stats.size > 0
    ? { stats, path, chunks: readRegularFile(handle.fd, stats.size, true), close }
    : { stats, path: undefined, chunks: readInTurn(handle), close };
}

export function isStandardOutput({ stats }: OpenFile): boolean {
  const output = fstatSync(process.stdout.fd);
  // Some file systems have no inode numbers, and give 0 for every file.
  return stats.isFile() && stats.ino !== 0 && stats.ino === output.ino && stats.dev === output.dev;
}
