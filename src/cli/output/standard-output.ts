const BLOCK_BYTES = 256 * 1024;
/** The most bytes that one UTF-16 code unit takes in UTF-8. */
const MAX_UNIT_BYTES = 3;

/**
 * Gathers text into blocks for standard output. Node would make a new Buffer and a system call for each string, which takes
 * twice as long. Nothing is held past the end of the event loop's turn, so a reader never waits for more input to come.
 */
export class StandardOutput {
  private readonly block: Buffer = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  private used = 0;
  private flushTimer: NodeJS.Immediate | undefined;
  /** Settles when the last write is over. Waiting for it keeps pace with a slow reader, and frees the block. */
  private sending: Promise<unknown> | undefined;

  async write(text: string | Uint8Array): Promise<void> {
    const mostBytes = typeof text === 'string' ? text.length * MAX_UNIT_BYTES : Infinity;
    if (this.used + mostBytes > BLOCK_BYTES) this.flush();
    await this.sending;
    if (typeof text === 'string' && mostBytes <= BLOCK_BYTES) {
      this.used += this.block.write(text, this.used);
      this.flushTimer ??= setImmediate(() => this.flush());
    } else {
      this.send(text);
    }
  }

  flush(): void {
    clearImmediate(this.flushTimer);
    this.flushTimer = undefined;
    if (this.used > 0) this.send(this.block.subarray(0, this.used));
    this.used = 0;
  }

  /** An error is left to the stream's `error` listener. */
  private send(text: string | Uint8Array): void {
    this.sending = new Promise((resolve) => process.stdout.write(text, resolve));
  }
}
