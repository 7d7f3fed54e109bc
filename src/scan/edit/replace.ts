// The job of replacing, in a whole text or in chunks.
import { overLimit } from '../../common/errors';
import { type Batch, type SetMatch, toObjects } from '../../common/matches';
import type { CheckedSearchOptions } from '../../common/options';
import { isHighSurrogate, type Sequence, sliceOf } from '../../common/text';
import type { CompiledPattern } from '../pattern';
import type { Scan } from '../scan';
import { TextQueue } from '../text-queue';
import { createOutput, type Output } from './output';
import { OverlapRuns } from './overlap-runs';
import { type CheckedReplacement, Insertions } from './replacement';

/** A folding can look past any amount of text inside a match, and a run of overlapping matches can have any length. */
const MAX_HELD_UNITS = 64 * 1024 * 1024;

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
    this.scan = pattern.createScan(options, { onlyLongest: options.limit === Infinity });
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
    queue.drainTo(Math.min(settled, this.runs?.firstStart ?? Infinity), output);
    if (scan.position - queue.position > MAX_HELD_UNITS)
      throw overLimit('a replacer holds back 64 MiB at most, and a match that may be under way is longer than that');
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
    runs.addAll(batch);
    this.replaceRuns(runs, this.scan.frontier);
  }

  /** A fixed replacement can be passed on as soon as its run has begun. A function needs all of the run. */
  private replaceRuns(runs: OverlapRuns, settled: number): void {
    const { queue, output, insertions } = this;
    runs.take(settled, insertions.needsMatchedText, (needle, start, end) => {
      const isNewRun = start >= queue.position;
      queue.drainTo(start, output);
      const inserted = insertions.needsMatchedText
        ? insertions.forMatch(queue.takeTo(end), { needle, start, end })
        : insertions.forNeedle(0);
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
  runs.addAll(found);
  runs.take(Infinity, true, (needle, start, end) => merged.push({ needle, start, end }));
  return merged;
}

/** Replaces the matches that have been found in a message. */
export function replaceInMessage(
  text: Sequence,
  found: Batch,
  replacement: CheckedReplacement,
  pattern: CompiledPattern,
  overlapping: boolean,
): Sequence {
  const isString = typeof text === 'string';
  // Bytes to put into a string are an error, match or no match.
  if (found.length === 0 && isString && !ArrayBuffer.isView(replacement)) return text;
  const insertions = new Insertions(replacement, pattern, isString);
  // The matches are copied if a replacement function may search too.
  const kept = overlapping ? runsOf(found) : insertions.needsMatchedText ? toObjects(found) : undefined;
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
