// Reads chunks from any kind of source: a web stream, a Blob or an iterable.

import { throwIfAborted, unlessAborted } from '../common/abort';
import { wrongType } from '../common/checks';
import { unsupported } from '../common/errors';
import { nextTask } from '../common/next-task';
import { type Haystack, type Sequence, sliceOf, toText } from '../common/text';
import { BlobReader, cancel } from './blob';

/** Chunks to search, which must be all strings or all bytes. Node's streams are async iterables. */
export type Source = ReadableStream<Haystack> | AsyncIterable<Haystack> | Iterable<Haystack> | Blob;

interface Reader {
  read(): Promise<{ done?: boolean; value?: unknown }>;
  /** Tells the source that no more is wanted. It does not wait, since a stalled source may never answer. */
  release(reason: unknown): void;
}

/** Sources are known by their methods, so that those of another realm or a polyfill work too. */
type Shapes = Partial<ReadableStream & Blob & AsyncIterable<unknown> & Iterable<unknown> & { destroy(): void }>;

const MAX_BUSY_MS = 10;
/** A Blob comes in chunks of megabytes. So much could hold enough lines to keep a page busy for too long. */
const BLOB_PIECE_BYTES = 32 * 1024;

function openSource(source: Source): Reader {
  // Iterating over one of these would give characters or numbers, which is never what was meant.
  if (typeof source === 'string' || ArrayBuffer.isView(source)) return openSource([source]);
  const shape = (source ?? {}) as Shapes;
  if (typeof shape.getReader === 'function') {
    const reader = (source as ReadableStream).getReader();
    return { read: () => reader.read(), release: (reason) => cancel(reader, reason) };
  }
  const iterator = shape[Symbol.asyncIterator]?.() ?? shape[Symbol.iterator]?.();
  if (!iterator) {
    if (typeof shape.stream === 'function') return openSource(shape.stream());
    if (typeof shape.slice === 'function' && typeof shape.size === 'number')
      throw unsupported(
        "this Blob cannot be read, since it has no stream(), like jsdom's and React Native's; give its bytes",
      );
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
      (async () => iterator.return?.())().catch(() => {});
      // A Node stream's iterator puts `return` off until its pending read is answered.
      shape.destroy?.();
    },
  };
}

/** A Blob, or text in memory. Bun has Blobs for pipes too, whose size is infinite. */
function seekableOf(source: Source): BlobReader | Sequence | undefined {
  if (typeof source === 'string' || ArrayBuffer.isView(source)) return toText(source, 'source');
  const { stream, slice, size } = (source ?? {}) as Shapes;
  const isBlob = typeof stream === 'function' && typeof slice === 'function' && Number.isFinite(size);
  return isBlob ? new BlobReader(source as Blob) : undefined;
}

/** Reads a source's chunks, until the search is stopped. */
export class ChunkReader {
  /** Known only if the source can be read at any place. For a Blob it is no more than a hint. */
  readonly size: number | undefined;
  readonly isString: boolean;
  readonly blob: BlobReader | undefined;
  private readonly text: Sequence | undefined;
  private reader: Reader | undefined;
  private pauseAt: number;

  /** It pauses now and then for a Blob, and if it `canBeAborted`. Chunks that are always ready leave the event loop no turn. */
  constructor(
    private readonly source: Source,
    canBeAborted: boolean,
  ) {
    const seekable = seekableOf(source);
    if (seekable instanceof BlobReader) this.blob = seekable;
    else this.text = seekable;
    this.isString = typeof seekable === 'string';
    this.size = this.blob?.size ?? this.text?.length;
    this.pauseAt = canBeAborted || this.blob ? 0 : Infinity;
  }

  /** Takes a stream at once, so that a wrong or locked one is an error of the call. */
  open(): this {
    if (this.size === undefined) this.reader = openSource(this.source);
    return this;
  }

  release(reason: unknown): void {
    this.reader?.release(reason);
    this.reader = undefined;
  }

  /** Any source but a seekable one gives all its chunks, whatever the range. */
  async *chunks(from: number, to: number, stop: AbortSignal): AsyncGenerator<Sequence, void> {
    const { blob, text } = this;
    const isBlob = blob !== undefined;
    throwIfAborted(stop);
    if (this.size !== undefined) {
      this.release(undefined);
      this.reader = openSource(blob?.chunks(from, to) ?? [sliceOf(text as Sequence, from, to)]);
    }
    while (true) {
      throwIfAborted(stop);
      const { done, value } = await unlessAborted((this.reader as Reader).read(), stop);
      if (done) return;
      const chunk = toText(value, 'chunk');
      let at = 0;
      do {
        if (this.needsPause) await this.pause(stop);
        yield isBlob ? sliceOf(chunk, at, at + BLOB_PIECE_BYTES) : chunk;
        at += BLOB_PIECE_BYTES;
      } while (isBlob && at < chunk.length);
    }
  }

  get needsPause(): boolean {
    this.pauseAt ||= Date.now() + MAX_BUSY_MS;
    return this.pauseAt !== Infinity && Date.now() >= this.pauseAt;
  }

  async pause(stop: AbortSignal): Promise<void> {
    await nextTask();
    this.pauseAt = 0;
    throwIfAborted(stop);
  }
}
