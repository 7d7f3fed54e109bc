import type { CompileOptions } from '../common/options';
import { type CompiledPattern, patternInside, toNeedle } from '../pattern/pattern';
import { compile } from './matcher';
import type { Pattern } from './types';

const ACCEPTED = 'a needle (a string, bytes or a number), a matcher from compile() or a set from compileSet()';

/** What a stream or file function is to search for. A plain needle is compiled with `options`. */
export function toCompiledPattern(pattern: Pattern, options: CompileOptions | undefined): CompiledPattern {
  const compiled = patternInside(pattern) ?? patternInside(compile(toNeedle(pattern, 'pattern', ACCEPTED), options));
  return (compiled as CompiledPattern).assertNotEmpty();
}
