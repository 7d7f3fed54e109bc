// Text that is gathered piece by piece, such as what a stream holds back. Units are added at the back and taken from the front,
// each in constant time on average, and the memory used does not depend on how small the pieces were.

import { NO_BYTES, ownCopyOf, type Sequence } from './text';

/** Receives text as ranges of larger texts, which spares making a view or a slice of each. */
export interface TextSink {
  append(source: Sequence, from: number, to: number): void;
}

export interface HeldText extends TextSink {
  readonly length: number;
  /** Removes this many units from the front. Bytes are given as a view, which stays valid until `compact`. */
  take(count: number): Sequence;
  /** Allows the space of what has been taken to be used again. */
  compact(): void;
}

const MIN_CAPACITY = 64;
/** A buffer that one long record has made larger than this is not kept for the short ones after it. */
const MAX_IDLE_CAPACITY = 1 << 20;

class HeldBytes implements HeldText {
  private bytes: Uint8Array = NO_BYTES;
  private head = 0;
  private tail = 0;

  get length(): number {
    return this.tail - this.head;
  }

  append(source: Uint8Array, from: number, to: number): void {
    if (this.tail + to - from > this.bytes.length) {
      const held = this.bytes.subarray(this.head, this.tail);
      this.bytes = new Uint8Array(Math.max(MIN_CAPACITY, held.length * 2 + to - from));
      this.bytes.set(held);
      this.head = 0;
      this.tail = held.length;
    }
    this.bytes.set(to - from === source.length ? source : source.subarray(from, to), this.tail);
    this.tail += to - from;
  }

  take(count: number): Uint8Array {
    this.head += count;
    return this.bytes.subarray(this.head - count, this.head);
  }

  compact(): void {
    const { head, length } = this;
    if (head <= length) return;
    if (this.bytes.length > MAX_IDLE_CAPACITY) this.bytes = this.bytes.slice(head, this.tail);
    else this.bytes.copyWithin(0, head, this.tail);
    this.head = 0;
    this.tail = length;
  }
}

/** Each piece of a string costs some 50 bytes, so pieces are joined whenever there are this many. */
const MAX_PIECES = 256;

/** Slicing a string that was built with `+` copies all of it first. So the part that is sliced is never added to. */
class HeldString implements HeldText {
  length = 0;
  private front = '';
  private middle = '';
  private back: string[] = [];

  append(source: string, from: number, to: number): void {
    this.length += to - from;
    const piece = source.slice(from, to);
    if (this.back.push(piece.length * 2 < source.length ? (ownCopyOf(piece) as string) : piece) < MAX_PIECES) return;
    this.middle += this.back.join('');
    this.back = [];
  }

  take(count: number): string {
    let taken = '';
    if (count > this.front.length) {
      taken = this.front;
      this.front = this.middle + this.back.join('');
      this.middle = '';
      this.back = [];
    }
    const wanted = count - taken.length;
    taken += this.front.slice(0, wanted);
    this.front = this.front.slice(wanted);
    this.length -= count;
    return taken;
  }

  compact(): void {}
}

export function createHeldText(like: Sequence): HeldText {
  return typeof like === 'string' ? new HeldString() : new HeldBytes();
}
