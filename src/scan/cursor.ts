// The one loop under buffers, strings, streams and files. A cursor moves through text a window at a time and reports
// the kernel's hits. All that it carries from one window or chunk to the next is the kernel's state.

import { COUNT_ONLY, HIT_SLOTS, IS_LAST, OVERLAPPING, WINDOW_BYTES } from '../../assembly/layout';
import { copyOf, join, type Sequence, sliceOf } from '../common/text';
import { createKernelCall, type KernelCall } from '../engine/types';
import { byteAlignOf, type Plan } from '../pattern/plan';

/** A search that may stop early starts with a window this small, so that a near match does not pay for a whole one. */
const FIRST_WINDOW = 1024;
/** The most hits that one step can list. A set's hit takes two slots. */
export const MAX_HITS = HIT_SLOTS / 2;
/** Kernels count in 32 bits. With a larger `align`, one window can hold at most one allowed start anyway. */
const MAX_ALIGN = 2 ** 30;

export class Cursor {
  private readonly call: KernelCall = createKernelCall();
  private readonly baseFlags: number;
  private readonly byteAlign: number;
  private windowSize: number;

  /** The text that was last fed, and the offset of text[0] in the stream. */
  private text: Sequence = '';
  private origin: number;
  /** Indexes in `text`: the range to scan, and where the next step starts. */
  private from = 0;
  private to = 0;
  private index = 0;
  private isLast = false;
  /** With `ignoreCase`, the first bytes of a letter that the end of a chunk has cut. They are scanned with the next. */
  private cutLetter: Sequence = '';
  /** The offset in the stream that the last step's hits are relative to. */
  private stepStart = 0;
  private fallbacks: Int32Array | undefined;

  /** `start` is the offset in the stream at which the search begins. */
  constructor(
    private readonly plan: Plan,
    overlapping: boolean,
    align: number,
    start: number,
    mayStopEarly: boolean,
  ) {
    this.baseFlags = overlapping ? OVERLAPPING : 0;
    this.byteAlign = byteAlignOf(plan, align);
    this.call.align = Math.min(this.byteAlign, MAX_ALIGN);
    this.origin = start;
    this.windowSize = mayStopEarly ? FIRST_WINDOW : WINDOW_BYTES;
  }

  /** The offset in the stream up to which the kernel has read. */
  get reached(): number {
    return this.origin + this.index - this.cutLetter.length;
  }

  /** Where the longest partial match starts. No hit that is still to come belongs to a match that starts earlier. */
  get partialMatchStart(): number {
    const { plan } = this;
    const { state } = this.call;
    return this.reached - ((plan.kind === 'set' ? plan.links.partialLength[state] : state) >> plan.shift);
  }

  /**
   * Gives up partial matches that start where no match can, longest first, so that `partialMatchStart` is as late as it
   * can be. The state only shrinks here and grows by one for each byte, so this is linear as KMP's own fallbacks are.
   */
  dropPartialMatches(isRuledOut?: (start: number) => boolean): void {
    const { call, plan, byteAlign } = this;
    while (call.state > 0) {
      // A set's automaton keeps to `align` by itself. A needle's kernel checks it only when the match is complete.
      const isAligned = plan.kind === 'set' || (this.reached * (1 << plan.shift) - call.state) % byteAlign === 0;
      if (isAligned && !isRuledOut?.(this.partialMatchStart)) return;
      this.fallbacks ??= plan.createFallbacks();
      call.state = this.fallbacks[call.state];
    }
  }

  /** Gives the cursor text[from, to) to scan next. `isLast` says that no match can go on past `to`. */
  feed(text: Sequence, from: number, to: number, origin: number, isLast: boolean): void {
    this.text = text;
    this.origin = origin;
    this.from = from;
    this.to = to;
    this.index = from;
    this.isLast = isLast;
  }

