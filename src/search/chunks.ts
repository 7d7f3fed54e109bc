import type { Text } from '../engine/types';
import type { Scan } from './scan';
import { copyOf, join, sliceOf } from './text';

/** Feeds a scan chunk by chunk. It keeps none of a chunk, except the front of a letter that folds and was cut. */
export class ChunkFeed {
  /** The offset of the next chunk in the stream. */
  position: number;
  private readonly scan: Scan;
  private cutLetter: Text = '';
  private isStrings: boolean | undefined;

  constructor(scan: Scan, position: number) {
    // An empty feed tells the scan where the stream starts, so that it can say how far it has come.
    this.scan = scan.feed('', 0, 0, position, false);
    this.position = position;
  }

  /** `drain` must step the scan until it has nothing left. It is called more than once only after a cut letter. */
  push(chunk: Text, drain: () => void): void {
    this.isStrings ??= typeof chunk === 'string';
    if (this.isStrings !== (typeof chunk === 'string')) {
      throw new TypeError(`chunk must be ${this.isStrings ? 'a string' : 'bytes'}, as the earlier chunks were`);
    }
    const origin = this.position;
    let from = 0;
    while (this.cutLetter.length > 0 && from < chunk.length) {
      const joined = join([this.cutLetter, sliceOf(chunk, from, ++from)], chunk);
      this.run(joined, 0, origin + from - joined.length, drain);
    }
    if (from < chunk.length) this.run(chunk, from, origin, drain);
    this.position += chunk.length;
  }

  private run(text: Text, from: number, origin: number, drain: () => void): void {
    const { scan } = this;
    scan.feed(text, from, text.length, origin, false);
    drain();
    this.cutLetter = scan.end < text.length && scan.remaining > 0 ? copyOf(sliceOf(text, scan.end)) : '';
    scan.text = '';
  }
}
