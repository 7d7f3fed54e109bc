// Checks the arguments of the stream and file functions, which take a needle, a matcher or a set alike.

import { integerOption, maxLengthOption, optionsOf } from '../common/checks';
import { TAKES, warnOfIgnoredOptions, warnOnce } from '../common/option-warnings';
import { assertCompiledWith, between, type CompileOptions } from '../common/options';
import type { ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
import { SplitJob } from '../scan/edit/split';
import { type CompiledPattern, patternInside, toNeedle } from '../scan/pattern';
import { PatternReplacer } from './chunks';
import { compileNeedle } from './matchers';
import type { Pattern } from './types';

const ACCEPTED = 'a needle (a string, bytes or a number), a matcher from compile() or a set from compileSet()';

/** What a stream or file function is to search for. A plain needle is compiled with `options`. */
export function toCompiledPattern(pattern: Pattern, options: CompileOptions | undefined): CompiledPattern {
  const compiled = patternInside(pattern) ?? compileNeedle(toNeedle(pattern, 'pattern', ACCEPTED), options);
  return compiled.assertNotEmpty();
}

/** A program's own `limit`, such as `'1mb'`, has always been ignored by these streams, so it must not become an error. */
function limitOption(call: string, limit: unknown): number {
  if (limit === undefined || typeof limit === 'number') return integerOption(limit, 'limit', 0, Infinity);
  warnOnce(call, 'limit', 'it must be a number of matches');
  return Infinity;
}

/** `call` is the name of the function that the user called. */
export function createReplacer(
  call: string,
  pattern: Pattern,
  replacement: unknown,
  options?: ReplaceStreamOptions,
): PatternReplacer {
  warnOfIgnoredOptions(options, TAKES.replaceStream, call);
  const compiled = toCompiledPattern(pattern, options);
  const given = optionsOf(options);
  assertCompiledWith(given, compiled.options);
  return new PatternReplacer(compiled, replacement, {
    overlapping: given.overlapping,
    limit: limitOption(call, given.limit),
  });
}

export function createSplitJob(call: string, pattern: Pattern, options?: SplitStreamOptions): SplitJob {
  warnOfIgnoredOptions(options, TAKES.splitStream, call);
  const compiled = toCompiledPattern(pattern, options);
  const given = optionsOf(options);
  assertCompiledWith(given, compiled.options);
  const limit = limitOption(call, given.limit);
  return new SplitJob(compiled, { ...between(0, Infinity), limit }, maxLengthOption(given.maxLength));
}
