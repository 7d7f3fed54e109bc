// Reads chunks from any kind of source: a web stream, a Blob or an iterable.

import { throwIfAborted, unlessAborted } from '../common/abort';
import { wrongType } from '../common/checks';
import { unsupported } from '../common/errors';
import type { Peekable } from '../common/first-bytes';
import { nextTask } from '../common/next-task';
import { concat, type Haystack, NO_BYTES, type Sequence, sliceOf, toText } from '../common/text';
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
/** A Blob or gzip comes in chunks of megabytes. So much could hold enough lines to keep a page busy for too long. */
const PIECE_BYTES = 32 * 1024;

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
  /** What has been read only to look at it. A stream cannot be read again, so `chunks` begins with this. */
  private head: Sequence | undefined;
  private readonly isPaced: boolean;

  /**
   * It pauses now and then for a Blob or unpacked gzip, and if it `canBeAborted`. Chunks that are always ready leave the event
   * loop no turn.
   */
  constructor(
    private readonly source: Source,
    canBeAborted: boolean,
    isUnpacked = false,
  ) {
    const seekable = seekableOf(source);
    if (seekable instanceof BlobReader) this.blob = seekable;
    else this.text = seekable;
    this.isString = typeof seekable === 'string';
    this.size = this.blob?.size ?? this.text?.length;
    this.isPaced = isUnpacked || this.blob !== undefined;
    this.pauseAt = canBeAborted || this.isPaced ? 0 : Infinity;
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

  /** Text has no first bytes. */
  peekable(stop: AbortSignal): Peekable {
    const peek: Peekable['peek'] = async (size, needsMore) => {
      if (this.head === undefined) this.seek(0, size);
      this.head ??= NO_BYTES;
      while (typeof this.head !== 'string' && needsMore(this.head)) {
        // Its owner may write over a chunk once the next is asked for.
        const before: Uint8Array = new Uint8Array(this.head);
        const chunk = await this.read(stop);
        if (chunk === undefined) {
          this.head = before;
          break;
        }
        if (before.length === 0) this.head = chunk;
        else if (typeof chunk === 'string') throw wrongType('chunk', 'bytes, as those before it were', chunk);
        else this.head = concat([before, chunk], Uint8Array);
      }
      return typeof this.head === 'string' ? NO_BYTES : this.head;
    };
    return { peek };
  }

  /** Any source but a seekable one gives all its chunks, whatever the range. */
  async *chunks(from: number, to: number, stop: AbortSignal): AsyncGenerator<Sequence, void> {
    const { isPaced } = this;
    const head = this.size === undefined && this.head?.length ? this.head : undefined;
    this.head = undefined;
    this.seek(from, to);
    for (let chunk = head ?? (await this.read(stop)); chunk !== undefined; chunk = await this.read(stop)) {
      yield isPaced ? sliceOf(chunk, 0, PIECE_BYTES) : chunk;
      for (let at = PIECE_BYTES; isPaced && at < chunk.length; at += PIECE_BYTES) {
        if (this.needsPause) await this.pause(stop);
        yield sliceOf(chunk, at, at + PIECE_BYTES);
      }
    }
  }

  private seek(from: number, to: number): void {
    if (this.size === undefined) return;
    this.release(undefined);
    this.reader = openSource(this.blob?.chunks(from, to) ?? [sliceOf(this.text as Sequence, from, to)]);
  }

  private async read(stop: AbortSignal): Promise<Sequence | undefined> {
    if (this.needsPause) await this.pause(stop);
    throwIfAborted(stop);
    const { done, value } = (await unlessAborted(this.reader?.read() ?? Promise.resolve({ done: true }), stop)) as {
      done?: boolean;
      value?: unknown;
    };
    if (!done) return toText(value, 'chunk');
    this.release(undefined);
    return undefined;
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
