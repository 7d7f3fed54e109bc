import { constants, fstat, open, stat } from 'node:fs';
import { promisify } from 'node:util';
import { FileInput } from './file-input';
import type { Input } from './input';
import { closeDescriptor } from './read';
import { pipeInput, sequentialInput } from './stream-input';

export async function openInput(path: string | Buffer | URL, stop: AbortSignal): Promise<Input> {
  stop.throwIfAborted();
  // Only Linux is known to report the end of a pipe that was opened without waiting for its writer.
  const isPipe = process.platform === 'linux' && (await promisify(stat)(path).catch(() => undefined))?.isFIFO();
  const fd = await promisify(open)(path, constants.O_RDONLY | (isPipe ? constants.O_NONBLOCK : 0));
  try {
    if (isPipe) return await pipeInput(fd, stop);
    const stats = await promisify(fstat)(fd);
    if (stats.isFile() && stats.size > 0) return new FileInput(fd, stats.size, stop);
    return sequentialInput(fd, stop, !stats.isFile());
  } catch (error) {
    await closeDescriptor(fd);
    throw error;
  }
}
