// The state of the scan in progress, which the searches for a needle and for a set both use.

import { declareText } from './bounds';
import { base } from './env';
import { COUNT_ONLY, HIT_SLOTS, HITS, OUT_CONSUMED, OUT_STATE, OVERLAPPING } from './layout';

/** The arguments and results of the call in progress. Positions in the core are byte offsets from `text`. */
export namespace call {
  export let text: usize = 0;
  export let flags: i32 = 0;
  export let align: i32 = 1;
  /** Some position at which a match may start; the others lie multiples of `align` from it. */
  export let alignedAt: i32 = 0;
  /** The scan stops as soon as it has found this many hits. */
  export let maxHits: i32 = 0;
  export let found: i32 = 0;
  /** The length matched so far, or a link in a set's automaton. */
  export let state: i32 = 0;
  /** For a set with `overlapping`: the hits that end by this position have been reported before. */
  export let reported: i32 = 0;
}

export function begin(text: usize, size: i32, state: i32, flags: i32, align: i32, alignedAt: i32, maxHits: i32): void {
  declareText(text, size);
  call.text = text;
  call.state = state;
  call.flags = flags;
  call.align = align;
  call.alignedAt = alignedAt;
  call.maxHits = maxHits;
  call.found = 0;
}

export function finish(consumed: i32): i32 {
  store<i32>(base, consumed, OUT_CONSUMED);
  store<i32>(base, call.state, OUT_STATE);
  return call.found;
}

export function isOverlapping(): bool {
  return (call.flags & OVERLAPPING) !== 0;
}

export function isCountOnly(): bool {
  return (call.flags & COUNT_ONLY) !== 0;
}

export function isAligned(position: i32): bool {
  return call.align === 1 || (position - call.alignedAt) % call.align === 0;
}

/** When only counting there may be more hits than slots. Wrapping round is cheaper than checking for that. */
export function storeHit(slot: i32, value: i32): void {
  if (!ASC_NO_ASSERT) assert(slot < HIT_SLOTS || isCountOnly());
  store<i32>(base + ((slot & (HIT_SLOTS - 1)) << 2), value, HITS);
}
