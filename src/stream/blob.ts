// Reads any range of a Blob.
//
// A Blob's `size` is only a hint, and `slice` goes by it. Node gives the size of a file modulo 2^32, Bun gives 0 for a file
// under /proc, and Bun and Chromium give 0 for one that is gone. Only the stream of the whole Blob shows where it really ends.
import { tagOf } from '../common/checks';
import { withCode } from '../common/errors';
import { toText } from '../common/text';

/** Node copies all of a slice as soon as it is read, however little of it is wanted. So slices begin at this size, and double. */
const FIRST_SLICE_BYTES = 512 * 1024;
/** Up to this size, a Blob is read through to learn where it ends. */
const MAX_MEASURED_BYTES = 1024 * 1024;

/** Does not wait, since a stalled source may never answer. */
export function cancel(reader: ReadableStreamDefaultReader, reason?: unknown): void {
  reader.cancel(reason).catch(() => {});
  reader.releaseLock();
}

export class BlobReader {
  readonly size: number;
  /** A browser knows the size that a File had when it was picked. */
  private readonly isFile: boolean;

  constructor(private readonly blob: Blob) {
    this.size = blob.size;
    this.isFile = tagOf(blob) === 'File';
  }

  /** The bytes in [from, to). A chunk may be empty. */
  async *chunks(from: number, to: number): AsyncGenerator<Uint8Array, void> {
    const { blob, size, isFile } = this;
    // At least the last byte is read, which shows whether the Blob can be read at all.
    let at = Math.max(0, Math.min(from, size - 1));
    const slicedEnd = from === 0 && to > size ? 0 : Math.min(to, size);
    for (let length = FIRST_SLICE_BYTES; at < slicedEnd; length *= 2) {
      const end = Math.min(slicedEnd, at + length);
      at = yield* this.read(blob.slice(at, end), at, from, to);
      if (at < end) break;
    }
    // No slice reaches past `size`, so whatever lies there takes a reading from the start.
    if (to > size && (slicedEnd === 0 || !isFile)) at = yield* this.read(blob, 0, Math.max(at, from), to);
    // Firefox reads a File that has shrunk without complaint.
    if (isFile && at < Math.min(to, size)) throw this.changed(new Error(`it ends at ${at} of ${size} bytes`));
  }

  /** Its length, for a search that counts from the end. A large `size` has to be believed. */
  async measure(): Promise<number> {
    if (this.size > MAX_MEASURED_BYTES) return this.size;
    let length = 0;
    for await (const chunk of this.chunks(0, MAX_MEASURED_BYTES + 1)) length += chunk.length;
    if (length <= MAX_MEASURED_BYTES) return length;
    const message = `fromEnd and negative offsets need a Blob's true size, and this one is longer than the ${this.size} bytes that it reports`;
    throw withCode('ERR_KMP_NOT_SEEKABLE', new RangeError(message));
  }

  /** Yields what a piece that begins at `origin` has of [from, to), and returns how far it has read. */
  private async *read(piece: Blob, origin: number, from: number, to: number): AsyncGenerator<Uint8Array, number> {
    // Reading into a buffer of our own (a BYOB reader) would leave less garbage. But in Chromium 156 such a read now and then
    // never settles, about once in 200 Blobs of 64 MiB.
    const reader = piece.stream().getReader();
    let at = origin;
    try {
      while (at < to) {
        const { done, value } = await reader.read();
        if (done) break;
        const chunk = toText(value, 'chunk') as Uint8Array;
        yield chunk.subarray(Math.max(0, from - at), to - at);
        at += chunk.length;
      }
    } catch (error) {
      throw this.isFile || /^Not(Readable|Found)Error$/.test((error as Error)?.name)
        ? this.changed(error as Error)
        : error;
    } finally {
      cancel(reader);
    }
    return at;
  }

  /** A browser's own words for this are "network error". The new error is of the same class, and a DOMException keeps its name. */
  private changed(cause: Error): Error {
    const file = this.isFile ? `the file ${JSON.stringify((this.blob as File).name)}` : "the Blob's file";
    const Failure = cause.constructor as new (message: string, name: string) => Error;
    const error = new Failure(`${file} has changed or vanished since it was opened (${cause.message})`, cause.name);
    return withCode('ERR_KMP_FILE_CHANGED', Object.defineProperty(error, 'cause', { value: cause }));
  }
}
