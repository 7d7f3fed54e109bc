import type { Text } from '../engine/types';
import { assertNotEmpty, CompiledNeedle, toNeedleText } from './compiled-needle';
import { wrongValue } from './errors';
import { countMatches, eachMatch, findAllMatches, runSearch } from './find';
import { firstIndex, lastIndex } from './locate';
import { NeedleStream } from './needle-stream';
import { type Rules, scannerRulesOf, settingsOf } from './options';
import { applyEdits, splitAt, toReplacement } from './splice';
import { toText } from './text';
import type { Bytes, CompileOptions, Haystack, Matcher, Needle, Scanner, ScannerOptions, SearchOptions } from './types';

class NeedleScanner implements Scanner {
  private readonly needle: CompiledNeedle;
  private readonly rules: Rules;
  private stream: NeedleStream | undefined;

  constructor(needle: CompiledNeedle, rules: Rules) {
    this.needle = needle;
    this.rules = rules;
  }

  get position(): number {
    return this.stream?.position ?? 0;
  }

  push(chunk: Haystack): Float64Array {
    const text = toText(chunk, 'chunk');
    this.stream ??= new NeedleStream(this.needle.planFor(text), this.rules);
    return this.stream.push(text);
  }

  reset(): void {
    this.stream = undefined;
  }
}

class NeedleMatcher implements Matcher {
  readonly compiledNeedle: CompiledNeedle;

  constructor(needle: CompiledNeedle) {
    this.compiledNeedle = needle;
  }

  indexOf(haystack: Haystack, from?: number | SearchOptions): number {
    return firstIndex(this.compiledNeedle, haystack, from);
  }

  lastIndexOf(haystack: Haystack, from?: number | SearchOptions): number {
    return lastIndex(this.compiledNeedle, haystack, from);
  }

  includes(haystack: Haystack, from?: number | SearchOptions): boolean {
    return firstIndex(this.compiledNeedle, haystack, from) >= 0;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    return runSearch(countMatches, this.compiledNeedle, haystack, options);
  }

  findAll(haystack: Haystack, options?: SearchOptions): Float64Array {
    return runSearch(findAllMatches, this.compiledNeedle, haystack, options);
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<number> {
    return runSearch(eachMatch, this.compiledNeedle, haystack, options);
  }

  replaceAll(haystack: string, replacement: string, options?: SearchOptions): string;
  replaceAll(haystack: Bytes, replacement: string | Bytes, options?: SearchOptions): Uint8Array;
  replaceAll(haystack: Haystack, replacement: string | Bytes, options?: SearchOptions): Text {
    const text = toText(haystack, 'haystack');
    const inserted = toReplacement(replacement, text, this.compiledNeedle.settings.encoding);
    const { starts, length } = this.cuts(text, options);
    return applyEdits(text, { starts, lengthAt: () => length, replacementAt: () => inserted });
  }

  split(haystack: string, options?: SearchOptions): string[];
  split(haystack: Bytes, options?: SearchOptions): Uint8Array[];
  split(haystack: Haystack, options?: SearchOptions): Text[] {
    const text = toText(haystack, 'haystack');
    const { starts, length } = this.cuts(text, options);
    return splitAt(text, starts, length);
  }

  scanner(options?: ScannerOptions): Scanner {
    assertNotEmpty(this.compiledNeedle);
    return new NeedleScanner(this.compiledNeedle, scannerRulesOf(options, this.compiledNeedle.settings));
  }

  private cuts(text: Text, options: SearchOptions | undefined): { starts: Float64Array; length: number } {
    assertNotEmpty(this.compiledNeedle);
    if (options?.overlapping === true) throw wrongValue('overlapping', 'false when matches are cut out', true);
    return { starts: this.findAll(text, options), length: this.compiledNeedle.planFor(text).length };
  }
}

/**
 * Prepares a needle for many searches.
 * @example compile('cat').replaceAll('a cat', 'dog'); // 'a dog'
 * @throws {RangeError} for a needle over 16 MiB, or one that the given `encoding` cannot hold.
 * @throws {Error} for `backend: 'wasm'` where that cannot run.
 */
export function compile(needle: Needle, options?: CompileOptions): Matcher {
  const compiled = new CompiledNeedle(toNeedleText(needle), settingsOf(options));
  // Without an encoding, a needle that UTF-8 cannot hold may still be meant for strings.
  if (options?.encoding) compiled.bytePlan();
  return new NeedleMatcher(compiled);
}

/**
 * The needle inside a matcher, or a new one compiled with `options`. A matcher is known by its shape, since it may
 * come from the package's other build (ESM or CommonJS).
 */
export function toCompiledNeedle(needle: Needle | Matcher, options: CompileOptions | undefined): CompiledNeedle {
  const compiled =
    (needle as NeedleMatcher | undefined)?.compiledNeedle ??
    (compile(needle as Needle, options) as NeedleMatcher).compiledNeedle;
  assertNotEmpty(compiled);
  return compiled;
}
