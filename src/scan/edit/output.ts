// Builds the result of replacing, from ranges of the haystack and of the replacements.

import { BlockWriter } from '../../common/block-writer';
import type { TextSink } from '../../common/held-text';
import { concat, NO_BYTES, type Sequence } from '../../common/text';

export interface Output extends TextSink {
  /** Returns all that was appended since the last call, in new memory of that size. Until then the sources must not change. */
  finish(): Sequence;
}

/** Pieces are joined whenever there are this many, since a list of them can take far more memory than their text. */
const MAX_PIECES = 16384;

/** Joining with `+` only links the pieces, which is quickest. But each link takes memory, so a long chain is flattened. */
const MAX_LINKED_PIECES = 1 << 18;

class StringOutput implements Output {
  private flattened = '';
  private linked = '';
  private pieceCount = 0;

  append(source: string, from: number, to: number): void {
    if (from === to) return;
    const piece = source.slice(from, to);
    if (++this.pieceCount % MAX_LINKED_PIECES !== 0) {
      this.linked += piece;
      return;
    }
    this.flattened += [this.linked, piece].join('');
    this.linked = '';
  }

  finish(): string {
    const result = this.flattened + this.linked;
    this.flattened = '';
    this.linked = '';
    return result;
  }
}

class BytesOutput implements Output {
  private readonly blocks: Uint8Array[] = [];
  /** Only the first `pieceCount` are in use. Starting with an array in it spares V8 a slow change of the list's type. */
  private readonly sources: Uint8Array[] = [NO_BYTES];
  /** For each source, `from` and `to`. */
  private readonly bounds: number[] = [];
  private pieceCount = 0;
  private size = 0;

  append(source: Uint8Array, from: number, to: number): void {
    const piece = this.pieceCount++;
    this.sources[piece] = source;
    this.bounds[piece * 2] = from;
    this.bounds[piece * 2 + 1] = to;
    this.size += to - from;
    if (this.pieceCount === MAX_PIECES) this.blocks.push(this.joinPieces());
  }

  finish(): Uint8Array {
    const last = this.joinPieces();
    return this.blocks.length === 0 ? last : concat([...this.blocks.splice(0), last], Uint8Array);
  }

  private joinPieces(): Uint8Array {
    const { sources, bounds } = this;
    const block = new Uint8Array(this.size);
    const writer = new BlockWriter(block);
    for (let piece = 0; piece < this.pieceCount; piece++)
      writer.write(sources[piece], bounds[piece * 2], bounds[piece * 2 + 1]);
    for (let piece = 0; piece < this.pieceCount; piece++) sources[piece] = NO_BYTES;
    this.pieceCount = 0;
    this.size = 0;
    return block;
  }
}

export function createOutput(forStrings: boolean): Output {
  return forStrings ? new StringOutput() : new BytesOutput();
}
