// Reads the characters at any offset of a stream's current chunk, and of a little of what came before it.
import type { Encoding } from '../common/encoding';
import { isHighSurrogate, isLowSurrogate, type Sequence } from '../common/text';
import { LONGEST_CHARACTER } from '../common/words';

/** What `unitAt` gives for an offset outside the stream, and for one whose chunk has not come yet. */
export const NO_UNIT = -1;
export const NOT_YET = -2;

/** The least code point that needs a UTF-8 sequence of each length. A smaller one in that length is invalid. */
const LEAST_CODE_POINTS = [0, 0, 0x80, 0x800, 0x10000];

function fromSurrogates(high: number, low: number): number {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

export function utf8LengthOf(leadByte: number): number {
  if (leadByte < 0xc2 || leadByte > 0xf4) return 1;
  return leadByte < 0xe0 ? 2 : leadByte < 0xf0 ? 3 : 4;
}

/** The methods that decode return a code point, or NO_UNIT where there is no valid character, or NOT_YET. */
export class CharacterReader {
  chunk: Sequence = '';
  chunkStart = 0;
  chunkEnd = 0;
  private isEnded = false;
  /** The units from `keptStart` up to the chunk, each at its offset modulo the array's length. */
  private kept: Uint16Array | undefined;
  private keptStart: number = Infinity;

  /** `maxKept` is how much of the earlier chunks it must be able to look back on. */
  constructor(
    readonly encoding: Encoding | 'string',
    private readonly maxKept = 0,
  ) {}

  /** The offset up to which the text is known. */
  get knownEnd(): number {
    return this.isEnded ? Infinity : this.chunkEnd;
  }

  add(chunk: Sequence, offset: number, isLast = false): this {
    this.isEnded = isLast;
    this.chunk = chunk;
    this.chunkStart = offset;
    this.chunkEnd = offset + chunk.length;
    return this;
  }

  end(): void {
    this.isEnded = true;
  }

  unitAt(offset: number): number {
    const { chunk, chunkStart, kept } = this;
    if (offset >= this.chunkEnd) return this.isEnded ? NO_UNIT : NOT_YET;
    if (offset < chunkStart) return kept && offset >= this.keptStart ? kept[offset % kept.length] : NO_UNIT;
    return typeof chunk === 'string' ? chunk.charCodeAt(offset - chunkStart) : chunk[offset - chunkStart];
  }

  /** Copies the chunk's end, from about `offset` on, and lets go of the chunk. */
  keepFrom(offset: number): void {
    if (!this.isEnded) {
      this.kept ??= new Uint16Array(this.maxKept);
      const from = Math.max(offset, this.chunkStart, this.chunkEnd - this.maxKept);
      for (let at = from; at < this.chunkEnd; at++) this.kept[at % this.maxKept] = this.unitAt(at);
      this.keptStart = from > this.chunkStart ? from : Math.min(this.keptStart, from);
      this.add('', this.chunkEnd);
    }
  }

  /** In the haystack's units. */
  sizeOf(codePoint: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return 1;
    if (encoding === 'utf8') return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
    return (codePoint < 0x10000 ? 1 : 2) * (encoding === 'string' ? 1 : 2);
  }

  characterAt(offset: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return this.unitAt(offset);
    if (encoding === 'utf8') return this.utf8At(offset);
    const first = this.utf16UnitAt(offset);
    if (!isHighSurrogate(first)) return first;
    const second = this.utf16UnitAt(offset + (encoding === 'string' ? 1 : 2));
    if (second === NOT_YET) return NOT_YET;
    return isLowSurrogate(second) ? fromSurrogates(first, second) : NO_UNIT;
  }

  characterBefore(offset: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return this.unitAt(offset - 1);
    if (encoding === 'utf8') return this.utf8Before(offset);
    const step = encoding === 'string' ? 1 : 2;
    const last = this.utf16UnitAt(offset - step);
    if (!isLowSurrogate(last)) return last;
    const first = this.utf16UnitAt(offset - step * 2);
    return isHighSurrogate(first) ? fromSurrogates(first, last) : NO_UNIT;
  }

  private utf16UnitAt(offset: number): number {
    const first = this.unitAt(offset);
    if (this.encoding === 'string' || first < 0) return first;
    const second = this.unitAt(offset + 1);
    if (second < 0) return second;
    return this.encoding === 'utf16le' ? first | (second << 8) : (first << 8) | second;
  }

  private utf8At(offset: number): number {
    const lead = this.unitAt(offset);
    if (lead < 0x80) return lead;
    const length = utf8LengthOf(lead);
    if (length === 1) return NO_UNIT;
    let codePoint = lead & (0x7f >> length);
    for (let index = 1; index < length; index++) {
      const byte = this.unitAt(offset + index);
      if (byte === NOT_YET) return NOT_YET;
      if ((byte & 0xc0) !== 0x80) return NO_UNIT;
      codePoint = (codePoint << 6) | (byte & 0x3f);
    }
    return codePoint < LEAST_CODE_POINTS[length] || codePoint > 0x10ffff ? NO_UNIT : codePoint;
  }

  private utf8Before(offset: number): number {
    let byte = this.unitAt(offset - 1);
    if (byte < 0x80) return byte;
    let length = 1;
    while ((byte & 0xc0) === 0x80 && length < LONGEST_CHARACTER) byte = this.unitAt(offset - ++length);
    return length > 1 && utf8LengthOf(byte) === length ? this.utf8At(offset - length) : NO_UNIT;
  }
}
