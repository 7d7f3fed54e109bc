// The job of finding the lines that hold a match.

import { unitBytesOf } from '../../common/encoding';
import { between } from '../../common/options';
import { concat, NO_BYTES, type Sequence } from '../../common/text';
import type { Searchable } from '../../pattern/pattern';
import { createScan } from '../direct-scan';
import type { Scan } from '../scan';
import { TextQueue } from '../text-queue';
import { type FirstLine, type LineLimits, type LineSink, LineTracker } from './line-tracker';

/**
 * Finds the lines in which matches start, in one text, whole or in chunks. The text is never split into lines: it is
 * searched as it is, and between one match and the next the line feeds are only counted.
 */
export class LineJob {
  private readonly scan: Scan;
  /** The text that has been scanned, but in which a match may yet turn out to start. */
  private readonly unsettled: TextQueue;
  private readonly tracker: LineTracker;
  private readonly firstNumber: number;
  private readonly isUtf16: boolean;
  /** The first byte of a UTF-16 unit that the end of a chunk has cut. */
  private oddByte: Uint8Array = NO_BYTES;

  constructor(pattern: Searchable, limits: LineLimits, sink: LineSink, first: FirstLine = { position: 0, number: 1 }) {
    const { position } = first;
    this.firstNumber = first.number;
    this.isUtf16 = unitBytesOf(pattern.options.encoding) === 2;
    // Only a regular file can be read again, and its next chunk is never long in coming. A stream must give each line at once.
    const isFile = limits.readAgain !== undefined;
    const settlesLines = !isFile && pattern.isSet && !this.isUtf16 && pattern.holdsLineFeed?.() === false;
    const mayHoldBack = isFile || settlesLines;
    this.scan = createScan(pattern, between(position, Infinity), {
      position,
      isLazy: true,
      mayHoldBack,
      settlesLines,
      isForLines: true,
    });
    this.unsettled = new TextQueue(position);
    this.tracker = new LineTracker(pattern.options, first, limits, sink);
  }

  /** How many line feeds have been passed. */
  get lineFeedCount(): number {
    return this.tracker.number - this.firstNumber;
  }

  /** The chunk must stay as it is until `advance` has returned false. */
  feed(chunk: Sequence, isLast = false): this {
    const text = this.isUtf16 && typeof chunk !== 'string' ? this.inWholeUnits(chunk, isLast) : chunk;
    this.scan.feed(text, isLast);
    this.unsettled.add(text);
    return this;
  }

  /** Says that no chunk follows. */
  end(): this {
    return this.feed(this.scan.isStrings ? '' : NO_BYTES, true);
  }

  /**
   * Gives the sink some more lines. Returns false once the text that was fed has been used up.
   * @throws {RangeError} at a matching line that is longer than `maxLength`.
   */
  advance(): boolean {
    const { scan, unsettled, tracker } = this;
    const batch = scan.nextBatch();
    if (batch) {
      for (let index = 0; index < batch.length; index++) {
        unsettled.drainTo(batch.startAt(index), tracker);
        tracker.mark();
      }
      return true;
    }
    unsettled.drainTo(scan.settled, tracker);
    if (scan.isDone) {
      tracker.end();
    } else {
      tracker.holdLine();
      unsettled.keepRest();
    }
    return false;
  }

  private inWholeUnits(chunk: Uint8Array, isLast: boolean): Uint8Array {
    const bytes = this.oddByte.length > 0 ? concat([this.oddByte, chunk], Uint8Array) : chunk;
    const end = isLast ? bytes.length : bytes.length - (bytes.length % 2);
    this.oddByte = end < bytes.length ? Uint8Array.of(bytes[end]) : NO_BYTES;
    return bytes.subarray(0, end);
  }
}
