import { between } from '../common/options';
import { copyOf, sliceOf, type Text, toText } from '../common/text';
import { type CompiledPattern, Scan } from '../library';

/** Cuts the matches out of a stream, and holds the text that has not yet been taken. */
export class Cutter {
  /** An empty chunk of the stream's kind, once one has been seen. */
  kind: Text | undefined;
  private readonly scan: Scan;
  private pieces: Text[] = [];
  /** The first piece still held, how much of it is taken, and the offset in the stream that makes. */
  private head = 0;
  private headTaken = 0;
  private taken = 0;

  constructor(pattern: CompiledPattern) {
    this.scan = new Scan(pattern, between(0, Infinity));
  }

  /** How much held text is certainly no part of a match. */
  get settledLength(): number {
    return this.scan.settled - this.taken;
  }

  /**
   * Calls `onMatch` with the text before each match, then `onRest`. Pieces may be views of the chunk, which its owner
   * may reuse, so they must be copied before this returns. Whatever is left held is copied here.
   */
  push(chunk: unknown, onMatch: (before: Text[]) => void, onRest?: () => void): void {
    const text = toText(chunk, 'chunk');
    this.scan.feed(text);
    this.kind ??= typeof text === 'string' ? '' : new Uint8Array(0);
    if (text.length === 0) return;
    this.pieces.push(text);
    for (const batch of this.scan.batches()) {
      for (let index = 0; index < batch.length; index++) {
        onMatch(this.take(batch.startAt(index) - this.taken));
        this.take(batch.endAt(index) - this.taken);
      }
    }
    onRest?.();
    this.keepRest();
  }

  take(length: number): Text[] {
    const taken: Text[] = [];
    for (let wanted = length; wanted > 0 && this.head < this.pieces.length; ) {
      const piece = this.pieces[this.head];
      const size = Math.min(wanted, piece.length - this.headTaken);
      taken.push(sliceOf(piece, this.headTaken, this.headTaken + size));
      wanted -= size;
      this.taken += size;
      this.headTaken += size;
      if (this.headTaken === piece.length) {
        this.pieces[this.head++] = '';
        this.headTaken = 0;
      }
    }
    return taken;
  }

  private keepRest(): void {
    const last = this.pieces.length - 1;
    if (this.head <= last) {
      this.pieces[last] = copyOf(sliceOf(this.pieces[last], this.head === last ? this.headTaken : 0));
      if (this.head === last) this.headTaken = 0;
    }
    if (this.head * 2 > last) {
      this.pieces = this.pieces.slice(this.head);
      this.head = 0;
    }
  }
}
