// Lines that must outlast the text in which they were found.
import { BlockWriter } from '../../common/block-writer';
import { NO_BYTES, ownCopyOf, type Sequence } from '../../common/text';

/** Its text is source[from, to). */
export interface KeptLine {
  readonly number: number;
  readonly start: number;
  readonly source: Sequence;
  readonly from: number;
  readonly to: number;
  readonly flags: number;
}

/** Lines of bytes share arrays of this size, since making one for each would take longer than finding it. */
const BLOCK_BYTES = 16 * 1024;

export class LineCopier {
  private block: Uint8Array = NO_BYTES;
  private writer = new BlockWriter(NO_BYTES);

  copy(number: number, start: number, source: Sequence, from: number, to: number, flags: number): KeptLine {
    const length = to - from;
    if (typeof source === 'string')
      return { number, start, source: ownCopyOf(source.slice(from, to)), from: 0, to: length, flags };
    if (this.writer.length + length > this.block.length) {
      this.block = new Uint8Array(Math.max(BLOCK_BYTES, length));
      this.writer = new BlockWriter(this.block);
    }
    const at = this.writer.length;
    this.writer.write(source, from, to);
    return { number, start, source: this.block, from: at, to: at + length, flags };
  }
}
