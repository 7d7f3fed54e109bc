// Where the command writes: results, warnings and progress.

import { printable } from './escape';

const BLOCK_BYTES = 256 * 1024;
/** The most bytes that one UTF-16 code unit takes in UTF-8. */
const MAX_UNIT_BYTES = 3;

/**
 * Gathers text into blocks for standard output. Node would make a new Buffer and a system call for each string, which takes
 * twice as long. Nothing is held past the end of the event loop's turn, so a reader never waits for more input to come.
 */
class StandardOutput {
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

/** Shorter work is over before a person would wonder about it. */
const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Standard output and standard error, and the progress line that must give way to both. */
export class Terminal {
  readonly isScreen: boolean = process.stdout.isTTY === true;
  readonly hasColour: boolean = this.isScreen && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  private readonly showsProgress: boolean = process.stderr.isTTY === true && process.env.TERM !== 'dumb';
  private readonly output = new StandardOutput();
  private nextProgressAt: number = performance.now() + PROGRESS_DELAY_MS;
  private isProgressShown = false;

  async write(text: string | Uint8Array): Promise<void> {
    if (text.length === 0) return;
    this.clearProgress();
    await this.output.write(text);
    if (this.isScreen) this.output.flush();
  }

  warn(message: string): void {
    this.clearProgress();
    // Both may go to one file, where a warning must come after the results before it.
    this.output.flush();
    process.stderr.write(`kmp-wasm: ${printable(message)}\n`);
  }

  progress(name: string, done: number, total: number | undefined): void {
    if (!this.showsProgress || performance.now() < this.nextProgressAt) return;
    this.nextProgressAt = performance.now() + PROGRESS_INTERVAL_MS;
    const share = total ? `${Math.floor((Math.min(done, total) / total) * 100)}%, ` : '';
    const line = `${share}${Math.round(done / 2 ** 20)} MiB of ${printable(name)}`;
    // Half the width, since a character may take two columns and a wrapped line cannot be cleared.
    process.stderr.write(CLEAR_LINE + line.slice(0, Math.max(20, (process.stderr.columns || 80) >> 1)));
    this.isProgressShown = true;
  }

  clearProgress(): void {
    if (this.isProgressShown) process.stderr.write(CLEAR_LINE);
    this.isProgressShown = false;
  }
}
