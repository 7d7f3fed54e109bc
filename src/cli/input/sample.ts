import { isAscii } from 'node:buffer';

const SAMPLE_BYTES = 64 * 1024;

/** The parts of a file that say most about its encoding: its start, and its first bytes that are not ASCII. */
export class Sample {
  head: Uint8Array = new Uint8Array(0);
  nonAscii: Uint8Array | undefined;

  add(chunk: Uint8Array): void {
    if (this.head.length < SAMPLE_BYTES) this.head = Buffer.concat([this.head, chunk.subarray(0, SAMPLE_BYTES)]);
    if (this.nonAscii || isAscii(chunk)) return;
    const start = chunk.findIndex((byte) => byte >= 0x80);
    this.nonAscii = Buffer.from(chunk.subarray(start, start + SAMPLE_BYTES));
  }
}
