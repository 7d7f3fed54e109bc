// Reads pipes without tying up a thread, so that a search can end while the writer is silent.

import { unlessAborted } from '../../common/abort';
import { nextTask } from '../../common/next-task';
import { builtin } from '../builtins';
import { sleep } from '../timers';
import type { Input } from './input';
import { borrowBuffer, closeDescriptor } from './input';
import { StreamInput } from './stream-input';

const { closeSync, constants, open, openSync, readSync } = builtin('node:fs');
const { promisify } = builtin('node:util');

type Path = string | Buffer | URL;

/** An empty pipe is tried again this many times at once, and then after waits that grow to this long. */
const QUICK_TRIES = 64;
const MAX_WAIT_MS = 16;

const { O_NONBLOCK, O_RDONLY, O_RDWR } = constants;

export function openPipe(path: Path, stop: AbortSignal): Promise<Input> {
  // A socket closes the descriptor that it is given. In a worker, Node would close that number a second time when the
  // worker ends, whoever has it by then. Bun and Deno cannot make a socket of a pipe at all.
  const canUseSocket = builtin('node:worker_threads').isMainThread && !process.versions.bun && !process.versions.deno;
  return canUseSocket ? openAsSocket(path, stop) : openForPolling(path, stop);
}

async function openAsSocket(path: Path, stop: AbortSignal): Promise<Input> {
  const { Socket } = builtin('node:net');
  const fd = await promisify(open)(path, O_RDONLY | O_NONBLOCK);
  try {
    const socket = new Socket({ fd, readable: true, writable: false });
    const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
    return new StreamInput(socket, stop, () => {
      socket.destroy();
      return closed;
    });
  } catch (error) {
    await closeDescriptor(fd);
    throw error;
  }
}

/** Until a pipe has had a writer, reading it looks the same as at its end. An ordinary `open` waits for one. */
async function openOnceWritten(path: Path, stop: AbortSignal): Promise<number> {
  const opening = promisify(open)(path, O_RDONLY);
  try {
    const waited = await unlessAborted(opening, stop);
    try {
      return openSync(path, O_RDONLY | O_NONBLOCK);
    } finally {
      closeSync(waited);
    }
  } catch (error) {
    if (stop.aborted) void endWaitForWriter(path, opening);
    throw error;
  }
}

/** Nothing but a writer ends that wait, so this is one for a moment. */
async function endWaitForWriter(path: Path, opening: Promise<number>): Promise<void> {
  try {
    const writer = openSync(path, O_RDWR | O_NONBLOCK);
    await opening.then(closeSync).finally(() => closeSync(writer));
  } catch {
    opening.then(closeSync, () => {});
  }
}

async function openForPolling(path: Path, stop: AbortSignal): Promise<Input> {
  const fd = await openOnceWritten(path, stop);
  let isClosed = false;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const buffer = borrowBuffer();
    for (let tries = 0; !isClosed; tries++) {
      const size = readIfReady(fd, buffer);
      if (size === 0) return;
      if (size === undefined) {
        await (tries < QUICK_TRIES ? nextTask() : sleep(Math.min(MAX_WAIT_MS, tries - QUICK_TRIES)));
      } else {
        tries = 0;
        yield buffer.subarray(0, size);
      }
    }
  }
  return new StreamInput(chunks(), stop, () => {
    isClosed = true;
    return closeDescriptor(fd);
  });
}

function readIfReady(fd: number, buffer: Uint8Array): number | undefined {
  try {
    return readSync(fd, buffer, 0, buffer.length, null);
  } catch (error) {
    const { code, name } = error as NodeJS.ErrnoException;
    if (code === 'EAGAIN' || name === 'WouldBlock') return undefined;
    throw error;
  }
}
