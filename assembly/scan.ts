import { COUNT_ONLY, HIT_SLOTS, HITS, OUT_CONSUMED, OUT_STATE, OVERLAPPING } from './layout';

/** The call in progress. Positions everywhere in the core are byte offsets from `text`. */
export namespace scan {
  export let text: usize = 0;
  export let flags: i32 = 0;
  export let align: i32 = 1;
  /** Some position at which a match may start; the others lie multiples of `align` from it. */
  export let anchor: i32 = 0;
  export let room: i32 = 0;
  export let found: i32 = 0;
  /** The length matched so far, or a set's node. */
  export let state: i32 = 0;
}

export function begin(text: usize, state: i32, flags: i32, align: i32, anchor: i32, room: i32): void {
  scan.text = text;
  scan.state = state;
  scan.flags = flags;
  scan.align = align;
  scan.anchor = anchor;
  scan.room = room;
  scan.found = 0;
}

export function finish(consumed: i32): i32 {
  store<i32>(OUT_CONSUMED, consumed);
  store<i32>(OUT_STATE, scan.state);
  return scan.found;
}

export function isOverlapping(): bool {
  return (scan.flags & OVERLAPPING) !== 0;
}

export function isCountOnly(): bool {
  return (scan.flags & COUNT_ONLY) !== 0;
}

export function isAligned(position: i32): bool {
  return scan.align === 1 || (position - scan.anchor) % scan.align === 0;
}

/** A count may exceed the slots; wrapping round is cheaper than asking whether hits are wanted. */
export function storeHit(slot: i32, value: i32): void {
  store<i32>((slot & (HIT_SLOTS - 1)) << 2, value, HITS);
}
