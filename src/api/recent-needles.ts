// Calls in a loop repeat their needles, so the last few short ones stay compiled.

import { TAKES, warnOfIdleOptions } from '../common/idle-options';
import { type CompileOptions, checkCompileOptions, isSameCompileOptions } from '../common/options';
import type { Needle, Sequence } from '../common/text';
import { type CompiledPattern, needlePattern, patternInside, toNeedle } from '../pattern/pattern';

const RECENT_COUNT = 8;
const MAX_RECENT_LENGTH = 256;

const recent: CompiledPattern[] = [];
let oldest = 0;

/** Empties the cache, so that calls after `init` use the new backend. */
export function forgetRecentNeedles(): void {
  recent.length = 0;
  oldest = 0;
}

function isSameText(left: Sequence, right: Sequence): boolean {
  if (typeof left === 'string' || typeof right === 'string') return left === right;
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

function compiledInPlaceOfNeedle(call: string, { isSet }: CompiledPattern): TypeError {
  const kind = isSet ? 'set' : 'matcher';
  const method = isSet && (call === 'indexOf' || call === 'lastIndexOf') ? 'findAll' : call;
  return new TypeError(
    `needle must be a string, bytes or a number; got a ${kind}, so call its method: ${kind}.${method}(haystack)`,
  );
}

/** `call` is the name of the function that the user called. */
export function compileOrReuse(call: string, needle: Needle, options: CompileOptions | undefined): CompiledPattern {
  const given = typeof needle === 'string' || needle instanceof Uint8Array ? undefined : patternInside(needle);
  if (given) throw compiledInPlaceOfNeedle(call, given);
  if (options !== undefined) warnOfIdleOptions(options, TAKES.oneShot, call);
  const text = toNeedle(needle);
  const checked = checkCompileOptions(options);
  if (text.length > MAX_RECENT_LENGTH) return needlePattern(text, checked, call);
  for (const known of recent) {
    if (isSameText(known.first as Sequence, text) && isSameCompileOptions(known.options, checked)) return known;
  }
  const fresh = needlePattern(text, checked, call);
  recent[oldest] = fresh;
  oldest = (oldest + 1) % RECENT_COUNT;
  return fresh;
}
