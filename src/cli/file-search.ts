import type { MarkedEncoding } from '../node/bom';
import type { Input } from '../node/input';
import { scanInput } from '../node/scan-input';
import type { CompiledNeedle } from '../search';
import type { SearchCommand } from './arguments';
import { DecodingMatchSource } from './decoding-match-source';
import { decoderFor, type FileEncoding } from './encodings';
import { Formatter } from './format';
import { EncodingSample } from './hint';
import { LineTracker } from './lines';
import { type Match, MatchSource } from './match-source';
import type { Needles } from './needles';
import type { Terminal } from './terminal';

/** What every file of one run shares. */
export interface Run {
  readonly command: SearchCommand;
  readonly needles: Needles;
  readonly encoding: FileEncoding | undefined;
  readonly terminal: Terminal;
  readonly stop: AbortSignal;
}

/** Output is written in pieces of about this length, so that dense matches in long lines do not pile up. */
const FLUSH_LENGTH = 64 * 1024;
/** A file without a match is read again this far, for signs of another encoding. */
const RESAMPLED_BYTES = 4 * 1024 * 1024;

/** Searches one file and prints what the command asks for. */
export class FileSearch {
  private readonly run: Run;
  private readonly name: string;
  private readonly input: Input;
  private readonly format: Formatter;
  private readonly counts: Float64Array;
  private readonly sample = new EncodingSample();
  private output = '';

  constructor(run: Run, name: string, input: Input) {
    const { command, terminal, needles } = run;
    this.run = run;
    this.name = name;
    this.input = input;
    this.format = new Formatter(name, {
      json: command.json,
      colour: terminal.hasColour,
      namesFiles: command.paths.length > 1,
    });
    this.counts = new Float64Array(Math.max(1, needles.labels.length));
  }

  /** Resolves with whether anything matched. */
  async search(): Promise<boolean> {
    const { command, needles, terminal } = this.run;
    const mark = await this.input.markedEncoding();
    const marked = command.hex && mark !== 'utf8' ? undefined : mark;
    const encoding = marked ?? this.run.encoding ?? 'utf8';
    const only = typeof encoding === 'string' && command.mode !== 'lines' ? needles.setFor(encoding).only : undefined;
    await (only ? this.searchForOne(only) : this.searchInOrder(encoding, marked));

    if (command.mode === 'count') {
      this.counts.forEach((count, needle) => {
        this.output += this.format.count(count, this.labelOf(needle));
      });
    }
    await this.flush();
    if (this.counts.some((count) => count > 0)) return true;
    const hint = command.hex || command.query.limit === 0 ? undefined : await this.hint(encoding, marked !== undefined);
    if (hint) terminal.warn(`${this.name}: no match, but ${hint}`);
    return false;
  }

  /** Counts and offsets of one needle need no look at the text, so they take the library's path, threads included. */
  private async searchForOne(needle: CompiledNeedle): Promise<void> {
    const { command, stop } = this.run;
    const { query, threads, mode } = command;
    const job = { needle, query, threads, stop, countOnly: mode === 'count' };
    const sampled = { seekable: this.input.seekable, chunks: (start: number, end: number) => this.chunks(start, end) };
    for await (const { count, starts, reached } of scanInput(sampled, job)) {
      this.counts[0] += count;
      if (mode === 'offsets') for (const start of starts ?? []) this.output += this.format.offset(start, undefined);
      await this.flush();
      this.showProgress(query.start, reached);
    }
  }

  private async searchInOrder(encoding: FileEncoding, marked: MarkedEncoding | undefined): Promise<void> {
    const { needles, command } = this.run;
    const { query, mode, json } = command;
    // Line numbers and a decoder's state both depend on all that comes before --start.
    const from = mode === 'lines' || typeof encoding !== 'string' ? 0 : query.start;
    const source =
      typeof encoding === 'string'
        ? new MatchSource(needles, encoding, query, from)
        : new DecodingMatchSource(needles, encoding, query, mode === 'offsets' || (json && mode === 'lines'));
    const lines = mode === 'lines' ? new LineTracker(source.encoding, marked !== undefined) : undefined;
    let waiting: Match[] = [];
    let position = from;
    let textLength = 0;
    for await (const chunk of this.chunks(from, lines ? Infinity : query.end)) {
      const text = source.push(chunk);
      lines?.add(text);
      textLength += text.length;
      waiting = await this.report(waiting.concat(source.take()), lines, false);
      if (source.isDone && waiting.length === 0) return;
      lines?.release(waiting[0]?.start ?? source.settled ?? textLength);
      position += chunk.length;
      this.showProgress(from, position);
    }
    const rest = source.end();
    lines?.add(rest);
    await this.report(waiting.concat(source.take()), lines, true);
  }

  /** Returns the matches whose lines have not yet come in full. */
  private async report(matches: Match[], lines: LineTracker | undefined, isLast: boolean): Promise<Match[]> {
    const { mode } = this.run.command;
    let reported = 0;
    for (const { start, length, offset, needle } of matches) {
      if (lines && !isLast && !lines.canPlace(start)) break;
      reported++;
      this.counts[needle]++;
      if (lines) this.output += this.format.line(offset, this.labelOf(needle), lines.place(start, length));
      else if (mode === 'offsets') this.output += this.format.offset(offset, this.labelOf(needle));
      if (this.output.length > FLUSH_LENGTH) await this.flush();
    }
    await this.flush();
    return matches.slice(reported);
  }

  /** A pipe cannot be read again, so it is sampled as it passes. */
  private async *chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of this.input.chunks(start, end)) {
      if (!this.input.seekable) this.sample.add(chunk);
      yield chunk;
    }
  }

  private async hint(encoding: FileEncoding, isMarked: boolean): Promise<string | undefined> {
    if (this.input.seekable) for await (const chunk of this.input.chunks(0, RESAMPLED_BYTES)) this.sample.add(chunk);
    else if (this.run.command.query.start > 0) return undefined;
    const { needles, command } = this.run;
    return (
      this.sample.hint(encoding, isMarked) ??
      this.sample.spellingHint(needles.labels, decoderFor(encoding), command.ignoreCase)
    );
  }

  private labelOf(needle: number): string | undefined {
    const { labels } = this.run.needles;
    return labels.length > 1 ? labels[needle] : undefined;
  }

  private showProgress(from: number, position: number): void {
    const size = this.input.seekable?.size;
    this.run.terminal.progress(this.name, position - from, size && Math.min(size, this.run.command.query.end) - from);
  }

  private flush(): Promise<void> {
    const { output } = this;
    this.output = '';
    return this.run.terminal.write(output);
  }
}
