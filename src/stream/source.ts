// Reads chunks from any kind of source: a web stream, a Blob or an iterable.

import { unlessAborted } from '../common/abort';
import { wrongType } from '../common/checks';
import { nextTask } from '../common/next-task';
import { type Haystack, type Sequence, toText } from '../common/text';

/** Chunks to search, which must be all strings or all bytes. Node's streams are async iterables. */
export type Source = ReadableStream<Haystack> | AsyncIterable<Haystack> | Iterable<Haystack> | Blob;

export interface Reader {
  read(): Promise<{ done?: boolean; value?: unknown }>;
  /** Tells the source that no more is wanted. It does not wait, since a stalled source may never answer. */
  release(reason: unknown): void;
}

/** Sources are known by their methods, so that those of another realm or a polyfill work too. */
type Shapes = Partial<ReadableStream & Blob & AsyncIterable<unknown> & Iterable<unknown> & { destroy(): void }>;

const MAX_BUSY_MS = 20;

function ignore(): void {}

export function openSource(source: Source): Reader {
  // Iterating over one of these would give characters or numbers, which is never what was meant.
  if (typeof source === 'string' || ArrayBuffer.isView(source)) return openSource([source]);
  const shape = (source ?? {}) as Shapes;
  if (typeof shape.getReader === 'function') {
    const reader = (source as ReadableStream).getReader();
    return {
      read: () => reader.read(),
      release(reason: unknown): void {
        reader.cancel(reason).catch(ignore);
        reader.releaseLock();
      },
    };
  }
  const iterator = shape[Symbol.asyncIterator]?.() ?? shape[Symbol.iterator]?.();
  if (!iterator) {
    if (typeof shape.stream === 'function') return openSource(shape.stream());
    throw wrongType('source', 'a ReadableStream, a Blob or an iterable of chunks', source);
  }
  let isOpen = true;
  return {
    async read(): Promise<IteratorResult<unknown>> {
      const result = await iterator.next();
      isOpen = !result.done;
      return result;
    },
    release(): void {
      if (!isOpen) return;
      (async () => iterator.return?.())().catch(ignore);
      // A Node stream's iterator puts `return` off until its pending read is answered.
      shape.destroy?.();
    },
  };
}

/** Reads a source's chunks, until the search is stopped. */
export class ChunkReader {
  private pauseAt: number;

  /** With `canBeAborted` it pauses now and then. A source that is always ready would leave an abort no turn to happen in. */
  constructor(
    private readonly reader: Reader,
    private readonly stop: AbortSignal,
    canBeAborted: boolean,
  ) {
    this.pauseAt = canBeAborted ? Date.now() + MAX_BUSY_MS : Infinity;
  }

  /** The next chunk, or undefined at the source's end. */
  async next(): Promise<Sequence | undefined> {
    this.stop.throwIfAborted();
    const { done, value } = await unlessAborted(this.reader.read(), this.stop);
    if (Date.now() >= this.pauseAt) {
      await nextTask();
      this.pauseAt = Date.now() + MAX_BUSY_MS;
      this.stop.throwIfAborted();
    }
    return done ? undefined : toText(value, 'chunk');
  }
}
