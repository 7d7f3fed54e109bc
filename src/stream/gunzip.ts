// Unpacks gzip with the host's DecompressionStream.
//
// The standard allows one member and nothing after it, and a stream that fails drops the output that has not been read. Simply
// piping through it would therefore lose text, and could hold a thousand times a chunk's size in memory. So:
//
// - It is given small pieces, and the next only once its output has been taken.
// - Enough reads are always waiting to take all that one piece unpacks to, before any failure.
// - A piece ends wherever another member could begin, since WebKit gives nothing of the piece at which it fails.

import { unsupported } from '../common/errors';
import { couldStartGzip, GZIP_MAGIC, gzipDamaged } from '../common/first-bytes';
import type { Sequence } from '../common/text';
import { indexOf } from '../library';
import { cancel } from './blob';

/** Gzip packs up to 1,032 times, so a piece unpacks to 8 MiB at most, in a task of some tens of milliseconds. */
const PIECE_BYTES = 8 * 1024;
/** Hosts give their output in chunks of 16 KiB or more. */
const WAITING_READS = 520;
/** A host may have taken this much more by the time that it fails. Bytes look like a member's start by chance once in 16 MiB. */
const MAX_LAG_BYTES = 96 * 1024;

function pieceAt(chunk: Uint8Array, from: number): Uint8Array {
  const rest = chunk.subarray(from, from + PIECE_BYTES);
  let end = indexOf(rest, Uint8Array.from(GZIP_MAGIC), 1);
  // A member may also begin in the last two bytes.
  if (end < 0) end = Math.max(1, rest.length - 2);
  while (end < rest.length && !couldStartGzip(chunk, from + end)) end++;
  // The host may use the piece after the chunk's owner has written over it, so this is a copy.
  return new Uint8Array(rest.subarray(0, end));
}

export class Gunzip {
  /** How many bytes have been taken from the source. */
  packedBytes = 0;
  /** Set once the chunks have ended early. They end without throwing, so that all before the failure is reported. */
  failure: unknown;
  private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
  private readonly writer: WritableStreamDefaultWriter;
  private readonly output: Uint8Array[] = [];
  private hasOutputEnded = false;
  private hostError: Error | undefined;
  private wake = (): void => {};
  /** The last place, past the start, where a member seemed to begin. */
  private lastMemberAt = -Infinity;

  constructor(private readonly packed: AsyncIterable<Sequence>) {
    try {
      const { readable, writable } = new DecompressionStream('gzip');
      this.reader = readable.getReader();
      this.writer = writable.getWriter();
    } catch (cause) {
      throw unsupported(
        'gunzip needs a DecompressionStream, which is missing here; add a polyfill, or unpack the bytes first',
        cause,
      );
    }
    for (let count = 0; count < WAITING_READS; count++) this.read();
  }

  /** Input is read while output is waited for, since some hosts give that only after they have said that a piece is written. */
  async *chunks(): AsyncGenerator<Uint8Array, void> {
    const writes = this.writePieces();
    let input: 'ready' | 'writing' | 'ended' = 'ready';
    const onWritten = ({ done }: { done?: boolean | undefined }): void => {
      input = done ? 'ended' : 'ready';
      this.wake();
    };
    const onUnreadable = (error: unknown): void => {
      this.failure = error;
      onWritten({ done: true });
    };
    while (true) {
      const chunk = this.output.shift();
      if (chunk) yield chunk;
      else if (this.failure !== undefined || (this.hasOutputEnded && (this.hostError || (input as string) === 'ended')))
        break;
      else {
        if (input === 'ready') {
          input = 'writing';
          writes.next().then(onWritten, onUnreadable);
        }
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    }
    if (this.hostError) this.failure ??= this.explain(this.hostError);
  }

  close(): void {
    cancel(this.reader);
  }

  private read(): void {
    const onRead = ({ value }: { value?: Uint8Array | undefined }): void => {
      if (value) {
        this.output.push(value);
        this.read();
      } else this.hasOutputEnded = true;
      this.wake();
    };
    this.reader.read().then(onRead, (error) => {
      this.hostError ??= error;
      onRead({});
    });
  }

  /** Each step writes one piece. */
  private async *writePieces(): AsyncGenerator<void, void> {
    const noteError = (error: Error): void => {
      this.hostError ??= error;
    };
    for await (const chunk of this.packed) {
      if (typeof chunk === 'string') throw new TypeError('chunk must be bytes, as the gzip before it was');
      for (let at = 0; at < chunk.length; ) {
        const piece = pieceAt(chunk, at);
        const startsMember = this.packedBytes > 0 && couldStartGzip(chunk, at);
        at += piece.length;
        this.packedBytes += piece.length;
        if (startsMember || (at < chunk.length && couldStartGzip(chunk, at))) this.lastMemberAt = this.packedBytes;
        yield await this.writer.write(piece).catch(noteError);
      }
    }
    await this.writer.close().catch(noteError);
  }

  /** Hosts word their errors as they like, so a failure is put down to another member if one begins there. */
  private explain(error: Error): Error {
    // Node passes on zlib's own error, which is always about damage.
    const cause = (error.cause ?? error) as Error & { code?: unknown };
    if (`${cause.code}`.startsWith('Z_') || this.packedBytes - this.lastMemberAt > MAX_LAG_BYTES)
      return gzipDamaged(cause);
    return unsupported(
      'the gzip data has several members, and the DecompressionStream here cannot read them all; unpack it first',
      error,
    );
  }
}
