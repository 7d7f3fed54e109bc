import { overLimit, withCode } from '../../common/errors';
import type { Batch } from '../../common/matches';
import type { CheckedSearchOptions } from '../../common/options';
import type { Sequence } from '../../common/text';
import type { CompiledPattern } from '../pattern';
import type { Scan } from '../scan';
import { TextQueue } from '../text-queue';
import { measureHeap } from './heap';

/** Cuts one text, whole or in chunks, into the records between its matches. It finds them as they are asked for. */
export class SplitJob {
  private readonly scan: Scan;
  private readonly queue = new TextQueue();
  private batch: Batch | undefined;
  private nextInBatch = 0;
  /** What is left to do when the matches of the text that was fed run out. */
  private afterMatches: 'nothing' | 'keep the rest' | 'give the last record' = 'nothing';

  constructor(
    pattern: CompiledPattern,
    options: CheckedSearchOptions,
    private readonly maxLength: number,
  ) {
    this.scan = pattern.createScan(options);
  }

  /** The chunk must stay as it is until `nextRecord` has returned undefined. */
  feed(chunk: Sequence, isLast = false): this {
    this.scan.feed(chunk, isLast);
    this.queue.add(chunk);
    this.afterMatches = isLast ? 'give the last record' : 'keep the rest';
    return this;
  }

  /** Says that no chunk follows. A stream that had no chunk has no record. */
  end(): void {
    if (this.scan.end().isStrings !== undefined) this.afterMatches = 'give the last record';
  }

  /**
   * The next record, or undefined if that needs more text. Bytes are a view: of the chunk if the record lies within it,
   * and otherwise of memory that is used again after the chunk's last record.
   * @throws {RangeError} at a record that is longer than `maxLength`.
   */
  nextRecord(): Sequence | undefined {
    const { scan, queue } = this;
    if (!this.batch || this.nextInBatch === this.batch.length) {
      this.batch = scan.nextBatch();
      this.nextInBatch = 0;
    }
    if (this.batch) {
      const record = this.takeRecord(this.batch.startAt(this.nextInBatch));
      queue.drainTo(this.batch.endAt(this.nextInBatch++));
      return record;
    }
    const { afterMatches } = this;
    this.afterMatches = 'nothing';
    if (afterMatches === 'give the last record') return this.takeRecord(scan.position);
    this.assertShortEnough(scan.settled);
    if (afterMatches === 'keep the rest') queue.keepRest();
    return undefined;
  }

  private takeRecord(end: number): Sequence {
    this.assertShortEnough(end);
    return this.queue.takeTo(end);
  }

  private assertShortEnough(end: number): void {
    if (end - this.queue.position > this.maxLength) {
      const message = `a record is longer than maxLength, which is ${this.maxLength}; give splitStream or createSplitStream a larger one`;
      throw withCode('ERR_KMP_MAX_LENGTH', new RangeError(message));
    }
  }
}

/** V8 cannot grow an array much beyond this. */
const MAX_PIECES = 100_000_000;
const MIN_PIECES_PER_CHECK = 1 << 13;
const MAX_PIECES_PER_CHECK = 1 << 17;
/** The most that a piece takes of the heap. */
const PIECE_BYTES = 200;
/** What the list needs for each piece at the moment when it grows. */
const GROWTH_BYTES = 12;

/** Given how many pieces there are, returns how many more may be made before the next check. */
function spaceForMore(count: number): number {
  const { used = 0, young = 0, usable = Infinity } = measureHeap() ?? {};
  const step = Math.floor(Math.max(MIN_PIECES_PER_CHECK, Math.min(MAX_PIECES_PER_CHECK, usable / PIECE_BYTES / 8)));
  // So few pieces cannot be what fills the heap.
  if (count < Math.min(MAX_PIECES_PER_CHECK, usable / PIECE_BYTES / 2)) return MIN_PIECES_PER_CHECK;
  const lasting = used - young + Math.min(young, count * PIECE_BYTES);
  if (count < MAX_PIECES && lasting + count * GROWTH_BYTES <= usable) return step;
  throw overLimit(`split has no space for more than ${count} pieces; use splitStream or matches(), or set limit`);
}

export function splitWhole(pattern: CompiledPattern, text: Sequence, options: CheckedSearchOptions): Sequence[] {
  const job = new SplitJob(pattern, options, Infinity).feed(text, true);
  const pieces: Sequence[] = [];
  let nextCheck = MIN_PIECES_PER_CHECK;
  for (let piece = job.nextRecord(); piece !== undefined; piece = job.nextRecord()) {
    if (pieces.push(piece) === nextCheck) nextCheck += spaceForMore(pieces.length);
  }
  return pieces;
}
