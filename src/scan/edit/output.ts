// Builds the result of replacing, from ranges of the haystack and of the replacements.

import { concat, type Text } from '../../common/text';
import type { TextSink } from '../held-text';

export interface Output extends TextSink {
  /** Returns all that was appended, in new memory of exactly that size. Until then the sources must not change. */
  finish(): Text;
}

/** Pieces are joined whenever there are this many, since a list of them can take far more memory than their text. */
const MAX_PIECES = 16384;
/** Below this many bytes, a loop is quicker than making a view to copy from. */
const SHORT_COPY = 32;

class StringOutput implements Output {
  private joined = '';
  private pieces: string[] = [];

  append(source: string, from: number, to: number): void {
    if (this.pieces.push(source.slice(from, to)) < MAX_PIECES) return;
    this.joined = this.finish();
    this.pieces = [];
  }

  finish(): string {
    return this.joined + this.pieces.join('');
  }
}

class BytesOutput implements Output {
  private readonly blocks: Uint8Array[] = [];
  private sources: Uint8Array[] = [];
  /** For each source, `from` and `to`. */
  private bounds: number[] = [];
  private size = 0;

  append(source: Uint8Array, from: number, to: number): void {
    this.bounds.push(from, to);
    this.size += to - from;
    if (this.sources.push(source) === MAX_PIECES) this.joinPieces();
  }

  finish(): Uint8Array {
    this.joinPieces();
    return this.blocks.length === 1 ? this.blocks[0] : concat(this.blocks, Uint8Array);
  }

  private joinPieces(): void {
    const { sources, bounds } = this;
    const block = new Uint8Array(this.size);
    let offset = 0;
    for (let piece = 0; piece < sources.length; piece++) {
      const source = sources[piece];
      const from = bounds[piece * 2];
      const to = bounds[piece * 2 + 1];
      if (to - from < SHORT_COPY) {
        for (let index = from; index < to; index++) block[offset++] = source[index];
      } else {
        block.set(new Uint8Array(source.buffer, source.byteOffset + from, to - from), offset);
        offset += to - from;
      }
    }
    this.blocks.push(block);
    this.sources = [];
    this.bounds = [];
    this.size = 0;
  }
}

export function createOutput(forStrings: boolean): Output {
  return forStrings ? new StringOutput() : new BytesOutput();
}
