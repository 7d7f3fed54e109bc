import type { Sequence } from '../../common/text';

/** What `unitAt` gives for an offset outside the stream, and for one whose chunk has not come yet. */
export const NO_UNIT = -1;
export const NOT_YET = -2;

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
