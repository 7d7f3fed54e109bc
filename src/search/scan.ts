import {
  COUNT_ONLY,
  HIT_SLOTS,
  type Kernel,
  LAST,
  OVERLAPPING,
  type Pass,
  type Text,
  WINDOW_BYTES,
} from '../engine/types';
import type { Leaper } from './leap/leap';
import type { Rules } from './options';

/** A needle or set, prepared for one kind of haystack. */
export interface Plan {
  readonly kernel: Kernel;
  /** A unit of the haystack is 1 << shift of the kernel's bytes. */
  readonly shift: number;
  readonly unitBytes: number;
  readonly leaper?: Leaper | undefined;
}

/** A search that may stop early starts with a window this small, so that a near match does not pay for a whole one. */
export const FIRST_WINDOW = 1024;
/** A set's hit takes two slots. */
const MAX_BATCH = HIT_SLOTS / 2;
/** Kernels count in 32 bits. With a larger `align`, only the nearest allowed start can be in a step's reach. */
const MAX_ALIGN = 2 ** 30;

const NO_HITS = /* @__PURE__ */ new Int32Array(0);

/** The distance between allowed starts, in the kernel's bytes. */
export function byteAlignOf({ shift, unitBytes }: Omit<Plan, 'kernel'>, align: number): number {
  return shift || align % unitBytes ? align * unitBytes : align;
}

/**
 * The one loop under buffers, strings, streams and files. `feed` it text, then `step` until that returns -1, reading
 * each step's hits before anything else searches. All that passes from one window or chunk to the next is `state`.
 */
export class Scan implements Pass {
  state = 0;
  flags = 0;
  align: number;
  anchor = 0;
  room = 0;
  sawWideUnit = false;
  consumed = 0;
  hits: Int32Array = NO_HITS;

  readonly overlapping: boolean;
  /** How many more hits are wanted. */
  remaining: number;
  /** The size of the next window. */
  window: number;
  text: Text = '';
  /** Where the next step starts in `text`. It stops short of `end` at the limit, or at a letter that `end` cuts. */
  position = 0;
  end = 0;
  /** The offset in the stream from which the last step's hits count. */
  base = 0;
  /** How much more text goes to the kernel before a leap is tried again, and what the last one had in hand. */
  untilLeap = 0;
  leapCredit = 0;

  private readonly plan: Plan;
  private readonly byteAlign: number;
  /** The offset of text[0] in the stream. */
  private origin = 0;
  private from = 0;
  private isLast = false;

  constructor(plan: Plan, { overlapping, align, limit }: Rules, isLazy = false) {
    this.plan = plan;
    this.overlapping = overlapping;
    this.byteAlign = byteAlignOf(plan, align);
    this.align = Math.min(this.byteAlign, MAX_ALIGN);
    this.remaining = limit;
    this.window = isLazy || limit !== Infinity ? FIRST_WINDOW : WINDOW_BYTES;
  }

  /** `isLast` says that no match is to be carried on past `to`. */
  feed(text: Text, from: number, to: number, origin: number, isLast: boolean): this {
    this.text = text;
    this.from = from;
    this.position = from;
    this.end = to;
    this.origin = origin;
    this.isLast = isLast;
    return this;
  }

  /** Scans some more and returns the number of hits, or -1 when the text or the limit is used up. */
  step(countOnly = false): number {
    const { text, end, plan } = this;
    if (this.position >= end || this.remaining <= 0) return -1;
    if (text.length < end) throw new TypeError('haystack must not be detached or shrunk while it is being searched');
    const { leaper, shift } = plan;
    const matched = this.state >> shift;
    const mayLeap = this.untilLeap <= 0 && this.position - matched >= this.from;
    const seeker = mayLeap ? leaper?.seekerFor(text, end - this.position, plan.kernel) : undefined;
    if (seeker) {
      this.position -= matched;
      this.state = 0;
    }
    const { position } = this;
    this.base = this.origin + position;
    if (this.byteAlign > 1) this.aim();
    this.room = Math.min(this.remaining, countOnly ? WINDOW_BYTES * 2 : MAX_BATCH);

    let found: number;
    if (leaper && seeker) {
      found = leaper.leap(seeker, this, shift);
    } else {
      // A string may pass through the window at two bytes a unit even if it is searched at one.
      const to = Math.min(end, position + (typeof text === 'string' ? this.window >> 1 : this.window));
      this.flags =
        (this.overlapping ? OVERLAPPING : 0) | (countOnly ? COUNT_ONLY : 0) | (this.isLast && to === end ? LAST : 0);
      found = plan.kernel.scan(text, position, to, this);
      this.window = Math.min(this.window * 4, WINDOW_BYTES);
      this.untilLeap -= to - position;
      if (to === end && found < this.room) this.end = position + ((this.consumed + shift) >> shift);
    }
    this.position += (this.consumed + shift) >> shift;
    this.remaining -= found;
    return found;
  }

  /** The offset in the stream that a slot of the last step's hits stands for. */
  offsetAt(slot: number): number {
    return this.base + (this.hits[slot] >> this.plan.shift);
  }

  /** How far into the stream the scan has come. */
  get reached(): number {
    return this.origin + this.position;
  }

  /** The anchor keeps its parity, which tells a kernel where UTF-16 units begin. */
  private aim(): void {
    const { byteAlign } = this;
    const past = (this.base * (1 << this.plan.shift)) % byteAlign;
    const nearest = past * 2 < byteAlign ? 0 - past : byteAlign - past;
    this.anchor = Math.abs(nearest) > MAX_ALIGN / 2 ? MAX_ALIGN / 2 + (past % 2) : nearest;
  }
}
