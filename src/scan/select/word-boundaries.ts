// Tells whether an offset lies inside a word, by decoding the characters on its two sides.
import { FORMAT, MARK, MAX_LOOKED_PAST, NOT_WORD, WORD } from '../../../assembly/layout';
import type { Encoding } from '../../common/encoding';
import { isHighSurrogate, isLowSurrogate, type Sequence } from '../../common/text';
import { kindOf, LONGEST_CHARACTER } from '../../common/words';

/** `'unknown'` means that a word character comes before, and the character that decides what comes after has not come in full. */
export type Boundary = 'boundary' | 'inside' | 'unknown';

/** What a look to one side of an offset finds. */
type Side = 'word' | 'no word' | 'unknown';

/** The least code point that needs a UTF-8 sequence of each length. A smaller one in that length is invalid. */
const LEAST_CODE_POINTS = [0, 0, 0x80, 0x800, 0x10000];

function fromSurrogates(high: number, low: number): number {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

function utf8LengthOf(leadByte: number): number {
  if (leadByte < 0xc2 || leadByte > 0xf4) return 1;
  return leadByte < 0xe0 ? 2 : leadByte < 0xf0 ? 3 : 4;
}

/** The methods that decode return a code point, or NO_UNIT where there is no valid character, or NOT_YET. */
export class WordBoundaries {
  /** How many marks and format characters the last look went past. */
  private passed = 0;

  constructor(
    private readonly text: RecentText,
    private readonly encoding: Encoding | 'string',
  ) {}

  boundaryAt(offset: number): Boundary {
    if (this.lookBack(offset) !== 'word') return 'boundary';
    const after = this.lookAhead(offset);
    return after === 'word' ? 'inside' : after === 'unknown' ? after : 'boundary';
  }

  /** Whether text that is still to come can decide the place of this offset, or of one further back. */
  isOpenAt(offset: number): boolean {
    if (this.lookAhead(offset) !== 'unknown') return false;
    return this.lookBack(offset) === 'word' || kindOf(this.characterBefore(offset)) === FORMAT;
  }

  /**
   * All that the places inside [start, end) owe to the text outside it, as a key. Any look that leaves the range passes
   * through an offset near one of its ends, so it is enough to know what the looks from those offsets find.
   */
  surroundingsOf(start: number, end: number): string {
    let key = '';
    for (let distance = 0; distance < LONGEST_CHARACTER; distance++) {
      key += `${this.lookBack(start + distance)}${this.passed}`;
      key += `${this.lookAhead(end - distance)}${this.passed}`;
    }
    return key;
  }

  private lookBack(offset: number): Side {
    let at = offset;
    for (this.passed = 0; this.passed <= MAX_LOOKED_PAST; this.passed++) {
      const codePoint = this.characterBefore(at);
      const kind = kindOf(codePoint);
      if (kind === WORD || kind === NOT_WORD) return kind === WORD ? 'word' : 'no word';
      at -= this.sizeOf(codePoint);
    }
    return 'no word';
  }

  /** A mark counts as a word character here, since this look matters only after one, which the mark is then on. */
  private lookAhead(offset: number): Side {
    let at = offset;
    for (this.passed = 0; this.passed <= MAX_LOOKED_PAST; this.passed++) {
      const codePoint = this.characterAt(at);
      if (codePoint === NOT_YET) return 'unknown';
      const kind = kindOf(codePoint);
      if (kind !== FORMAT) return kind === WORD || kind === MARK ? 'word' : 'no word';
      at += this.sizeOf(codePoint);
    }
    return 'no word';
  }

  /** In the haystack's units. */
  private sizeOf(codePoint: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return 1;
    if (encoding === 'utf8') return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
    return (codePoint < 0x10000 ? 1 : 2) * (encoding === 'string' ? 1 : 2);
  }

  private characterAt(offset: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return this.text.unitAt(offset);
    if (encoding === 'utf8') return this.utf8At(offset);
    const first = this.utf16UnitAt(offset);
    if (!isHighSurrogate(first)) return first;
    const second = this.utf16UnitAt(offset + (encoding === 'string' ? 1 : 2));
    if (second === NOT_YET) return NOT_YET;
    return isLowSurrogate(second) ? fromSurrogates(first, second) : NO_UNIT;
  }

  private characterBefore(offset: number): number {
    const { encoding } = this;
    if (encoding === 'latin1') return this.text.unitAt(offset - 1);
    if (encoding === 'utf8') return this.utf8Before(offset);
    const step = encoding === 'string' ? 1 : 2;
    const last = this.utf16UnitAt(offset - step);
    if (!isLowSurrogate(last)) return last;
    const first = this.utf16UnitAt(offset - step * 2);
    return isHighSurrogate(first) ? fromSurrogates(first, last) : NO_UNIT;
  }

  private utf16UnitAt(offset: number): number {
    const first = this.text.unitAt(offset);
    if (this.encoding === 'string' || first < 0) return first;
    const second = this.text.unitAt(offset + 1);
    if (second < 0) return second;
    return this.encoding === 'utf16le' ? first | (second << 8) : (first << 8) | second;
  }

  private utf8At(offset: number): number {
    const lead = this.text.unitAt(offset);
    if (lead < 0x80) return lead;
    const length = utf8LengthOf(lead);
    if (length === 1) return NO_UNIT;
    let codePoint = lead & (0x7f >> length);
    for (let index = 1; index < length; index++) {
      const byte = this.text.unitAt(offset + index);
      if (byte === NOT_YET) return NOT_YET;
      if ((byte & 0xc0) !== 0x80) return NO_UNIT;
      codePoint = (codePoint << 6) | (byte & 0x3f);
    }
    return codePoint < LEAST_CODE_POINTS[length] || codePoint > 0x10ffff ? NO_UNIT : codePoint;
  }

  private utf8Before(offset: number): number {
    let byte = this.text.unitAt(offset - 1);
    if (byte < 0x80) return byte;
    let length = 1;
    while ((byte & 0xc0) === 0x80 && length < LONGEST_CHARACTER) byte = this.text.unitAt(offset - ++length);
    return length > 1 && utf8LengthOf(byte) === length ? this.utf8At(offset - length) : NO_UNIT;
  }
}

/** What `unitAt` gives for an offset outside the stream, and for one whose chunk has not come yet. */
const NO_UNIT = -1;
const NOT_YET = -2;

/** Gives access by offset to a stream's current chunk, and to a little of what came before it. */
export class RecentText {
  private chunk: Sequence = '';
  private chunkStart = 0;
  private chunkEnd = 0;
  private isEnded = false;
  /** The units from `keptStart` up to the chunk, each at its offset modulo the array's length. */
  private kept: Uint16Array | undefined;
  private keptStart: number = Infinity;

  constructor(private readonly maxKept: number) {}

  /** The offset up to which the text is known. */
  get knownEnd(): number {
    return this.isEnded ? Infinity : this.chunkEnd;
  }

  add(chunk: Sequence, offset: number): void {
    this.chunk = chunk;
    this.chunkStart = offset;
    this.chunkEnd = offset + chunk.length;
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
}
