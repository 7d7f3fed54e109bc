// What counting and listing have in common, in files and in arrays.

import { optionsOf } from '../common/checks';
import type { MatchArrays } from '../common/matches';
import { checkSearchOptions, checkStreamOptions } from '../common/options';
import { type ChunkSource, type Progress, searchInput } from '../io';
import { type CompiledPattern, type Pattern, toCompiledPattern } from '../library';
import { type FileOptions, progressOption, threadsOption } from './options';

/** A search that has been checked but not begun. */
export type Run<Result> = (stop: AbortSignal) => AsyncGenerator<Result, void>;

/** A call's pattern and options. They are checked at once, though the search runs later. */
export class MatchRequest {
  readonly pattern: CompiledPattern;
  readonly options: FileOptions;

  constructor(
    pattern: Pattern,
    options: FileOptions | undefined,
    private readonly countOnly: boolean,
  ) {
    this.options = { ...optionsOf(options) };
    this.pattern = toCompiledPattern(pattern, this.options);
    checkSearchOptions(this.options, 0, this.pattern.options);
    threadsOption(this.options.threads);
    progressOption(this.options.onProgress);
  }

  /** `pattern` is this request's own, or that in the encoding which the source has declared. */
  async *run(source: ChunkSource, pattern: CompiledPattern, stop: AbortSignal): AsyncGenerator<Progress, void> {
    const { threads, onProgress } = this.options;
    const size = source.seekable?.size;
    const options =
      size === undefined
        ? checkStreamOptions(this.options, pattern.options)
        : checkSearchOptions(this.options, size, pattern.options);
    const total = size === undefined ? undefined : Math.max(0, options.end - options.start);
    stop.throwIfAborted();
    for await (const progress of searchInput(
      source,
      { pattern, options, countOnly: this.countOnly },
      { threads, stop },
    )) {
      if (progress.reached > options.start) onProgress?.(progress.reached - options.start, total);
      yield progress;
    }
    stop.throwIfAborted();
  }
}

export async function totalOf(progresses: AsyncIterable<Progress>): Promise<number> {
  let total = 0;
  for await (const { count } of progresses) total += count;
  return total;
}

export function batchesOf(search: Run<Progress>): Run<MatchArrays> {
  return async function* (stop: AbortSignal): AsyncGenerator<MatchArrays, void> {
    for await (const { count, matches } of search(stop)) if (count > 0) yield matches as MatchArrays;
  };
}
