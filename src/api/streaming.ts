// Checks the arguments of the streams that replace and split, which exist both as web streams and as Node streams.

import { maxLengthOption, optionsOf } from '../common/checks';
import { assertCompiledWith, between } from '../common/options';
import type { ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
import { SplitJob } from '../scan/edit/split';
import { PatternReplacer } from './replacer';
import { toCompiledPattern } from './to-pattern';
import type { Pattern } from './types';

export function createReplacer(
  pattern: Pattern,
  replacement: unknown,
  options?: ReplaceStreamOptions,
): PatternReplacer {
  return new PatternReplacer(toCompiledPattern(pattern, options), replacement, options);
}

export function createSplitJob(pattern: Pattern, options?: SplitStreamOptions): SplitJob {
  const compiled = toCompiledPattern(pattern, options);
  const given = optionsOf(options);
  assertCompiledWith(given, compiled.options);
  return new SplitJob(compiled, between(0, Infinity), maxLengthOption(given.maxLength));
}