  /**
   * Scans some more, and returns the number of hits, or -1 if the text is used up. The hits lie in memory that all
   * searches share, so they must be read before anything else searches.
   */
  step(maxHits: number, countOnly: boolean): number {
    const { text, to, call, plan } = this;
    if (this.index >= to) {
      this.text = '';
      return -1;
    }
    if (text.length < to) throw new TypeError('haystack must not be detached or shrunk while it is being searched');
    call.maxHits = Math.min(maxHits, countOnly ? WINDOW_BYTES * 2 : MAX_HITS);
    call.flags = this.baseFlags | (countOnly ? COUNT_ONLY : 0);
    if (this.cutLetter.length > 0) return this.stepOverCutLetter();

    // A prefilter knows nothing of the kernel's state, so it must be able to go back to the start of a partial match.
    const restart = this.index - (call.state >> plan.shift);
    if (plan.kind === 'set' || restart < this.from) return this.stepWithKernel();
    const prefilter = plan.strategy.choosePrefilter(text, to - this.index);
    if (!prefilter) return this.stepWithKernel();
    call.state = 0;
    this.beginStepAt(this.origin + restart);
    const hitCount = plan.strategy.scanWith(prefilter, text, restart, to, plan.shift, call);
    this.index = restart + this.unitsConsumed();
    return hitCount;
  }

  /** The offset in the stream at which one of the last step's hits ends. */
  hitEnd(hit: number): number {
    return this.stepStart + (this.call.hits[this.plan.kind === 'set' ? hit * 2 : hit] >> this.plan.shift);
  }

  /** The last step's hits as the kernel gave them, in memory that all searches share. They count from `hitBase`. */
  get rawHits(): Int32Array {
    return this.call.hits;
  }

  get hitBase(): number {
    return this.stepStart;
  }

  /** The longest needle that ends there. */
  hitNeedle(hit: number): number {
    return this.plan.kind === 'set' ? this.call.hits[hit * 2 + 1] : 0;
  }

  private stepWithKernel(): number {
    const { text, index, to, call, plan } = this;
    // A string may pass through the window at two bytes a unit, even if it is then searched at one.
    const windowEnd = Math.min(to, index + (typeof text === 'string' ? this.windowSize >> 1 : this.windowSize));
    if (this.isLast && windowEnd === to) call.flags |= IS_LAST;
    this.beginStepAt(this.origin + index);
    const hitCount = plan.kernel.scan(text, index, windowEnd, call);
    const consumed = this.unitsConsumed();
    if (plan.kind === 'needle') plan.strategy.noteKernelScanned(consumed);
    this.index += consumed;
    if (hitCount === call.maxHits) {
      // The rest of the window was copied in vain, so the next one is about as large as the part that was used.
      this.windowSize = Math.min(Math.max(consumed * 2, FIRST_WINDOW), WINDOW_BYTES);
      return hitCount;
    }
    this.windowSize = Math.min(this.windowSize * 4, WINDOW_BYTES);
    if (windowEnd === to && this.index < to) {
      this.cutLetter = copyOf(sliceOf(text, this.index, to));
      this.index = to;
    }
    return hitCount;
  }

  /** Adds one unit to the cut letter and scans it, if that makes it whole. */
  private stepOverCutLetter(): number {
    this.beginStepAt(this.reached);
    const letter = join([this.cutLetter, sliceOf(this.text, this.index, ++this.index)], this.text);
    const hitCount = this.plan.kernel.scan(letter, 0, letter.length, this.call);
    this.cutLetter = sliceOf(letter, this.unitsConsumed());
    return hitCount;
  }

  private unitsConsumed(): number {
    const { shift } = this.plan;
    return (this.call.consumed + shift) >> shift;
  }

  /** Notes where a step starts in the stream, and tells the kernel the nearest position from there that is aligned. */
  private beginStepAt(offset: number): void {
    this.stepStart = offset;
    const { byteAlign } = this;
    if (byteAlign === 1) return;
    const past = (offset * (1 << this.plan.shift)) % byteAlign;
    const nearest = past * 2 < byteAlign ? 0 - past : byteAlign - past;
    // An anchor that is out of reach must still be odd or even as the true one is: that shows where UTF-16 units begin.
    this.call.anchor = Math.abs(nearest) > MAX_ALIGN / 2 ? MAX_ALIGN / 2 + (past % 2) : nearest;
  }
}
