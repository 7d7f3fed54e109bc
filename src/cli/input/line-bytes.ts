// The bytes of a line that the library has reported as decoded text.

import { closeSync, openSync, readSync } from 'node:fs';
import type { Line } from '../..';

export interface LineBytes {
  of(line: Line): Uint8Array | undefined;
}

const LINE_FEED = 0x0a;

/** From a regular file, which is read again. */
export class RereadBytes implements LineBytes {
  private readonly path: string;
  private fd: number | undefined;

  constructor(path: string) {
    this.path = path;
  }

  of({ start, end }: Line): Uint8Array {
    this.fd ??= openSync(this.path, 'r');
    const bytes = Buffer.allocUnsafe(end - start);
    return bytes.subarray(0, readSync(this.fd, bytes, 0, bytes.length, start));
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
  }
}

/** From a stream, of which it keeps the chunk being searched and the unfinished line before that. */
export class RetainedBytes implements LineBytes {
  private readonly maxLineBytes: number;
  private unfinished: Uint8Array[] = [];
  private unfinishedStart = 0;
  private chunk: Uint8Array = new Uint8Array(0);
  private chunkStart = 0;

  constructor(maxLineBytes: number) {
    this.maxLineBytes = maxLineBytes;
  }

  async *follow(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunks) {
      this.chunk = chunk;
      yield chunk;
      const lineStart = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).lastIndexOf(LINE_FEED) + 1;
      if (lineStart > 0 || this.chunkStart - this.unfinishedStart > this.maxLineBytes) {
        this.unfinished = [];
        this.unfinishedStart = this.chunkStart + lineStart;
      }
      this.unfinished.push(Buffer.from(chunk.subarray(lineStart)));
      this.chunkStart += chunk.length;
      this.chunk = new Uint8Array(0);
    }
  }

  of({ start, end }: Line): Uint8Array | undefined {
    const { chunk, chunkStart, unfinishedStart } = this;
    if (start >= chunkStart) return chunk.subarray(start - chunkStart, end - chunkStart);
    return start === unfinishedStart ? Buffer.concat([...this.unfinished, chunk], end - start) : undefined;
  }
}
