// The job of replacing, in a whole text or in chunks.
import type { Batch, SetMatch } from '../../common/matches';
import type { CheckedSearchOptions } from '../../common/options';
import { isHighSurrogate, type Sequence, sliceOf } from '../../common/text';
import type { CompiledPattern } from '../../pattern/pattern';
import type { MessageSearch } from '../message';
import { Scan } from '../scan';
import { TextQueue } from '../text-queue';
import { createOutput, type Output } from './output';
import { type CheckedReplacement, Insertions } from './replacement';

/** Replaces the matches in one text, whole or in chunks. It holds back only what may still belong to a match. */
export class ReplaceJob {
  private readonly scan: Scan;
  private readonly insertions: Insertions;
  private readonly queue = new TextQueue();
  private readonly output: Output;
  /** Only with `overlapping`. */
  private readonly runs: OverlapRuns | undefined;
  /** A high surrogate at the end of the last result. It waits for its other half, so that each result can be encoded. */
  private halfPair = '';
  private isEnded = false;

  constructor(
    pattern: CompiledPattern,
    options: CheckedSearchOptions,
    replacement: CheckedReplacement,
    forStrings: boolean,
  ) {
    this.insertions = new Insertions(replacement, pattern, forStrings);
    this.output = createOutput(forStrings);
    // The longest match that ends at an offset covers the others there, so they matter only to a limit.
    this.scan = new Scan(pattern, options, { onlyLongest: options.limit === Infinity });
    this.runs = options.overlapping ? new OverlapRuns() : undefined;
  }

  /** Takes the next chunk. If this throws, nothing has changed. */
  feed(chunk: Sequence, isLast: boolean): this {
    this.scan.feed(chunk, isLast);
    this.queue.add(chunk);
    this.isEnded = isLast;
    return this;
  }

  /** Returns all that can be passed on after the chunk that was fed. */
  replace(): Sequence {
    const { scan, queue, output } = this;
    while (true) {
      // A replacement function may search too.
      const batch = this.insertions.needsMatchedText ? scan.nextBatch() : scan.borrowBatch();
      if (!batch) break;
      if (this.runs) this.mergeRuns(this.runs, batch);
      else this.replaceEach(batch);
    }
    const { settled } = scan;
    if (this.runs) this.replaceRuns(this.runs, settled);
    queue.drainTo(settled, output);
    const result = output.finish();
    if (!this.isEnded) queue.keepRest();
    return typeof result === 'string' ? this.withWholePairs(result) : result;
  }

  private replaceEach(batch: Batch): void {
    const { queue, insertions, output } = this;
    for (let index = 0; index < batch.length; index++) {
      const start = batch.startAt(index);
      const end = batch.endAt(index);
      const needle = batch.needleAt(index);
      queue.drainTo(start, output);
      const inserted = insertions.needsMatchedText
        ? insertions.forMatch(queue.takeTo(end), { needle, start, end })
        : insertions.forNeedle(needle);
      queue.drainTo(end);
      output.append(inserted, 0, inserted.length);
    }
  }

  private mergeRuns(runs: OverlapRuns, batch: Batch): void {
    for (let index = 0; index < batch.length; index++) runs.add(batch.startAt(index), batch.endAt(index));
    this.replaceRuns(runs, batch.endAt(batch.length - 1) - this.scan.longestMatch);
  }

  private replaceRuns(runs: OverlapRuns, settled: number): void {
    const { queue, output } = this;
    const inserted = this.insertions.forNeedle(0);
    runs.take(settled, (start, end) => {
      const isNewRun = start >= queue.position;
      queue.drainTo(start, output);
      queue.drainTo(end);
      if (isNewRun) output.append(inserted, 0, inserted.length);
    });
  }

  private withWholePairs(result: string): string {
    const joined = this.halfPair + result;
    if (this.isEnded) return joined;
    this.halfPair = isHighSurrogate(joined.charCodeAt(joined.length - 1)) ? joined.slice(-1) : '';
    return joined.slice(0, joined.length - this.halfPair.length);
  }
}

function runsOf(found: Batch): SetMatch[] {
  const runs = new OverlapRuns();
  const merged: SetMatch[] = [];
  for (let index = 0; index < found.length; index++) runs.add(found.startAt(index), found.endAt(index));
  runs.take(Infinity, (start, end) => merged.push({ needle: 0, start, end }));
  return merged;
}

/** Replaces the matches that have been found in a message. */
export function replaceInMessage(
  text: Sequence,
  found: MessageSearch,
  replacement: CheckedReplacement,
  pattern: CompiledPattern,
  overlapping: boolean,
): Sequence {
  const isString = typeof text === 'string';
  // Bytes to put into a string are an error, match or no match.
  if (found.length === 0 && isString && !ArrayBuffer.isView(replacement)) return text;
  const insertions = new Insertions(replacement, pattern, isString);
  // The matches are copied if a replacement function may search too.
  const kept = overlapping ? runsOf(found) : insertions.needsMatchedText ? found.toObjects() : undefined;
  const output = createOutput(isString);
  let from = 0;
  for (let index = 0, { length } = kept ?? found; index < length; index++) {
    const match = kept?.[index];
    output.append(text, from, match ? match.start : found.startAt(index));
    from = match ? match.end : found.endAt(index);
    const inserted =
      match && insertions.needsMatchedText
        ? insertions.forMatch(sliceOf(text, match.start, from), match)
        : insertions.forNeedle(found.needleAt(index));
    output.append(inserted, 0, inserted.length);
  }
  output.append(text, from, text.length);
  return output.finish();
}

/**
 * Merges matches that overlap one another into runs. They must come in the order of their ends, so a later match may still
 * reach further left than a run does, and join it to the runs before it.
 */
class OverlapRuns {
  /** The start and end of each run that has not been taken, from index `head` on. */
  private bounds: number[] = [];
  private head = 0;

  add(matchStart: number, end: number): void {
    const { bounds } = this;
    let start = matchStart;
    while (bounds.length > this.head && bounds[bounds.length - 1] > start) {
      bounds.pop();
      start = Math.min(start, bounds.pop() as number);
    }
    bounds.push(start, end);
  }

  /**
   * Hands over the runs whose start is final, given that no match to come starts before `settled`. Their end need not be:
   * a later run that begins before that end carries on the same one.
   */
  take(settled: number, onRun: (start: number, end: number) => void): void {
    const { bounds } = this;
    for (; this.head < bounds.length && bounds[this.head] <= settled; this.head += 2) {
      onRun(bounds[this.head], bounds[this.head + 1]);
    }
    if (this.head * 2 <= bounds.length) return;
    this.bounds = bounds.slice(this.head);
    this.head = 0;
  }
}
