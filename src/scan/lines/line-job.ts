// The job of finding lines, from front to back. The text is never split into lines. It is searched as it is, and a LineTracker
// follows behind the scan, counting the line feeds between one match and the next.
//
// A job has a range, and owns the lines that begin in it. So jobs whose ranges meet give every line once, which is what threads,
// shards and `fromEnd` rely on. For the range [3, 7) of this text:
//
//   offset   0  1  2   3  4  5   6  7  8  9   10
//   text     a  b  \n  c  d  \n  e  f  g  \n  h
//
// A line begins after a line feed, so the job starts to read one unit early, at 2, and skips to just after the first line feed
// from there. Its lines are `cd` and `efg`. It reads past its range, up to the first line feed from 6 on, to finish the last.
//
// The invariant: the tracker is given text only once the scan has settled it, so that each match is marked before its line is
// passed. What lies between the two waits in `unsettled`.
import { unitBytesOf } from '../../common/encoding';
import type { LineSink } from '../../common/lines';
import type { Batch } from '../../common/matches';
import { between, hasOwnWords } from '../../common/options';
import { concat, NO_BYTES, type Sequence, sliceOf } from '../../common/text';
import { LineFeedFinder } from '../../engine/line-feeds';
import type { Searchable } from '../pattern';
import type { Scan } from '../scan';
import { TextQueue } from '../text-queue';
import { type LineRules, LineTracker } from './line-tracker';

/** The lines that begin in [from, to). */
export interface LineRange {
  readonly from: number;
  readonly to: number;
  readonly isString?: boolean | undefined;
}

/** A search that is given its text in chunks, beginning at `position`. */
export interface LineTask {
  /** The offset of the next chunk. */
  readonly position: number;
  /** It needs nothing from this offset on, and is often done sooner. */
  readonly readTo: number;
  readonly isDone: boolean;
  /** How much of the whole search's range is behind it. */
  readonly searched: number;
  /** The chunk must stay as it is until `advance` has returned false. */
  feed(chunk: Sequence, isLast?: boolean): this;
  /** Says that no chunk follows. */
  end(): this;
  /** Says that the input is damaged from here on, so that nothing is known of how its last line goes on. */
  breakOff(): this;
  /** Gives the sink some more lines. Returns false once the text that was fed has been used up. */
  advance(): boolean;
}

/** Set up where the range's first line begins. */
interface Machinery {
  readonly scan: Scan;
  readonly tracker: LineTracker;
}

/** With `invert`, one step takes at most this much text, so that its lines are not all in memory at once. */
const MAX_LISTED_UNITS = 64 * 1024;

export class LineJob implements LineTask {
  position: number;
  readonly readTo: number = Infinity;
  isDone: boolean;
  /** Where the range's first line begins and its last one ends, once those have been found. */
  linesStart: number | undefined;
  private linesEnd: number = Infinity;
  private readonly unit: number;
  /** The first line feed from each of these offsets on comes before the first line, and ends the last. */
  private readonly firstUnit: number;
  private readonly lastUnit: number;
  /** How much of the text before its first line can decide what matches there. */
  private readonly lookBehind: number;
  /** The text in which a match may yet turn out to start. Until the first line has been found, it is that look-behind. */
  private readonly unsettled: TextQueue;
  private machinery: Machinery | undefined;
  private batch: Batch | undefined;
  private nextInBatch = 0;
  /** The first byte of a UTF-16 unit that the end of a chunk has cut. */
  private oddByte: Uint8Array = NO_BYTES;

  /** It numbers the lines from 1. It stops early once the sink is full. */
  constructor(
    private readonly pattern: Searchable,
    private readonly rules: LineRules,
    private readonly sink: LineSink & { readonly isFull?: boolean },
    private readonly range: LineRange,
  ) {
    const { from, to, isString } = range;
    const unit = isString ? 1 : unitBytesOf(pattern.options.encoding);
    const unitBefore = (offset: number): number => (Math.ceil(offset / unit) - 1) * unit;
    this.unit = unit;
    // A line feed ends any word and any exception, unless the user has made it a part of one.
    const crossesLines = from > 0 && (pattern.holdsLineFeed() || hasOwnWords(pattern.options));
    this.lookBehind = crossesLines ? pattern.contextOf(isString === true) : 0;
    this.firstUnit = Math.max(0, unitBefore(from));
    this.position = Math.max(0, unitBefore(from - this.lookBehind));
    this.unsettled = new TextQueue(this.position);
    this.lastUnit = unitBefore(to);
    this.isDone = unitBefore(from) >= this.lastUnit || sink.isFull === true;
    if (from === 0) this.begin(0, '');
  }

  get searched(): number {
    return Math.max(0, Math.min(this.position, this.range.to) - this.range.from);
  }

  /** How many lines have been passed. */
  get lineCount(): number {
    return (this.machinery?.tracker.number ?? 1) - 1;
  }

