// Finds a file's matches one by one and in the order in which they are printed.
import type { MatchArrays } from '../../common/matches';
import type { MatchOptions } from '../arguments';
import { LegacyText } from '../input/legacy-text';
import { readText } from '../input/text-file';
import { type Match, MatchOrder } from './match-order';
import { matchesIn, type Search } from './search';

export interface MatchListener {
  /** Whether it reads `offset`, which is slow to work out in some legacy encodings. */
  readonly needsOffsets: boolean;
  /** Hears the matches in the order of their starts. No later one starts before `settled`. */
  onMatches(matches: Match[], settled: number): Promise<void> | void;
  /** Hears all of the text, each chunk before the matches in it. */
  onText?(chunk: Uint8Array): void;
}

/** Finds a file's matches one by one, for output that says something about each. */
export class MatchFinder {
  matchCount = 0;
  private readonly options: MatchOptions;
  private readonly limit: number;
  private readonly legacy: LegacyText | undefined;
  private readonly text: AsyncGenerator<Uint8Array, void>;
  private readonly order: MatchOrder;
  /** No match that the search has yet to report starts before this. */
  private settled = 0;

  constructor(
    private readonly search: Search,
    options: MatchOptions,
    private readonly listener: MatchListener,
  ) {
    const { file } = search;
    this.legacy =
      typeof file.encoding === 'string' ? undefined : new LegacyText(file.encoding, options, listener.needsOffsets);
    // The limit goes by the order in which matches are printed, which need not be the order in which they are found.
    this.limit = options.limit;
    this.options = { ...(this.legacy?.searchOptions ?? options), limit: Infinity };
    this.text = readText(file, this.legacy, search.onProgress);
    this.order = new MatchOrder(search.pattern, this.options.overlapping);
  }

  async run(): Promise<void> {
    const { direct, hasBrokenOff } = this.search.file;
    const onSettled = (offset: number): void => {
      this.settled = offset;
    };
    const source = direct && !this.listener.onText ? direct : { chunks: () => this.chunks(), onSettled, hasBrokenOff };
    for await (const { matches, settled } of matchesIn(source, this.search, this.options, false)) {
      this.order.add(matches as MatchArrays);
      await this.deliver(settled);
      if (this.matchCount === this.limit) return;
    }
    await this.deliver(Number.MAX_SAFE_INTEGER);
  }

  /** The next chunk of text, or undefined at its end. It works after `run` too, for the rest of the last match's line. */
  async read(): Promise<Uint8Array | undefined> {
    const { value } = await this.text.next();
    if (value) this.listener.onText?.(value);
    return value ?? undefined;
  }

  /** The search asks for a chunk only when it has reported all that it can of those before. */
  private async *chunks(): AsyncGenerator<Uint8Array, void> {
    let position = 0;
    for (let chunk = await this.read(); chunk; chunk = await this.read()) {
      position += chunk.length;
      const searchEnd = this.legacy?.searchEnd ?? Infinity;
      if (position <= searchEnd) yield chunk;
      if (position >= searchEnd) return;
      await this.deliver(this.settled);
      if (this.matchCount === this.limit) return;
    }
  }

  private async deliver(settled: number): Promise<void> {
    const inOrder = this.order.take(settled);
    const matches = (this.legacy?.locate(inOrder, settled) ?? inOrder).slice(0, this.limit - this.matchCount);
    this.matchCount += matches.length;
    const { suspects } = this.search.pattern;
    if (suspects.size > 0) for (const { needle } of matches) suspects.delete(needle);
    await this.listener.onMatches(matches, settled);
  }
}
