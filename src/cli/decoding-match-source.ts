import type { Query } from '../search';
import type { LegacyEncoding } from './encodings';
import { type Match, MatchSource } from './match-source';
import type { Needles } from './needles';
import { OffsetMap } from './offset-map';

/** Decodes to UTF-16 and searches that, so that no match can fall inside a character. It reads from the file's start. */
export class DecodingMatchSource extends MatchSource {
  private readonly decoder: TextDecoder;
  private readonly offsets: OffsetMap | undefined;
  /** Whether a match's place in the file decides if it counts, so that every occurrence must be looked at. */
  private readonly selectsByOffset: boolean;
  private decodedBytes = 0;
  private free = 0;

  constructor(needles: Needles, encoding: LegacyEncoding, query: Query, needsOffsets: boolean) {
    super(needles, 'utf16le', query, 0);
    this.decoder = encoding.createDecoder();
    this.selectsByOffset = query.align > 1 || (encoding.isMultiByte && query.start > 0);
    this.offsets = encoding.isMultiByte && (needsOffsets || this.selectsByOffset) ? new OffsetMap(encoding) : undefined;
  }

  override push(chunk: Uint8Array): Uint8Array {
    const { start, end, overlapping } = this.query;
    const cuts = [start, Math.max(start, end)].map((offset) => Math.max(0, offset - this.position));
    const [before, wanted, after] = [
      chunk.subarray(0, cuts[0]),
      chunk.subarray(cuts[0], cuts[1]),
      chunk.subarray(cuts[1]),
    ].map((bytes) => Buffer.from(this.decoder.decode(bytes, { stream: true }), 'utf16le'));
    this.offsets?.add(chunk);
    this.search(wanted, this.decodedBytes + before.length, overlapping || this.selectsByOffset, 1);
    this.decodedBytes += before.length + wanted.length + after.length;
    this.advance(chunk.length);
    return Buffer.concat([before, wanted, after]);
  }

  override end(): Uint8Array {
    super.end();
    return Buffer.from(this.decoder.decode(), 'utf16le');
  }

  protected override select(matches: Match[]): Match[] {
    const { start, align, overlapping } = this.query;
    const selected = matches.filter((match) => {
      if (!overlapping && match.start < this.free) return false;
      match.offset = this.offsets?.offsetOf(match.start / 2) ?? match.start / 2;
      if (this.selectsByOffset && (match.offset < start || match.offset % align !== 0)) return false;
      this.free = match.start + match.length;
      return true;
    });
    this.offsets?.approach(Math.floor((this.settled ?? this.decodedBytes) / 2));
    return selected;
  }
}
