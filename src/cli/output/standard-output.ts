// Writes to standard output, in few system calls.

import { fstatSync, writeSync } from 'node:fs';

export const STANDARD_OUTPUT = 1;

const BLOCK_BYTES = 256 * 1024;
/** The most bytes that one UTF-16 code unit takes in UTF-8. */
const MAX_UNIT_BYTES = 3;

/**
 * Gathers text into blocks. Node would make a new Buffer and a system call for each string, which takes twice as long.
 * Nothing is held past the end of the event loop's turn, so a reader never waits for more input to come.
 *
 * Setting up `process.stdout` takes longer than searching a small file. So the descriptor is written to directly, except
 * for a terminal, which on Windows takes no UTF-8, and for a pipe that has once refused to wait for its reader.
 */
export class StandardOutput {
  readonly isScreen: boolean = fstatSync(STANDARD_OUTPUT).isCharacterDevice() && process.stdout.isTTY === true;
  private readonly block: Buffer = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  private used = 0;
  private flushTimer: NodeJS.Immediate | undefined;
  private stream: NodeJS.WriteStream | undefined;
  /** Settles when the stream's last write is over. Waiting for it keeps pace with a slow reader, and frees the block. */
  private sending: Promise<unknown> | undefined;

  constructor(private readonly onError: (error: NodeJS.ErrnoException) => void) {
    if (this.isScreen) this.switchToStream();
  }

  async write(text: string | Uint8Array): Promise<void> {
    const isString = typeof text === 'string';
    const mostBytes = isString ? text.length * MAX_UNIT_BYTES : text.length;
    if (this.used + mostBytes > BLOCK_BYTES) this.flush();
    await this.sending;
    if (mostBytes > BLOCK_BYTES) return this.send(isString ? Buffer.from(text) : text);
    if (!isString) this.block.set(text, this.used);
    this.used += isString ? this.block.write(text, this.used) : text.length;
    this.flushTimer ??= setImmediate(() => this.flush());
  }

  flush(): void {
    clearImmediate(this.flushTimer);
    this.flushTimer = undefined;
    const { used } = this;
    // A failure is reported through a warning, which flushes again.
    this.used = 0;
    if (used > 0) this.send(this.block.subarray(0, used));
  }

  private send(bytes: Uint8Array): void {
    let written = 0;
    try {
      while (!this.stream && written < bytes.length) written += writeSync(STANDARD_OUTPUT, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') this.switchToStream();
      else this.onError(error as NodeJS.ErrnoException);
    }
    const { stream } = this;
    if (stream) this.sending = new Promise((resolve) => stream.write(bytes.subarray(written), resolve));
  }

  private switchToStream(): void {
    this.stream = process.stdout.on('error', this.onError);
  }
}
