import type { SetPlan } from './compiled-set';
import type { Rules } from './options';
import { Scan } from './scan';
import type { SetHits } from './types';

/** One position can end thousands of overlapping matches, so a step's hits are spelled out this many at a time. */
const MAX_BATCH = 65536;

/**
 * Turns a set kernel's hits into matches. After each `next`, the matches are `starts` and `needles` from `first` on.
 *
 * Leftmost-longest, a hit replaces every earlier match that starts at or after its own start. Matches wait in the list
 * until the automaton has moved past their start, when nothing can replace them.
 */
export class SetScan {
  readonly scan: Scan;
  starts: Float64Array = new Float64Array(8);
  needles: Uint32Array = new Uint32Array(8);
  first = 0;
  /** How many more matches are wanted. */
  remaining: number;

  private readonly plan: SetPlan;
  /** The list's end, and the end of the part already handed out. */
  private size = 0;
  private released = 0;
  /** Overlapping hits that are not yet spelled out, as pairs of end and needle. */
  private backlog: number[] = [];
  private backlogAt = 0;

  constructor(plan: SetPlan, rules: Rules, isLazy = false) {
    const { overlapping, align, limit } = rules;
    this.plan = plan;
    this.remaining = limit;
    this.scan = new Scan(plan, { overlapping, align, limit: Infinity }, isLazy || limit !== Infinity);
  }

  /** No match that is still to come starts before this offset. */
  get settled(): number {
    const { links, shift } = this.plan;
    const { state, reached } = this.scan;
    return reached - ((links ? links.openLength[state] : state) >> shift);
  }

  /** Returns the number of new matches, or -1 when the text is used up. With `isLast`, none is left waiting. */
  next(isLast: boolean): number {
    if (this.remaining <= 0) return -1;
    this.dropReleased();
    const { scan } = this;
    const { links } = this.plan;
    if (this.backlogAt === this.backlog.length) {
      const found = scan.step();
      if (found < 0) return isLast && this.released < this.size ? this.release(this.size) : -1;
      if (!links) {
        for (let slot = 0; slot < found; slot++) this.add(scan.offsetAt(slot) - this.plan.lengths[0], 0);
      } else if (scan.overlapping) {
        this.takeBacklog(found);
      } else {
        return this.takeLeftmost(found);
      }
    }
    if (links) this.spellOut(links.alsoEnding);
    return this.release(this.size);
  }

  /** A copy of the `count` matches that `next` has just returned. */
  batch(count: number): SetHits {
    const { first } = this;
    return { starts: this.starts.slice(first, first + count), needles: this.needles.slice(first, first + count) };
  }

  private takeLeftmost(found: number): number {
    const { scan, released } = this;
    const { lengths } = this.plan;
    for (let slot = 0; slot < found * 2; slot += 2) {
      const needle = scan.hits[slot + 1];
      const start = scan.offsetAt(slot) - lengths[needle];
      while (this.size > released && this.starts[this.size - 1] >= start) this.size--;
      this.add(start, needle);
    }
    const { settled } = this;
    let end = released;
    while (end < this.size && this.starts[end] < settled) end++;
    return this.release(end);
  }

  private takeBacklog(found: number): void {
    const { scan } = this;
    this.backlog = [];
    this.backlogAt = 0;
    for (let slot = 0; slot < found * 2; slot += 2) this.backlog.push(scan.offsetAt(slot), scan.hits[slot + 1]);
  }

  private spellOut(alsoEnding: Int32Array): void {
    const { backlog } = this;
    const { lengths } = this.plan;
    const enough = this.size + Math.min(MAX_BATCH, this.remaining);
    for (; this.backlogAt < backlog.length && this.size < enough; this.backlogAt += 2) {
      const end = backlog[this.backlogAt];
      for (let needle = backlog[this.backlogAt + 1]; needle >= 0; needle = alsoEnding[needle]) {
        this.add(end - lengths[needle], needle);
      }
    }
  }

  private add(start: number, needle: number): void {
    if (this.size === this.starts.length) {
      const { starts, needles } = this;
      this.starts = new Float64Array(this.size * 2);
      this.needles = new Uint32Array(this.size * 2);
      this.starts.set(starts);
      this.needles.set(needles);
    }
    this.starts[this.size] = start;
    this.needles[this.size++] = needle;
  }

  private release(end: number): number {
    const count = Math.min(end - this.released, this.remaining);
    this.first = this.released;
    this.released = end;
    this.remaining -= count;
    return count;
  }

  /** Only when that frees half of the list, or a long wait fed byte by byte would be moved again and again. */
  private dropReleased(): void {
    const { released, size } = this;
    if (released === 0 || released * 2 < size) return;
    this.starts.copyWithin(0, released, size);
    this.needles.copyWithin(0, released, size);
    this.size -= released;
    this.released = 0;
  }
}
