// `indexOf` and `lastIndexOf`, whose last argument is either options or a position as the host's own methods read it.

import { positionOption } from '../common/checks';
import { wrongType } from '../common/errors';
import { between, checkSearchOptions, type SearchOptions } from '../common/options';
import { type Text, toText } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import { findFirst, findFirstFrom, findLast } from '../scan/find';

export function isOptions(from: unknown): from is SearchOptions {
  if (from === undefined || from === null || typeof from === 'number') return false;
  if (typeof from !== 'object') throw wrongType('from', 'a number or an options object', from);
  return true;
}

/** Buffer's methods count a negative position from the end. String's treat it as 0. */
function clampFrom(text: Text, from: number | null | undefined): number {
  if (!from || (from < 0 && typeof text === 'string')) return 0;
  return positionOption(from, 'from', text.length, 0);
}

export function firstIndex(pattern: CompiledPattern, haystack: unknown, from?: number | null | SearchOptions): number {
  const text = toText(haystack, 'haystack');
  if (isOptions(from)) return findFirst(pattern, text, checkSearchOptions(from, text.length, pattern.options));
  return findFirstFrom(pattern, text, clampFrom(text, from));
}

export function lastIndex(pattern: CompiledPattern, haystack: unknown, from?: number | null | SearchOptions): number {
  const text = toText(haystack, 'haystack');
  const length = pattern.needlePlan(typeof text === 'string').longest;
  if (isOptions(from)) return findLast(pattern, text, checkSearchOptions(from, text.length, pattern.options));
  if (from === undefined || Number.isNaN(from)) return findLast(pattern, text, between(0, text.length));
  if (typeof text !== 'string' && length > 0 && Math.trunc(from ?? 0) < -text.length) return -1;
  return findLast(pattern, text, between(0, Math.min(text.length, clampFrom(text, from) + length)));
}
