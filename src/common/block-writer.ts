/** Up to this many bytes are copied one at a time. That covers most replacements. */
const MAX_BYTEWISE = 16;
/** So is all of a block up to this size, for which making views would take longer. */
const SMALL_BLOCK = 256;
/** Up to this many, a loop over four at a time is quicker than making the view that `set` needs. */
const MAX_WORDWISE = 192;

/** Fills an array with ranges of others. Where matches are dense, copying the text between them is most of the work. */
export class BlockWriter {
  /** How much has been written. */
  length = 0;
  private blockView: DataView | undefined;
  /** The last source of a long range. Most come from the same one, and reading an array's `buffer` is slow. */
  private source: Uint8Array | undefined;
  private sourceView: DataView | undefined;

  constructor(private readonly block: Uint8Array) {}

  write(source: Uint8Array, from: number, to: number): void {
    const { block } = this;
    const shift = this.length - from;
    this.length += to - from;
    if (to - from <= MAX_BYTEWISE || block.length <= SMALL_BLOCK) {
      for (let index = from; index < to; index++) block[index + shift] = source[index];
      return;
    }
    if (source !== this.source) {
      this.source = source;
      this.sourceView = new DataView(source.buffer, source.byteOffset, source.length);
    }
    const view = this.sourceView as DataView;
    if (to - from > MAX_WORDWISE) {
      block.set(new Uint8Array(view.buffer, view.byteOffset + from, to - from), from + shift);
      return;
    }
    this.blockView ??= new DataView(block.buffer, block.byteOffset, block.length);
    const { blockView } = this;
    for (let index = from; index < to - 4; index += 4)
      blockView.setInt32(index + shift, view.getInt32(index, true), true);
    blockView.setInt32(to - 4 + shift, view.getInt32(to - 4, true), true);
  }
}
