import { type ChunkSource, type Input, type MarkedEncoding, searchInput } from '../io';
import type { SearchCommand } from './arguments';
import { decoderFor, type FileEncoding } from './input/encodings';
import { EncodingSample } from './input/hint';
import { LegacyText } from './input/legacy-text';
import type { Needles } from './input/needles';
import { TextReader } from './input/text-reader';
import { type Match, MatchOrder } from './match-order';
import { Formatter } from './output/format';
import { LineTracker } from './output/lines';
import type { Terminal } from './output/terminal';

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
  private matchesLeft: number;
  /** Matches whose lines have not yet been read in full. */
  private unprinted: Match[] = [];
  private output = '';
  private bytesRead = 0;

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
    this.matchesLeft = command.options.limit;
  }

  /** Resolves with whether anything matched. */
  async search(): Promise<boolean> {
    const { command, terminal } = this.run;
    const mark = await this.input.markedEncoding();
    const marked = command.hex && mark !== 'utf8' ? undefined : mark;
    const encoding = marked ?? this.run.encoding ?? 'utf8';
    if (this.matchesLeft > 0) await this.searchAs(encoding, marked);

    if (command.mode === 'count') {
      this.counts.forEach((count, needle) => {
        this.output += this.format.count(count, this.labelOf(needle));
      });
    }
    await this.flush();
    if (this.counts.some((count) => count > 0)) return true;
    const hint =
      command.hex || command.options.limit === 0 ? undefined : await this.hint(encoding, marked !== undefined);
    if (hint) terminal.warn(`${this.name}: no match, but ${hint}`);
    return false;
  }

  private async searchAs(encoding: FileEncoding, marked: MarkedEncoding | undefined): Promise<void> {
    const { command, needles, stop } = this.run;
    const { mode, threads } = command;
    const needsOffsets = mode === 'offsets' || (command.json && mode === 'lines');
    const legacy = typeof encoding === 'string' ? undefined : new LegacyText(encoding, command.options, needsOffsets);
    const textEncoding = typeof encoding === 'string' ? encoding : 'utf16le';
    const lines = mode === 'lines' ? new LineTracker(textEncoding, marked !== undefined) : undefined;
    const pattern = needles.patternFor(textEncoding);
    const countOnly = mode === 'count' && needles.labels.length === 1 && !legacy?.selectsByOffset;
    const searchOptions = legacy?.searchOptions ?? command.options;
    // The limit goes by the order in which matches are printed, which need not be the order in which they are found.
    const options = countOnly ? searchOptions : { ...searchOptions, limit: Infinity };
    const order = new MatchOrder(pattern.plan(false, options.overlapping, options.align).lengths, needles.labelIndexes);
    // Line numbers and decoding depend on every byte. Without them the library reads as it likes, with threads.
    const reader = legacy || lines ? new TextReader(this.sampled(), legacy, lines) : undefined;
    const print = (settled: number): Promise<void> => {
      const matches = order.take(settled);
      return this.print(legacy?.locate(matches, settled) ?? matches, lines);
    };

    try {
      for await (const progress of searchInput(
        reader ?? this.sampled(),
        { pattern, options, countOnly },
        { threads, stop },
      )) {
        if (progress.matches) order.add(progress.matches);
        else this.counts[0] += progress.count;
        await print(progress.settled);
        if (this.matchesLeft === 0) break;
        lines?.release(this.unprinted[0]?.start ?? progress.settled);
        if (reader) this.showProgress(0, this.bytesRead);
        else this.showProgress(options.start, progress.reached);
      }
      await print(Number.MAX_SAFE_INTEGER);
      while (this.unprinted.length > 0) {
        if (!(await reader?.read())) lines?.end();
        await this.print([], lines);
      }
    } finally {
      await reader?.close();
    }
  }

  private async print(matches: Match[], lines: LineTracker | undefined): Promise<void> {
    const { mode } = this.run.command;
    const wanted = matches.slice(0, this.matchesLeft);
    const queue = this.unprinted.concat(wanted);
    this.matchesLeft -= wanted.length;
    let printed = 0;
    for (const { start, length, offset, needle } of queue) {
      if (lines && !lines.canPlace(start)) break;
      printed++;
      this.counts[needle]++;
      if (lines) this.output += this.format.line(offset, this.labelOf(needle), lines.place(start, length));
      else if (mode === 'offsets') this.output += this.format.offset(offset, this.labelOf(needle));
      if (this.output.length > FLUSH_LENGTH) await this.flush();
    }
    this.unprinted = queue.slice(printed);
    await this.flush();
  }

  /** The input, with a note taken of each chunk. A pipe cannot be read again for a hint, so it is sampled as it passes. */
  private sampled(): ChunkSource {
    return { seekable: this.input.seekable, chunks: (start, end) => this.sampledChunks(start, end) };
  }

  private async *sampledChunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of this.input.chunks(start, end)) {
      if (!this.input.seekable) this.sample.add(chunk);
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }

  private async hint(encoding: FileEncoding, isMarked: boolean): Promise<string | undefined> {
    const { needles, command } = this.run;
    if (this.input.seekable) for await (const chunk of this.input.chunks(0, RESAMPLED_BYTES)) this.sample.add(chunk);
    else if (command.options.start > 0) return undefined;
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
    this.run.terminal.progress(this.name, position - from, size && Math.min(size, this.run.command.options.end) - from);
  }

  private flush(): Promise<void> {
    const { output } = this;
    this.output = '';
    return this.run.terminal.write(output);
  }
}
