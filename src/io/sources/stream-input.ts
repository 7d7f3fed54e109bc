import { unlessAborted } from '../../common/abort';
import { concat } from '../../common/text';
import type { Input } from './input';
import { borrowBuffer, closeDescriptor, readInto, returnBuffer } from './input';

/** Anything that can be read only once, front to back. */
export class StreamInput implements Input {
  private readonly iterator: AsyncIterator<Uint8Array>;
  private peeked: Uint8Array = new Uint8Array(0);

  constructor(
    chunks: AsyncIterable<Uint8Array>,
    private readonly stop: AbortSignal,
    readonly close: () => Promise<void> = async () => {},
  ) {
    this.iterator = chunks[Symbol.asyncIterator]();
  }

  async peek(_size: number, needsMore: (head: Uint8Array) => boolean): Promise<Uint8Array> {
    while (needsMore(this.peeked)) {
      const chunk = await this.next();
      if (!chunk) break;
      this.peeked = concat([this.peeked, chunk], Uint8Array);
    }
    return this.peeked;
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
export function sequentialInput(fd: number, stop: AbortSignal, mayBlock: boolean): StreamInput {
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
