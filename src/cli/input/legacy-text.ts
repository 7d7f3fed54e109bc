import type { MatchOptions } from '../arguments';
import type { Match } from '../reports/match-order';
import type { LegacyEncoding } from './encodings';
import { OffsetMap } from './offset-map';

/**
 * A file in a legacy encoding, decoded to UTF-16LE so that no match can fall inside a character. It translates between
 * offsets in the file, which users give and see, and offsets in the decoded text, which is what is searched.
 */
export class LegacyText {
  /** The user's options, for a search of the decoded text. */
  readonly searchOptions: MatchOptions;
  /** Where the user's `end` falls in the decoded text, once decoding has reached it. */
  searchEnd: number = Infinity;
  private readonly fileOptions: MatchOptions;
  private readonly offsets: OffsetMap | undefined;
  /** Whether `start` or `align` can be judged only from each occurrence's offset in the file. */
  private readonly selectsByOffset: boolean;
  private lastEnd = 0;

  constructor(
    private readonly encoding: LegacyEncoding,
    options: MatchOptions,
    needsOffsets: boolean,
  ) {
    const { start, end, align } = options;
    this.fileOptions = options;
    this.selectsByOffset = encoding.isMultiByte && (start > 0 || align > 1);
    this.offsets = encoding.isMultiByte && (needsOffsets || this.selectsByOffset) ? new OffsetMap(encoding) : undefined;
    // In a single-byte encoding each byte becomes two, so the library can apply every option.
    if (!encoding.isMultiByte)
      this.searchOptions = { ...options, start: start * 2, end: end * 2, align: align > 1 ? align * 2 : 1 };
    else if (!this.selectsByOffset) this.searchOptions = { ...options, end: Infinity };
    else this.searchOptions = { start: 0, end: Infinity, align: 1, overlapping: true, limit: Infinity };
  }

  /** `chunks` must begin at the file's start, since a decoder's state depends on all that came before. */
  async *decode(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
    const decoder = this.encoding.createDecoder();
    const toUtf16 = (bytes: Uint8Array): Uint8Array => Buffer.from(decoder.decode(bytes, { stream: true }), 'utf16le');
    let untilEnd = this.fileOptions.end;
    let decodedBytes = 0;
    for await (const chunk of chunks) {
      this.offsets?.add(chunk);
      const searched = toUtf16(chunk.subarray(0, Math.max(0, untilEnd)));
      const rest = toUtf16(chunk.subarray(Math.max(0, untilEnd)));
      decodedBytes += searched.length;
      untilEnd -= chunk.length;
      if (untilEnd <= 0) this.searchEnd = decodedBytes;
      yield* [searched, rest].filter((text) => text.length > 0);
    }
    // A character that the file's end has cut is shown, but not searched.
    this.searchEnd = decodedBytes;
    yield Buffer.from(decoder.decode(), 'utf16le');
  }

  /** Fills in the file offsets of matches that are in order, and leaves out any that the options rule out. */
  locate(matches: Match[], settled: number): Match[] {
    for (const match of matches) match.offset = this.offsets?.offsetOf(match.start / 2) ?? match.start / 2;
    this.offsets?.approach(Math.floor(settled / 2));
    return this.selectsByOffset ? matches.filter((match) => this.accept(match)) : matches;
  }

  private accept({ start, length, offset }: Match): boolean {
    const { fileOptions } = this;
    if (offset < fileOptions.start || offset % fileOptions.align !== 0 || start < this.lastEnd) return false;
    if (!fileOptions.overlapping) this.lastEnd = start + length;
    return true;
  }
}
