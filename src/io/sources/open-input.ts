import { fstat, open, stat } from 'node:fs';
import { promisify } from 'node:util';
import { FileInput } from './file-input';
import type { Input } from './input';
import { openPipe } from './pipe';
import { closeDescriptor } from './read';
import { sequentialInput } from './stream-input';

export async function openInput(path: string | Buffer | URL, stop: AbortSignal): Promise<Input> {
  stop.throwIfAborted();
  // Only Linux is known to report the end of a pipe that was opened without waiting for its writer.
  const isPipe = process.platform === 'linux' && (await promisify(stat)(path).catch(() => undefined))?.isFIFO();
  if (isPipe) return openPipe(path, stop);
  const fd = await promisify(open)(path, 'r');
  try {
    const stats = await promisify(fstat)(fd);
    if (stats.isFile() && stats.size > 0) return new FileInput(fd, stats.size, stop);
    // Files such as those under /proc give their size as 0. Only reading tells them from an empty one.
    const input = sequentialInput(fd, stop, !stats.isFile());
    return stats.isFile() && (await input.isEmpty()) ? new FileInput(fd, 0, stop) : input;
  } catch (error) {
    await closeDescriptor(fd);
    throw error;
  }
}
