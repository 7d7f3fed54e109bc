import { NativeBuffer } from '../engine/node-buffer';
import type { Text } from '../engine/types';
import type { CompiledNeedle, NeedlePlan } from './compiled-needle';
import { wrongType } from './errors';
import { findFirst, findLast } from './find';
import { firstInBytes } from './first-in-bytes';
import { MAX_HOST_NEEDLE } from './leap/host-seeker';
import { between, positionOption, queryOf } from './options';
import { toText } from './text';
import type { SearchOptions } from './types';

/** Setting a scan up takes as long as the host takes over this many units. */
const NEAR_UNITS = 2048;

export function isOptions(from: unknown): from is SearchOptions {
  if (from === undefined || typeof from === 'number') return false;
  if (typeof from !== 'object' || from === null) throw wrongType('from', 'a number or an options object', from);
  return true;
}

/** String#indexOf and String#lastIndexOf do not count a negative position from the end, as Buffer's do. */
function clampFrom(text: Text, from: number | undefined): number {
  if (!from || (from < 0 && typeof text === 'string')) return 0;
  return positionOption(from, 'from', text.length, 0);
}

export function firstIndex(
  needle: CompiledNeedle,
  haystack: unknown,
  from: number | SearchOptions | undefined,
): number {
  const text = toText(haystack, 'haystack');
  const plan = needle.planFor(text);
  if (isOptions(from)) return findFirst(plan, text, queryOf(from, text.length, needle.settings));
  const start = clampFrom(text, from);
  return typeof text === 'string'
    ? firstInString(needle.source as string, plan, text, start)
    : firstInBytes(plan, text, start);
}

function firstInString(needle: string, plan: NeedlePlan, text: string, from: number): number {
  let start = from;
  if (plan.leaper && needle.length <= MAX_HOST_NEEDLE) {
    if (!NativeBuffer || text.length - start <= NEAR_UNITS) return text.indexOf(needle, start);
    const index = text.slice(start, start + NEAR_UNITS).indexOf(needle);
    if (index >= 0) return start + index;
    start += NEAR_UNITS - needle.length + 1;
  }
  return findFirst(plan, text, between(start, text.length));
}

export function lastIndex(needle: CompiledNeedle, haystack: unknown, from: number | SearchOptions | undefined): number {
  const text = toText(haystack, 'haystack');
  const plan = needle.planFor(text);
  if (isOptions(from)) return findLast(plan, text, queryOf(from, text.length, needle.settings));
  if (from === undefined || Number.isNaN(from)) return findLast(plan, text, between(0, text.length));
  if (typeof text !== 'string' && plan.length > 0 && Math.trunc(from) < -text.length) return -1;
  return findLast(plan, text, between(0, Math.min(text.length, clampFrom(text, from) + plan.length)));
}
