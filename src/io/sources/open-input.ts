import { builtin } from '../builtins';
import { FileInput } from './file-input';
import type { Input } from './input';
import { closeDescriptor } from './input';
import { openPipe } from './pipe';
import { StreamInput, sequentialInput } from './stream-input';

const { fstatSync, open, stat } = builtin('node:fs');
const { promisify } = builtin('node:util');

const STANDARD_INPUT = 0;

/** The error that reading it would give, but with the path, which Node leaves out. */
function isDirectory(path: string | Buffer | URL): Error {
  const errno = -builtin('node:os').constants.errno.EISDIR;
  const error = new Error(`EISDIR: illegal operation on a directory, read '${path}'`);
  return Object.assign(error, { errno, code: 'EISDIR', syscall: 'read', path: String(path) });
}

export async function openInput(path: string | Buffer | URL, stop: AbortSignal): Promise<Input> {
  stop.throwIfAborted();
  // Only Linux is known to report the end of a pipe that was opened without waiting for its writer.
  const isPipe = process.platform === 'linux' && (await promisify(stat)(path).catch(() => undefined))?.isFIFO();
  if (isPipe) return openPipe(path, stop);
  const fd = await promisify(open)(path, 'r');
  try {
    const stats = fstatSync(fd);
    if (stats.isDirectory()) throw isDirectory(path);
    if (stats.isFile() && stats.size > 0) return new FileInput(fd, stats.size);
    // Files such as those under /proc give their size as 0. Only reading tells them from an empty one.
    const input = sequentialInput(fd, stop, !stats.isFile());
    const isEmptyFile = stats.isFile() && (await input.peek(1, (head) => head.length === 0)).length === 0;
    return isEmptyFile ? new FileInput(fd, 0) : input;
  } catch (error) {
    await closeDescriptor(fd);
    throw error;
  }
}

export function openStandardInput(stop: AbortSignal): Input {
  const stats = fstatSync(STANDARD_INPUT);
  // Node presents a directory as empty input.
  if (stats.isDirectory()) throw new Error('is a directory');
  // Another program may have read some of a redirected file already, so it too is read front to back.
  if (stats.isFile()) return new StreamInput(new FileInput(STANDARD_INPUT, 0).chunksFrom(null, Infinity), stop);
  const { stdin } = process;
  return new StreamInput(stdin.destroyed ? noChunks() : stdin, stop, async () => {
    stdin.destroy();
  });
}

async function* noChunks(): AsyncGenerator<Uint8Array, void> {}
