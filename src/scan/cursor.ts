// The one loop under buffers, strings, streams and files. A scan feeds a cursor a chunk, and calls `step` until that is used up.
// Each step gives the kernel one window of the chunk, or gives a prefilter a stretch of it, and reports the hits.
//
// The invariant: all of the stream before `reached` has been read, and all that is remembered of it is the kernel's state, which
// stands for the longest partial match that ends there. So no text has to be kept, however the chunks are cut. For the needle
// `cat`, and the chunks `a c` and `at!`:
//
//   chunk   origin   hit ends at   state after   reached   partialMatchStart
//   `a c`   0        -             1 (`c`)       3         2
//   `at!`   3        3 + 2 = 5     0             6         6
//
// There are three kinds of position. An offset counts units from the start of the stream, and an index from the start of the
// chunk. The kernel counts bytes from the start of its window, of which a string may have two for each unit: see `shift`.
//
// The one exception to keeping no text is `held`: a chunk's last few units, if the kernel can do nothing with them alone.
import { COUNT_ONLY, HIT_SLOTS, IS_LAST, OVERLAPPING, WINDOW_BYTES } from '../../assembly/layout';
import { MAX_FILTERED_NEEDLE } from '../../assembly/set/layout';
import { copyOf, join, type Sequence, sliceOf } from '../common/text';
import { createKernelCall, type KernelCall, NO_HITS, type SetLinks } from '../engine/types';
import { byteAlignOf, type Plan } from '../pattern/plan';
import type { Strategy } from '../pattern/strategy';

/** A search that may stop early starts with a window this small, so that a near match does not pay for a whole one. */
const FIRST_WINDOW = 1024;
/** The most hits that one step can list. A set's hit takes two slots. */
export const MAX_HITS = HIT_SLOTS / 2;
/** Kernels count in 32 bits. With a larger `align`, one window can hold at most one allowed start anyway. */
const MAX_ALIGN = 2 ** 30;
/** This much text, after a needle's length, completes any letter and lets a set's filter get on. */
const HELD_REACH = 16;

/** How a scan wants its cursor to move. */
export interface CursorSetup {
  readonly overlapping: boolean;
  readonly align: number;
  /** The offset in the stream at which the search begins. */
  readonly start: number;
  readonly mayStopEarly: boolean;
  /** For a set: whether the end of a chunk may be left unread until the next has come. */
  readonly mayHoldBack: boolean;
  /** For a set: whether every needle that ends at a hit will be listed, so that a step must take few enough hits. */
  readonly listsSuffixes: boolean;
  /** With `mayHoldBack`: whether only an unfinished line may be left unread. */
  readonly settlesLines: boolean;
  /** That of an earlier scan of the same search, which has already learnt something of the text. */
  readonly strategy: Strategy | undefined;
}

export class Cursor {
  private readonly call: KernelCall = createKernelCall();
  private readonly strategy: Strategy | undefined;
  private readonly baseFlags: number;
  private readonly byteAlign: number;
  private readonly minWindow: number;
  private windowSize: number;

  /** The text that was last fed, and the offset of text[0] in the stream. */
  private text: Sequence = '';
  private origin: number;
  /** Indexes in `text`: the range to scan, and where the next step starts. */
  private from = 0;
  private to = 0;
  private index = 0;
  private isLast = false;
  /** With `settlesLines`, the index after the last line feed. No match crosses it, so the text before it is scanned as a whole. */
  private linesEnd = 0;
  /**
   * The end of the last chunk, if the kernel could do nothing with it alone: the first bytes of a letter that must be recased,
   * or too little text for a set's filter. It is scanned along with the next.
   */
  private held: Sequence = '';
  /** What the next chunk will begin with, if that is known. */
  private expected: readonly number[] | undefined;
  /** The offset in the stream that the last step's hits are relative to. */
  private stepStart = 0;

  constructor(
    private readonly plan: Plan,
    private readonly setup: CursorSetup,
  ) {
    const { call } = this;
    this.strategy = setup.strategy ?? plan.createStrategy();
    this.baseFlags = setup.overlapping ? OVERLAPPING : 0;
    this.byteAlign = byteAlignOf(plan, setup.align);
    call.align = Math.min(this.byteAlign, MAX_ALIGN);
    call.mayHoldBack = setup.mayHoldBack;
    call.listsSuffixes = setup.listsSuffixes;
    this.origin = setup.start;
    // The windows of a set's filter overlap by its longest needle, so they must be several times as long as that.
    this.minWindow =
      plan.kind === 'set' ? Math.min(WINDOW_BYTES, FIRST_WINDOW * 2 + (plan.longest << plan.shift) * 8) : FIRST_WINDOW;
    this.windowSize = setup.mayStopEarly ? this.minWindow : WINDOW_BYTES;
  }

  /** The offset in the stream up to which the kernel has read. */
  get reached(): number {
    return this.origin + this.index - this.held.length;
  }

