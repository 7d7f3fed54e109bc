// Where the command writes: results, warnings and progress.

import { now } from '../../io';
import { printable } from './escape';
import { StandardOutput } from './standard-output';

/** Shorter work is over before a person would wonder about it. */
const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Standard output and standard error, and the progress line that must give way to both. */
export class Terminal {
  readonly isScreen: boolean;
  readonly hasColour: boolean;
  private readonly output: StandardOutput;
  private nextProgressAt: number = now() + PROGRESS_DELAY_MS;
  private isProgressShown = false;

  constructor(onOutputError: (error: NodeJS.ErrnoException) => void) {
    this.output = new StandardOutput(onOutputError);
    this.isScreen = this.output.isScreen;
    this.hasColour = this.isScreen && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  }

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
    if (now() < this.nextProgressAt) return;
    this.nextProgressAt = now() + PROGRESS_INTERVAL_MS;
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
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
