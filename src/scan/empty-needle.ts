// The empty needle matches at every allowed offset, the end included. No kernel runs for it.

import { type CheckedSearchOptions, judgesWords } from '../common/options';
import type { Sequence } from '../common/text';
import { byteAlignOf } from '../pattern/plan';
import { CharacterReader } from './characters';
import type { CompiledPattern } from './pattern';
import { WordBoundaries } from './select/word-boundaries';

class EmptyMatches {
  private readonly stride: number;
  private readonly firstAligned: number;
  private readonly lastAligned: number;
  /** Only where words matter. */
  private readonly boundaries: WordBoundaries | undefined;

  constructor(
    pattern: CompiledPattern,
    text: Sequence,
    private readonly options: CheckedSearchOptions,
  ) {
    const isString = typeof text === 'string';
    this.stride = byteAlignOf(pattern.plan(isString, false, 1), options.align);
    this.firstAligned = Math.ceil(options.start / this.stride) * this.stride;
    this.lastAligned = Math.floor(options.end / this.stride) * this.stride;
    if (!judgesWords(pattern.options)) return;
    const whole = new CharacterReader(isString ? 'string' : pattern.options.encoding).add(text, 0, true);
    this.boundaries = new WordBoundaries(whole, pattern.options);
  }

  first(): number {
    return this.starts().next().value ?? -1;
  }

  last(): number {
    let offset = this.lastAligned;
    while (offset >= this.firstAligned && !this.matchesAt(offset)) offset -= this.stride;
    return offset >= this.firstAligned ? offset : -1;
  }

  count(): number {
    const aligned = Math.max(0, (this.lastAligned - this.firstAligned) / this.stride + 1);
    if (!this.boundaries) return Math.min(aligned, this.options.limit);
    let count = 0;
    for (const _ of this.starts()) count++;
    return count;
  }

  *starts(): IterableIterator<number> {
    let matchesLeft = this.options.limit;
    for (let offset = this.firstAligned; offset <= this.lastAligned && matchesLeft > 0; offset += this.stride) {
      if (!this.matchesAt(offset)) continue;
      matchesLeft--;
      yield offset;
    }
  }

  private matchesAt(offset: number): boolean {
    return !this.boundaries || (this.boundaries.canStartAt(offset) && this.boundaries.canEndAt(offset));
  }
}

/** Undefined unless the pattern is the empty needle. */
export function emptyNeedleMatches(
  pattern: CompiledPattern,
  text: Sequence,
  options: CheckedSearchOptions,
): EmptyMatches | undefined {
  return pattern.matchesEverywhere ? new EmptyMatches(pattern, text, options) : undefined;
}
