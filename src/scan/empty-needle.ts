// The empty needle matches at every allowed offset, the end included. No kernel runs for it.

import type { CheckedSearchOptions } from '../common/options';
import type { Text } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import { byteAlignOf } from '../pattern/plan';

export class EmptyMatches {
  readonly count: number;
  private readonly first: number;
  private readonly stride: number;

  constructor(stride: number, { start, end, limit }: CheckedSearchOptions) {
    this.stride = stride;
    this.first = Math.ceil(start / stride) * stride;
    this.count = Math.min(limit, Math.max(0, Math.floor((end - this.first) / stride) + 1));
  }

  startAt(index: number): number {
    return this.first + index * this.stride;
  }

  *starts(): IterableIterator<number> {
    for (let index = 0; index < this.count; index++) yield this.startAt(index);
  }
}

/** Undefined unless the pattern is the empty needle. */
export function emptyNeedleMatches(
  pattern: CompiledPattern,
  text: Text,
  options: CheckedSearchOptions,
): EmptyMatches | undefined {
  if (pattern.isSet || pattern.needles[0].length > 0) return undefined;
  return new EmptyMatches(byteAlignOf(pattern.needlePlan(typeof text === 'string'), options.align), options);
}
