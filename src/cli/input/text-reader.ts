import type { ChunkSource } from '../../io';
import type { LineTracker } from '../output/lines';
import type { LegacyText } from './legacy-text';

/**
 * Reads a file from its very start, decoding it and following its lines on the way, and hands the search the range that
 * it asks for. It stays open when the search has ended, since the last match's line may not have been read in full.
 */
export class TextReader {
  private readonly source: AsyncGenerator<Uint8Array, void>;
  private readonly legacy: LegacyText | undefined;
  private readonly lines: LineTracker | undefined;
  private position = 0;

  constructor(input: ChunkSource, legacy: LegacyText | undefined, lines: LineTracker | undefined) {
    const raw = input.chunks(0, Infinity);
    this.source = legacy?.decode(raw) ?? raw;
    this.legacy = legacy;
    this.lines = lines;
  }

  /** The next chunk of text, or undefined at its end. */
  async read(): Promise<Uint8Array | undefined> {
    const { value } = await this.source.next();
    if (!value) return undefined;
    this.lines?.add(value);
    this.position += value.length;
    return value;
  }

  async *chunks(): AsyncGenerator<Uint8Array, void> {
    for (let chunk = await this.read(); chunk; chunk = await this.read()) {
      const searchEnd = this.legacy?.searchEnd ?? Infinity;
      if (this.position <= searchEnd) yield chunk;
      if (this.position >= searchEnd) return;
    }
  }

  async close(): Promise<void> {
    await this.source.return();
  }
}