  feed(chunk: Sequence, isLast = false): this {
    const origin = this.position - this.oddByte.length;
    const isWide = this.unit === 2 && typeof chunk !== 'string';
    const unit = isWide ? 2 : 1;
    const text = isWide ? this.inWholeUnits(chunk, isLast) : chunk;
    /** The offset just after the chunk's first line feed in [from, to) of the stream, or Infinity. */
    const afterLineFeed = (from: number, to: number): number => {
      const index = new LineFeedFinder(this.pattern.options).next(
        sliceOf(text, 0, to - origin),
        Math.max(0, from - origin),
      );
      return index < 0 ? Infinity : origin + index + unit;
    };
    this.position += chunk.length;
    const from = this.machinery ? origin : afterLineFeed(this.firstUnit, this.lastUnit);
    if (!this.machinery) this.skip(sliceOf(text, 0, from - origin), origin, from !== Infinity);
    if (!this.machinery) {
      this.isDone = isLast || origin + text.length >= this.lastUnit;
      return this;
    }
    if (this.linesEnd === Infinity && this.position > this.lastUnit)
      this.linesEnd = afterLineFeed(this.lastUnit, Infinity);
    // A match may reach past the last line only if it holds a line feed.
    const to = this.pattern.holdsLineFeed() ? Infinity : this.linesEnd;
    const own = from === origin && to === Infinity ? text : sliceOf(text, from - origin, to - origin);
    this.machinery.scan.feed(own, isLast || to !== Infinity);
    this.unsettled.add(own);
    return this;
  }

  end(): this {
    return this.feed(this.machinery?.scan.isStrings ? '' : NO_BYTES, true);
  }

  breakOff(): this {
    if (this.machinery && !this.isDone) {
      this.unsettled.drainTo(this.position - this.oddByte.length, this.machinery.tracker);
      this.machinery.tracker.breakOff();
    }
    this.isDone = true;
    return this;
  }

  advance(): boolean {
    if (this.sink.isFull) this.isDone = true;
    if (!this.machinery || this.isDone) return false;
    const { scan, tracker } = this.machinery;
    const { unsettled, linesEnd, rules } = this;
    const stop = rules.invert ? unsettled.position + MAX_LISTED_UNITS : Infinity;
    if (this.nextInBatch === (this.batch?.length ?? 0)) {
      this.batch = scan.nextBatch();
      this.nextInBatch = 0;
    }
    const { batch } = this;
    if (batch) {
      // Bring the tracker up to each match in turn, and mark the line that it is then in.
      const bound = Math.min(stop, linesEnd);
      let index = this.nextInBatch;
      for (; index < batch.length && batch.startAt(index) < bound; index++) {
        unsettled.drainTo(batch.startAt(index), tracker);
        tracker.mark();
      }
      this.nextInBatch = index;
      if (index === batch.length) return true;
      unsettled.drainTo(bound, tracker);
      return stop < linesEnd || this.finish(tracker);
    }
    // The chunk has no more matches, so the tracker can go on as far as none can start.
    const { settled } = scan;
    unsettled.drainTo(Math.min(settled, stop, linesEnd), tracker);
    if (stop < Math.min(settled, linesEnd)) return true;
    if (scan.isDone || settled >= linesEnd) return this.finish(tracker);
    tracker.holdLine();
    unsettled.keepRest();
    this.isDone = this.sink.isFull === true;
    return false;
  }

  private finish(tracker: LineTracker): false {
    tracker.end();
    this.isDone = true;
    return false;
  }

  /** Passes over text that comes before the first line. */
  private skip(text: Sequence, origin: number, reachesLine: boolean): void {
    const { unsettled } = this;
    const end = origin + text.length;
    unsettled.add(text);
    unsettled.drainTo(end - this.lookBehind);
    if (reachesLine) this.begin(end, unsettled.takeTo(end));
    unsettled.keepRest();
  }

  /** `before` is the text that ends at `start`, where the first line begins. */
  private begin(start: number, before: Sequence): void {
    const { pattern, rules } = this;
    // Only a regular file can be read again, and its next chunk is never long in coming. A stream must give each line at once.
    const isFile = rules.readAgain !== undefined;
    // A set may still leave a stream's unfinished line for later, unless damage could mean that the rest of it never comes.
    const mayWait = !isFile && !rules.mayBreakOff;
    const settlesLines = mayWait && pattern.isSet && this.unit === 1 && !pattern.holdsLineFeed();
    const position = start - before.length;
    const setup = { position, isLazy: true, mayHoldBack: isFile || settlesLines, settlesLines, isForLines: true };
    const scan = pattern.createScan(between(start, Infinity), setup);
    if (before.length > 0) scan.feed(before).count();
    this.linesStart = start;
    this.machinery = {
      scan,
      tracker: new LineTracker(pattern.options, { position: start, number: 1 }, rules, this.sink),
    };
  }

  private inWholeUnits(chunk: Uint8Array, isLast: boolean): Uint8Array {
    const bytes = this.oddByte.length > 0 ? concat([this.oddByte, chunk], Uint8Array) : chunk;
    const end = isLast ? bytes.length : bytes.length - (bytes.length % 2);
    this.oddByte = end < bytes.length ? Uint8Array.of(bytes[end]) : NO_BYTES;
    return bytes.subarray(0, end);
  }
}
