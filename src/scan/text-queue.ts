import { createHeldText, type HeldText, type TextSink } from '../common/held-text';
import { NO_BYTES, type Sequence, sliceOf } from '../common/text';

type ViewClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Uint8Array;

/** Does what `sliceOf` does, for a text that is cut into very many pieces. */
function slicerOf(text: Sequence): (from: number, to: number) => Sequence {
  const View = (text.constructor as { [Symbol.species]?: ViewClass })[Symbol.species];
  if (typeof text === 'string' || !View || View === text.constructor) return (from, to) => sliceOf(text, from, to);
  // Node's Buffer#subarray looks these up for each piece, which takes as long as making the view.
  const { buffer, byteOffset } = text;
  return (from, to) => new View(buffer, byteOffset + from, to - from);
}

/**
 * The part of a stream that has not been dealt with yet: what is held back from earlier chunks, and then the current
 * chunk. The chunk is only borrowed, so `keepRest` must be called before its owner gets it back.
 */
export class TextQueue {
  /** The offset in the stream of the first unit in the queue. */
  private front: number;
  private held: HeldText | undefined;
  private chunk: Sequence = '';
  private chunkStart: number;
  private slice: ReturnType<typeof slicerOf> | undefined;

  constructor(position = 0) {
    this.front = position;
    this.chunkStart = position;
  }

  get position(): number {
    return this.front;
  }

  add(chunk: Sequence): void {
    this.chunk = chunk;
    this.slice = undefined;
  }

  /** Removes the text before `offset`, and passes it to the sink if there is one. */
  drainTo(offset: number, sink?: TextSink): void {
    const heldCount = Math.min(offset, this.chunkStart) - this.front;
    if (heldCount > 0) {
      const taken = (this.held as HeldText).take(heldCount);
      this.front += heldCount;
      sink?.append(taken, 0, heldCount);
    }
    const from = this.front;
    if (offset <= from) return;
    this.front = offset;
    sink?.append(this.chunk, from - this.chunkStart, offset - this.chunkStart);
  }

  /** Removes and returns the text before `offset`. Bytes are a view, which is valid until `keepRest`. */
  takeTo(offset: number): Sequence {
    const { chunk, chunkStart, front, held } = this;
    this.front = offset;
    this.slice ??= slicerOf(chunk);
    if (!held || front >= chunkStart) return this.slice(front - chunkStart, offset - chunkStart);
    if (offset > chunkStart) held.append(chunk, 0, offset - chunkStart);
    return held.take(offset - front);
  }

  /** Copies what is left of the chunk, and lets go of it. */
  keepRest(): void {
    const { chunk } = this;
    const from = Math.max(0, this.front - this.chunkStart);
    this.held?.compact();
    if (from < chunk.length) {
      this.held ??= createHeldText(chunk);
      this.held.append(chunk, from, chunk.length);
    }
    this.chunkStart += chunk.length;
    this.add(typeof chunk === 'string' ? '' : NO_BYTES);
  }
}
