// Checks the arguments of the stream and file functions, which take a needle, a matcher or a set alike.

import { maxLengthOption, optionsOf } from '../common/checks';
import {
  assertCompiledWith,
  between,
  type CompileOptions,
  type ReplaceStreamOptions,
  type SplitStreamOptions,
} from '../common/options';
import { type CompiledPattern, patternInside, toNeedle } from '../pattern/pattern';
import { SplitJob } from '../scan/edit/split';
import { compile } from './matchers';
import { PatternReplacer } from './replacer';
import type { Pattern } from './types';

const ACCEPTED = 'a needle (a string, bytes or a number), a matcher from compile() or a set from compileSet()';

/** What a stream or file function is to search for. A plain needle is compiled with `options`. */
export function toCompiledPattern(pattern: Pattern, options: CompileOptions | undefined): CompiledPattern {
  const compiled = patternInside(pattern) ?? patternInside(compile(toNeedle(pattern, 'pattern', ACCEPTED), options));
  return (compiled as CompiledPattern).assertNotEmpty();
}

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
