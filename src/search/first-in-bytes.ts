import { NativeBuffer } from '../engine/node-buffer';
import type { NeedlePlan } from './compiled-needle';
import { findFirst } from './find';
import { hostIndexOf, MAX_HOST_NEEDLE } from './leap/host-seeker';
import { bytesStandAt } from './leap/leap';
import { between } from './options';

/** Up to here a haystack goes to the kernel whole, in one call. */
const SMALL_BYTES = 8192;
/** In a larger one, this much is tried first. */
const NEAR_BYTES = 1024;
/** Below this size the kernel beats even the cost of calling the host. */
const TINY_BYTES = 128;
/** The host reaches a match this close before a view of the text can be made and copied. */
const HOST_REACH = 160;
/** After a needle's first byte has proved common, this many calls do not try it. */
const FIRST_BYTE_REST = 32;
/** Buffer#indexOf returns wrong offsets from here on. */
const HOST_LIMIT = 2 ** 31;

/** What a needle's recent calls suggest about the next. A wrong guess costs one call at the host's speed. */
export interface Habits {
  /** A running mean of the distance to the match. */
  distance: number;
  firstByteRest: number;
}

/** `indexOf` in bytes. It is often called in a loop, where setting a scan up would take longer than the search. */
export function firstInBytes(plan: NeedlePlan, text: Uint8Array, from: number): number {
  const { length, habits } = plan;
  const end = text.length;
  if (length === 0 || length >= NEAR_BYTES || plan.unitBytes > 1) return findFirst(plan, text, between(from, end));
  if (end <= TINY_BYTES || end >= HOST_LIMIT || !NativeBuffer || !plan.leaper || length > MAX_HOST_NEEDLE) {
    return firstByKernel(plan, text, from);
  }
  if (length === 1) return hostIndexOf(text, plan.bytes[0], from);
  const index = habits.distance < HOST_REACH ? hostIndexOf(text, plan.bytes, from) : firstByFirstByte(plan, text, from);
  habits.distance = (habits.distance * 3 + (index < 0 ? NEAR_BYTES : Math.min(index - from, NEAR_BYTES))) >> 2;
  return index;
}

function firstByFirstByte(plan: NeedlePlan, text: Uint8Array, from: number): number {
  const { bytes, habits } = plan;
  if (habits.firstByteRest > 0) {
    habits.firstByteRest--;
    return firstByKernel(plan, text, from);
  }
  for (let next = from, tries = 1; ; tries++) {
    const candidate = hostIndexOf(text, bytes[0], next);
    if (candidate < 0 || bytesStandAt(text, bytes, candidate)) return candidate;
    next = candidate + 1;
    // One false start is forgiven. Each further one must have gained what the kernel covers in the time of a call.
    if (next - from < (tries - 1) * NEAR_BYTES) {
      if (next - from < HOST_REACH * tries) habits.firstByteRest = FIRST_BYTE_REST;
      return firstByKernel(plan, text, next);
    }
  }
}

function firstByKernel(plan: NeedlePlan, text: Uint8Array, from: number): number {
  const end = text.length;
  const nearEnd = end <= SMALL_BYTES && from === 0 ? end : Math.min(end, from + NEAR_BYTES);
  const index = plan.kernel.first(text, from, nearEnd);
  if (index >= 0 || nearEnd === end) return index;
  if (end - from <= SMALL_BYTES) return plan.kernel.first(text, nearEnd - plan.length + 1, end);
  return findFirst(plan, text, between(nearEnd - plan.length + 1, end));
}
