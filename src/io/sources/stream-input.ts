import { unlessAborted } from '../../common/abort';
import { concat } from '../../common/text';
import { bomOf, couldStartBom, type MarkedEncoding } from './bom';
import type { Input } from './input';
import { borrowBuffer, closeDescriptor, readInto, returnBuffer } from './read';

/** Anything that can be read only once, front to back. */
export class StreamInput implements Input {
  readonly close: () => Promise<void>;
  private readonly iterator: AsyncIterator<Uint8Array>;
  private readonly stop: AbortSignal;
  private peeked: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>, stop: AbortSignal, close: () => Promise<void>) {
    this.iterator = chunks[Symbol.asyncIterator]();
    this.stop = stop;
    this.close = close;
  }

  async markedEncoding(): Promise<MarkedEncoding | undefined> {
    while (couldStartBom(this.peeked)) {
      const chunk = await this.next();
      if (!chunk) break;
      this.peeked = concat([this.peeked, chunk], Uint8Array);
    }
    return bomOf(this.peeked);
  }

  async *chunks(): AsyncGenerator<Uint8Array, void> {
    if (this.peeked.length > 0) yield this.peeked;
    for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
  }

  private async next(): Promise<Uint8Array | undefined> {
    this.stop.throwIfAborted();
    return (await unlessAborted(this.iterator.next(), this.stop)).value;
  }
}

/** For devices, and files such as those under /proc, whose size is given as 0. */
export function sequentialInput(fd: number, stop: AbortSignal, mayBlock: boolean): Input {
  let reading: Promise<Uint8Array> | undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const buffer = borrowBuffer();
    while (true) {
      reading = readInto(fd, buffer, null);
      const chunk = await reading;
      reading = undefined;
      if (chunk.length === 0) break;
      yield chunk;
    }
    returnBuffer(buffer);
  }
  return new StreamInput(chunks(), stop, async () => {
    // A read cannot be called off, and its descriptor must not be reused under it.
    const isStuck = mayBlock && reading;
    const closing = Promise.allSettled([reading]).then(() => closeDescriptor(fd));
    if (isStuck) closing.catch(() => {});
    else await closing;
  });
}

/** A socket waits on a pipe without tying up a thread, so a search can end while the writer is silent. */
export async function pipeInput(fd: number, stop: AbortSignal): Promise<Input> {
  const { Socket } = await import('node:net');
  const socket = new Socket({ fd, readable: true, writable: false });
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  return new StreamInput(socket, stop, () => {
    socket.destroy();
    return closed;
  });
}
