// Decides when the host's RegExp searches a string for a set of a few short needles, and runs it. It is used only where there
// is no Buffer, and only for matches that do not overlap: there an alternation with the longest needle first finds just what a
// set does.
//
// A RegExp leaps over the units that no needle has near its beginning. Where most of the text is such, as in Chinese, it is done
// before the text could have been copied. On the fallback it outruns the automaton on any text.
import type { Sequence } from '../common/text';
import { sharedHits } from '../engine/js/window';
import type { KernelCall } from '../engine/types';
import type { NeedleList } from './needle-list';
import { canGoUnsliced } from './prefilters';
import { forgetLastMatch, sourceOf } from './regexp-search';
import { MIN_TEXT_UNITS, STRETCH_UNITS, type Strategy } from './strategy';

const MAX_NEEDLES = 8;
const MAX_TOTAL_UNITS = 96;
/** V8 and SpiderMonkey leap by this many of each needle's first units at most. */
const LEAPING_UNITS = 8;
/** The leaps pay if under this share of a sample of the text are such units. */
const MAX_COMMON_SHARE = 0.25;
const SAMPLE_UNITS = 512;
/** Each match is an array that the host has to make. So a kernel is quicker once they lie closer together than this. */
const MIN_MATCH_DISTANCE = 32;
/** A step takes at most this many, so that it soon notices that. */
const MAX_HITS = 512;

/** What the searches for one set share. */
export class FewNeedles {
  /** It has a group for each needle. */
  readonly pattern: RegExp;
  /** The index of each group's needle. */
  readonly order: readonly number[];
  /** Matches the units that stop a leap. */
  readonly opening: RegExp;

  private constructor(
    needles: readonly string[],
    readonly longest: number,
    ignoresCase: boolean,
  ) {
    this.order = [...needles.keys()].sort((left, right) => needles[right].length - needles[left].length);
    this.pattern = new RegExp(this.order.map((index) => `(${sourceOf(needles[index], ignoresCase)})`).join('|'), 'g');
    const leap = Math.min(LEAPING_UNITS, ...needles.map(({ length }) => length));
    const units = needles.flatMap((needle) => needle.slice(0, leap).split(''));
    this.opening = new RegExp(units.map((unit) => sourceOf(unit, ignoresCase)).join('|'), 'g');
  }

  /** Makes a strategy for each search. Undefined if the set is too large. `hasFilter` is false on the fallback. */
  static strategiesFor(list: NeedleList, ignoresCase: boolean, hasFilter: boolean): (() => Strategy) | undefined {
    if (list.length === 0 || list.length > MAX_NEEDLES || list.strings.length > MAX_TOTAL_UNITS) return undefined;
    let few: FewNeedles | undefined;
    // A set that only ever searches short texts does not pay for a RegExp.
    const compile = (): FewNeedles => {
      few ??= new FewNeedles([...list] as string[], list.longest, ignoresCase);
      return few;
    };
    return () => new FewNeedlesStrategy(compile, hasFilter);
  }
}

class FewNeedlesStrategy implements Strategy {
  private usesRegExp = false;
  /** For how many more units the choice holds. */
  private unitsLeft = 0;

  constructor(
    private readonly compile: () => FewNeedles,
    private readonly hasFilter: boolean,
  ) {}

  prefersPrefilter(text: Sequence, from: number, to: number): boolean {
    if (to - from < MIN_TEXT_UNITS) return false;
    if (this.unitsLeft > 0) return this.usesRegExp;
    const sample = (text as string).slice(from, from + SAMPLE_UNITS);
    const commonCount = sample.match(this.compile().opening)?.length ?? 0;
    forgetLastMatch();
    this.usesRegExp = !this.hasFilter || commonCount < SAMPLE_UNITS * MAX_COMMON_SHARE;
    this.unitsLeft = STRETCH_UNITS;
    return this.usesRegExp;
  }

  scan(text: Sequence, from: number, to: number, shift: number, call: KernelCall): number {
    const { pattern, order, longest } = this.compile();
    const isWhole = canGoUnsliced(text, to);
    const origin = isWhole ? from : 0;
    const stretch = isWhole ? (text as string) : (text as string).slice(from, Math.min(to, from + STRETCH_UNITS));
    // A longer needle might match from here on, if there were more text.
    const stop = stretch.length - longest + 1;
    const maxHits = Math.min(call.maxHits, MAX_HITS);
    const hits = sharedHits();
    let hitCount = 0;
    let next = origin;
    pattern.lastIndex = origin;
    while (hitCount < maxHits) {
      const match = pattern.exec(stretch);
      if (!match || match.index >= stop) break;
      next = pattern.lastIndex;
      hits[hitCount * 2] = (next - origin) << shift;
      hits[hitCount++ * 2 + 1] = order[match.indexOf(match[0], 1) - 1];
    }
    forgetLastMatch();
    if (hitCount < maxHits) next = Math.max(next, stop);
    else if (next - origin < hitCount * MIN_MATCH_DISTANCE) this.usesRegExp = false;
    call.hits = hits;
    call.consumed = (next - origin) << shift;
    return hitCount;
  }

  noteCovered(units: number): void {
    this.unitsLeft -= units;
  }
}
