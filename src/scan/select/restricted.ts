// The selector for a set of which some occurrences do not count: those that are no whole words, say, or that lie inside an
// exception. One that is rejected must hide no other. So the kernel reports overlapping hits, and overlaps are resolved here,
// after the checks.
//
// A hit is an offset at which needles end, and names the longest of them. The shorter ones are its suffixes. Take the whole words
// `bad word`, `word` and `bad` in the text `sinbad word`:
//
//   hit at 6:  `bad` would start at 3, inside a word, and has no suffix. Nothing.
//   hit at 11: `bad word` would start at 3 too. Its suffix `word` starts at 7, and is the match.
//
// Some hits cannot be judged yet: a word may go on in the next chunk, or an exception that has begun may still be completed. The
// invariant is that hits are judged in the order of their ends, so that all later ones wait behind such a hit. No match is given
// out while a waiting hit, or a partial match, starts at or before it, since either could still take its place.
import { Deque } from '../../common/collections';
import type { Batch } from '../../common/matches';
import type { SetLinks } from '../../engine/types';
import type { Plan } from '../../pattern/plan';
import type { Cursor } from '../cursor';
import type { Exceptions } from './exceptions';
import { MatchQueue } from './match-queue';
import { type Boundaries, matchesPerHit, type Overlaps, type Selector } from './selectors';

/** This many of the needles that end at a hit are tried one by one. What comes of trying the rest is remembered. */
const DIRECT_TRIES = 4;
const MAX_REMEMBERED = 1 << 16;

interface Hit {
  readonly end: number;
  readonly needle: number;
  readonly links: SetLinks | undefined;
}

export class Restricted implements Selector {
  readonly hitsAreMatches = false;
  private readonly queue: MatchQueue;
  /** The hits that have not been judged yet, as more text may have to come. They are in the order of their ends. */
  private readonly waiting = new Deque<Hit>();
  /** Those of them that start before every later one. So the first of these has the earliest start of all. */
  private readonly earliest = new Deque<Hit>();
  /** As the cursor's, for the hit in hand. */
  private links: SetLinks | undefined;
  private remembered: Map<string, number> | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly overlaps: Overlaps,
    private readonly boundaries: Boundaries | undefined,
    private readonly exceptions: Exceptions | undefined,
  ) {
    this.queue = new MatchQueue(plan.lengths);
  }

  get undecidedStart(): number {
    const { first } = this.earliest;
    return first ? this.startOf(first) : Infinity;
  }

  select(cursor: Cursor, hitCount: number, isFinal: boolean, most: number): Batch {
    const { queue, overlaps } = this;
    // Asking about exceptions runs their search, which writes over the hits. So there, all hits are read before any is judged.
    const unjudged: Hit[] | undefined = this.exceptions && [];
    if (!unjudged) this.judgeWaiting();
    queue.reserve(hitCount * matchesPerHit(cursor.links, overlaps));
    for (let hit = 0; hit < hitCount; hit++) {
      const end = cursor.hitEnd(hit);
      const { links } = cursor;
      const needle = this.longestAt(end, cursor.hitNeedle(hit), links);
      if (needle < 0) continue;
      if (unjudged) unjudged.push({ end, needle, links });
      else if (this.waiting.first || !this.take(end, needle)) this.wait({ end, needle, links });
    }
    if (unjudged) {
      this.judgeWaiting();
      for (const hit of unjudged) if (this.waiting.first || !this.judge(hit)) this.wait(hit);
    }
    if (!isFinal && hitCount === 0) cursor.dropPartialMatches((start) => !this.canStartAt(start));
    if (overlaps !== 'none') return queue.release(Infinity, most);
    return queue.release(Math.min(isFinal ? Infinity : cursor.partialMatchStart, this.undecidedStart), most);
  }

  private startOf(hit: Hit): number {
    return hit.end - this.plan.lengths[hit.needle];
  }

  private wait(hit: Hit): void {
    const { earliest } = this;
    while (earliest.last && this.startOf(earliest.last) >= this.startOf(hit)) earliest.dropLast();
    earliest.push(hit);
    this.waiting.push(hit);
  }

  private judgeWaiting(): void {
    const { waiting, earliest } = this;
    for (let hit = waiting.first; hit && this.judge(hit); hit = waiting.first) {
      waiting.dropFirst();
      if (earliest.first === hit) earliest.dropFirst();
    }
  }

  /** Returns false if the hit has to wait for more text. */
  private judge({ end, needle: first, links }: Hit): boolean {
    const needle = this.longestAt(end, first, links);
    this.queue.reserve(matchesPerHit(links, this.overlaps));
    return needle < 0 || this.take(end, needle);
  }

  /** The longest needle of a hit that can be a match, as far as is known; or -1. */
  private longestAt(end: number, needle: number, links: SetLinks | undefined): number {
    this.links = links;
    // A set's filter gives a hit for each needle that ends here, and without overlaps only the first to be usable counts.
    return end === this.queue.lastEnd || this.boundaries?.canEndAt(end) === false
      ? -1
      : this.longestUsable(needle, end);
  }

  /** Adds the matches of a hit, beginning with its longest usable needle. Returns false if that has to wait for more text. */
  private take(end: number, longest: number): boolean {
    const { queue, overlaps, exceptions } = this;
    const { lengths } = this.plan;
    if (this.boundaries?.needsMoreText(end)) return false;
    const start = end - lengths[longest];
    const excepted = exceptions ? exceptions.coveredFrom(start, overlaps === 'all' ? end - 1 : start, end) : Infinity;
    if (excepted === undefined) return false;
    if (start >= excepted) return true;
    if (overlaps === 'none') {
      queue.addLeftmostLongest(start, longest);
      return true;
    }
    for (let needle = longest; needle >= 0 && end - lengths[needle] < excepted; ) {
      queue.add(end - lengths[needle], needle);
      needle = overlaps === 'all' ? this.longestUsable(this.nextSuffix(needle), end) : -1;
    }
    return true;
  }

  private nextSuffix(needle: number): number {
    return this.links ? this.links.nextSuffix[needle] : -1;
  }

  private canStartAt(start: number): boolean {
    return this.firstFreeFrom(start) === start && this.boundaries?.canStartAt(start) !== false;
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
   * covers, and its surroundings.
   */
  private rememberedLongestUsable(needle: number, end: number): number {
    const start = end - this.plan.lengths[needle];
    const surroundings = this.boundaries ? this.boundaries.surroundingsOf(start, end) : '';
    if (surroundings === undefined) return this.longestUsable(needle, end, false);
    const key = `${needle} ${this.firstFreeFrom(start) - start} ${surroundings}`;
    if (!this.remembered || this.remembered.size === MAX_REMEMBERED) this.remembered = new Map();
    let usable = this.remembered.get(key);
    if (usable === undefined) {
      usable = this.longestUsable(needle, end, false);
      this.remembered.set(key, usable);
    }
    return usable;
  }
}