  /** Where the longest partial match starts. No hit that is still to come belongs to a match that starts earlier. */
  get partialMatchStart(): number {
    const { state } = this.call;
    return this.reached - (state > 0 ? this.plan.partialLengthOf(state) >> this.plan.shift : 0);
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
      const canGoOn = !this.expected || plan.leadsOn(call.state, this.expected);
      if (isAligned && canGoOn && !isRuledOut?.(this.partialMatchStart)) return;
      call.state = Math.max(0, plan.failOf(call.state));
    }
  }

  /** See `Scan#expect`. It takes a plan that compares bytes as they are, and no held text. */
  expect(next: readonly number[]): boolean {
    this.expected = next;
    return this.plan.leadsOn(0, next);
  }

  /** Gives the cursor text[from, to) to scan next. `isLast` says that no match can go on past `to`. */
  feed(text: Sequence, from: number, to: number, origin: number, isLast: boolean): void {
    this.expected = undefined;
    this.text = text;
    this.origin = origin;
    this.from = from;
    this.to = to;
    this.index = from;
    this.isLast = isLast;
    if (!this.setup.settlesLines || isLast) this.linesEnd = 0;
    else
      this.linesEnd = (typeof text === 'string' ? text.lastIndexOf('\n', to - 1) : text.lastIndexOf(0x0a, to - 1)) + 1;
  }

  /** Says that no more text follows. */
  end(): void {
    this.isLast = true;
  }

  /**
   * Scans some more, and returns the number of hits, or -1 if the text is used up. The hits lie in memory that all
   * searches share, so they must be read before anything else searches.
   */
  step(maxHits: number, countOnly: boolean): number {
    const { text, to, call, plan } = this;
    if (this.index >= to && !(this.isLast && this.held.length > 0)) {
      // A scanner may live long, and these would keep the chunk and the core's memory alive.
      this.text = '';
      call.hits = NO_HITS;
      return -1;
    }
    if (this.index < to && text.length < to)
      throw new TypeError('haystack must not be detached or shrunk while it is being searched');
    call.maxHits = Math.min(maxHits, countOnly ? WINDOW_BYTES * 2 : MAX_HITS);
    call.flags = this.baseFlags | (countOnly ? COUNT_ONLY : 0);
    const isInLines = this.index < this.linesEnd;
    const stop = isInLines ? this.linesEnd : to;
    const isEnd = isInLines || this.isLast;
    if (this.held.length > 0) return this.stepOverHeld(stop, isEnd);

    // A prefilter knows nothing of the kernel's state, so it must be able to go back to the start of a partial match.
    const restart = this.index - (call.state >> plan.shift);
    const { strategy } = this;
    // A set's selector may already hold a match from inside that, and must not be given it again.
    const canRestart = restart >= this.from && (plan.kind === 'needle' || call.state === 0);
    if (!canRestart || !strategy?.prefersPrefilter(text, this.index, to)) return this.stepWithKernel(stop, isEnd);
    call.state = 0;
    this.beginStepAt(this.origin + restart);
    const hitCount = strategy.scan(text, restart, to, plan.shift, call);
    this.index = restart + this.unitsConsumed();
    strategy.noteCovered(this.index - restart, call);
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

  /** Set if each of the last step's hits also stands for the suffixes of its needle. Otherwise those are hits of their own. */
  get links(): SetLinks | undefined {
    return this.call.links;
  }

  /** The needle that ends there. */
  hitNeedle(hit: number): number {
    return this.plan.kind === 'set' ? this.call.hits[hit * 2 + 1] : 0;
  }

  /** `isEnd` says that no match can go on past `to`. */
  private stepWithKernel(to: number, isEnd: boolean): number {
    const { text, index, call, plan } = this;
    // A string may pass through the window at two bytes a unit, even if it is then searched at one.
    const windowEnd = Math.min(to, index + (typeof text === 'string' ? this.windowSize >> 1 : this.windowSize));
    if (isEnd && windowEnd === to) call.flags |= IS_LAST;
    this.beginStepAt(this.origin + index);
    const hitCount = plan.kernel.scan(text, index, windowEnd, call);
    const consumed = this.unitsConsumed();
    this.strategy?.noteCovered(consumed, call);
    this.index += consumed;
    if (consumed === 0 && hitCount === 0) {
      // The kernel needs more than is left of the chunk.
      this.held = copyOf(sliceOf(text, index, to));
      this.index = to;
    }
    // If much of the window was copied in vain, the next one is about as large as the part that was used.
    const nextSize = consumed * 2 < windowEnd - index || hitCount === call.maxHits ? consumed * 2 : this.windowSize * 4;
    if (windowEnd < to || hitCount === call.maxHits || nextSize > this.windowSize) {
      this.windowSize = Math.min(Math.max(nextSize, this.minWindow), WINDOW_BYTES);
    }
    return hitCount;
  }

  /** Scans what is held, with enough of the text after it to get past. */
  private stepOverHeld(to: number, isEnd: boolean): number {
    const { held, index, call, plan } = this;
    const end = Math.min(
      to,
      index + (call.mayHoldBack && plan.kind === 'set' ? Math.min(plan.longest, MAX_FILTERED_NEEDLE) : 0) + HELD_REACH,
    );
    const joined = index < end ? join([held, sliceOf(this.text, index, end)], held) : held;
    const isLast = isEnd && end >= to;
    if (isLast) call.flags |= IS_LAST;
    this.beginStepAt(this.reached);
    const hitCount = plan.kernel.scan(joined, 0, joined.length, call);
    const consumed = this.unitsConsumed();
    if (consumed === 0 && hitCount === 0) {
      // At the very end, that can only be a piece of a letter, which matches nothing.
      this.held = isLast ? '' : joined;
      this.index = Math.max(index, end);
    } else {
      this.held = sliceOf(held, consumed);
      this.index += Math.max(0, consumed - held.length);
    }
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
    // A position that is out of reach must still be odd or even as the true one is: that shows where UTF-16 units begin.
    this.call.alignedAt = Math.abs(nearest) > MAX_ALIGN / 2 ? MAX_ALIGN / 2 + (past % 2) : nearest;
  }
}
