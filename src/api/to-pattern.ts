import type { CompileOptions } from '../common/options';
import type { Needle } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import { compile } from './matcher';
import type { Pattern } from './types';

/** A matcher is known by its shape, since it may come from the package's other build (ESM or CommonJS). */
function patternInside(value: unknown): CompiledPattern | undefined {
  return (value as { compiledPattern?: CompiledPattern } | null | undefined)?.compiledPattern;
}

/** What a stream or file function is to search for. A plain needle is compiled with `options`. */
export function toCompiledPattern(pattern: Pattern, options: CompileOptions | undefined): CompiledPattern {
  const compiled = patternInside(pattern) ?? patternInside(compile(pattern as Needle, options));
  return (compiled as CompiledPattern).assertNotEmpty();
}
