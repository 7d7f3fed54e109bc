// The selector for `wholeWord`, for a needle or a set. A rejected occurrence must hide no other, so the kernel reports
// overlapping hits, and overlaps are resolved here, after the word boundaries have been checked.

import type { Batch } from '../../common/matches';
import { LONGEST_CHARACTER, WORD_CONTEXT } from '../../common/words';
import type { SetLinks } from '../../engine/types';
import type { Plan } from '../../pattern/plan';
import type { Cursor } from '../cursor';
import { MatchQueue } from './match-queue';
import type { Overlaps, Selector } from './selectors';
import { matchesPerHit } from './selectors';
import type { RecentText, WordBoundaries } from './word-boundaries';

/** This many of the needles that end at a hit are tried one by one. What comes of trying the rest is remembered. */
const DIRECT_TRIES = 4;
const MAX_REMEMBERED = 1 << 16;

interface Hit {
  readonly end: number;
  readonly needle: number;
  readonly links: SetLinks | undefined;
}

export class WholeWords implements Selector {
  readonly hitsAreMatches = false;
  private readonly queue: MatchQueue;
  /** Hits at the end of the text so far, which cannot be judged until more has come. */
  private undecided: Hit[] = [];
  /** As the cursor's, for the hit in hand. */
  private links: SetLinks | undefined;
  private lastTakenEnd = -1;
  private remembered: Map<string, number> | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly overlaps: Overlaps,
    private readonly text: RecentText,
    private readonly boundaries: WordBoundaries,
  ) {
    this.queue = new MatchQueue(plan.lengths);
  }

  get undecidedStart(): number {
    let start = Infinity;
    for (const { end, needle } of this.undecided) start = Math.min(start, end - this.plan.lengths[needle]);
    return start;
  }

  select(cursor: Cursor, hitCount: number, isFinal: boolean, most: number): Batch {
    const { queue, undecided } = this;
    let mostMatches = hitCount * matchesPerHit(cursor.links, this.overlaps);
    for (const { links } of undecided) mostMatches += matchesPerHit(links, this.overlaps);
    queue.reserve(mostMatches);
    if (undecided.length > 0) {
      this.undecided = [];
      for (const { end, needle, links } of undecided) this.takeHit(end, needle, links);
    }
    for (let hit = 0; hit < hitCount; hit++) this.takeHit(cursor.hitEnd(hit), cursor.hitNeedle(hit), cursor.links);
    if (!isFinal && hitCount === 0) cursor.dropPartialMatches((start) => !this.canStartAt(start));
    if (this.overlaps !== 'none') return queue.release(Infinity, most);
    return queue.release(Math.min(isFinal ? Infinity : cursor.partialMatchStart, this.undecidedStart), most);
  }

  private takeHit(end: number, longestNeedle: number, links: SetLinks | undefined): void {
    this.links = links;
    // A set's filter gives a hit for each needle that ends here, and without overlaps only the first to be usable counts.
    if (end === this.lastTakenEnd || this.boundaries.boundaryAt(end) === 'inside') return;
    let needle = this.longestUsable(longestNeedle, end);
    if (needle < 0) return;
    const { lengths } = this.plan;
    if (this.undecided.length > 0 || this.needsMoreText(end)) this.undecided.push({ end, needle, links });
    else if (this.overlaps === 'none') {
      this.queue.addReplacing(end - lengths[needle], needle);
      this.lastTakenEnd = end;
    } else if (this.overlaps === 'longest') this.queue.add(end - lengths[needle], needle);
    else {
      for (; needle >= 0; needle = this.longestUsable(this.nextSuffix(needle), end)) {
        this.queue.add(end - lengths[needle], needle);
      }
    }
  }

  /** A needle that is only a piece of a character, or only format characters, can also start at a place that is not yet known. */
  private needsMoreText(end: number): boolean {
    if (end + WORD_CONTEXT <= this.text.knownEnd) return false;
    for (let offset = end; offset > end - LONGEST_CHARACTER; offset--)
      if (this.boundaries.isOpenAt(offset)) return true;
    return false;
  }

  private nextSuffix(needle: number): number {
    return this.links ? this.links.nextSuffix[needle] : -1;
  }

  private canStartAt(start: number): boolean {
    return this.firstFreeFrom(start) === start && this.boundaries.boundaryAt(start) !== 'inside';
  }

  /** The offset itself, or the end of the chosen match that it lies inside. */
  private firstFreeFrom(offset: number): number {
    return this.overlaps === 'none' ? this.queue.endOfMatchAround(offset) : offset;
  }

  /** Of this needle and its suffixes, which all end at `end`, the longest that can start where it does; or -1. */
  private longestUsable(first: number, end: number, mayRemember = true): number {
    let needle = first;
    for (let tries = 0; needle >= 0 && !this.canStartAt(end - this.plan.lengths[needle]); tries++) {
      if (mayRemember && tries === DIRECT_TRIES) return this.rememberedLongestUsable(needle, end);
      needle = this.nextSuffix(needle);
    }
    return needle;
  }

  /**
   * Thousands of needles can end at every hit, and trying them all each time would not be linear. But the text under a
   * needle is that needle, so the answer is the same wherever it occurs, given two things: how much of it an earlier match
   * covers, and its surroundings, which matter if it begins or ends inside a character, or with marks or format characters.
   */
  private rememberedLongestUsable(needle: number, end: number): number {
    const start = end - this.plan.lengths[needle];
    const key = `${needle} ${this.firstFreeFrom(start) - start} ${this.boundaries.surroundingsOf(start, end)}`;
    if (!this.remembered || this.remembered.size === MAX_REMEMBERED) this.remembered = new Map();
    let usable = this.remembered.get(key);
    if (usable === undefined) {
      usable = this.longestUsable(needle, end, false);
      this.remembered.set(key, usable);
    }
    return usable;
  }
}
