// For `skipAnsi`: takes the escape sequences out of a stream before it is folded, and knows the way back. All that comes after,
// from marks to whole words, sees only the stripped text, and so needs no case for them.
//
// Where sequences were taken out there is a gap. For `a ESC[1m b ESC[m ESC[K c`, without the spaces:
//
//   stripped offset   0  1  2
//   stripped text     a  b  c
//   gaps              at 1, with 4 units taken out so far; and at 2, with 10
//
// A match of `b` at [1, 2) starts after the gap at its start, and ends before the gap at its end: it is [5, 6).
import { firstIndexWhere } from '../common/collections';
import type { Encoding } from '../common/encoding';
import { NativeBuffer } from '../common/node-buffer';
import { join, ownCopyOf, type Sequence, sliceOf } from '../common/text';
import type { FoldLoop } from '../engine/types';
import { hostIndexOf } from '../pattern/prefilters';
import type { CharacterReader } from '../scan/characters';
import { ESC, ESC_BYTE, stepOf, strip } from './escapes';
import { MAX_WINDOW_UNITS } from './stage';

/** Text without any ESC is passed on uncopied, this many windows at a time. */
const CLEAN_WINDOWS = 8;

export class EscapeFilter {
  /** The chunk in hand, and how much of it has been read. */
  private chunk: Sequence = '';
  private index = 0;
  /** The end of what has been read, if a sequence may begin there, or it is half a unit of UTF-16. */
  private held: Sequence = '';
  private isEnded = false;
  /** Pairs of a gap's stripped offset and the units taken out so far. The first stands for all that have been forgotten. */
  private gaps = Float64Array.of(-1, 0);
  private gapCount = 1;

  /** It gives the stripped text to `reader`, with offsets that go on from the reader's own. */
  constructor(
    private readonly reader: CharacterReader,
    private readonly encoding: Encoding,
    private readonly loop: FoldLoop,
  ) {}

  add(chunk: Sequence, from = 0): void {
    this.chunk = chunk;
    this.index = from;
  }

  end(): void {
    this.isEnded = true;
  }

  /**
   * Gives the reader about `most` more units, and returns false if there are none. From now on the filter is asked only about
   * offsets from `needed` on.
   */
  pass(most: number, needed: number): boolean {
    const { reader, chunk, index, held, encoding } = this;
    if (index >= chunk.length) {
      this.add('');
      if (!this.isEnded || reader.knownEnd === Infinity) return false;
      reader.add(held, reader.chunkEnd, true);
      return true;
    }
    const step = stepOf(chunk, encoding);
    const clean = held.length === 0 ? this.cleanAhead(most, step) : undefined;
    const fresh = clean ?? sliceOf(chunk, index, index + Math.min(most, MAX_WINDOW_UNITS - held.length));
    this.index += fresh.length;
    let text = fresh;
    if (!clean) {
      const piece = held.length > 0 ? join([held, fresh], fresh) : fresh;
      const whole = sliceOf(piece, 0, piece.length - (piece.length % step));
      const stripped = this.loop.strip?.(whole, encoding) ?? strip(whole, encoding);
      this.noteGaps(stripped.gaps, needed);
      this.held = ownCopyOf(sliceOf(piece, stripped.consumed));
      text = stripped.text;
    }
    reader.add(text, reader.chunkEnd);
    return true;
  }

  /** Where a character starts in the original, if it starts at this stripped offset. */
  startOf(offset: number): number {
    return offset + this.gaps[this.countBefore(offset + 1) * 2 - 1];
  }

  endOf(offset: number): number {
    return offset + this.gaps[this.countBefore(offset) * 2 - 1];
  }

  private countBefore(offset: number): number {
    return firstIndexWhere(this.gapCount, (gap) => this.gaps[gap * 2] >= offset);
  }

  /** The text up to the next ESC, if that is far enough away. Without a Buffer, looking for it in bytes is as slow as stripping. */
  private cleanAhead(most: number, step: number): Sequence | undefined {
    const ahead = sliceOf(this.chunk, this.index, this.index + most * CLEAN_WINDOWS);
    if (typeof ahead !== 'string' && !NativeBuffer) return undefined;
    const found = hostIndexOf(ahead, typeof ahead === 'string' ? ESC : ESC_BYTE, 0);
    const length = found < 0 ? ahead.length : found;
    return length >= Math.min(most, ahead.length) && length >= step
      ? sliceOf(ahead, 0, length - (length % step))
      : undefined;
  }

  /** Gaps that touch become one, so that a flood of sequences takes no memory. */
  private noteGaps(added: ArrayLike<number>, needed: number): void {
    if (added.length === 0) return;
    const kept = this.gaps.subarray(this.countBefore(needed) * 2 - 2, this.gapCount * 2);
    const gaps =
      kept.length + added.length > this.gaps.length ? new Float64Array((kept.length + added.length) * 2) : this.gaps;
    const base = this.reader.chunkEnd;
    const removed = kept[kept.length - 1];
    gaps.set(kept);
    let end = kept.length;
    for (let at = 0, { length } = added, last = gaps[end - 2]; at < length; at += 2) {
      const offset = base + added[at];
      if (offset !== last) end += 2;
      gaps[end - 2] = last = offset;
      gaps[end - 1] = removed + added[at + 1];
    }
    this.gaps = gaps;
    this.gapCount = end / 2;
  }
}
