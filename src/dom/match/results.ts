import type { Block } from '../page/block';
import type { PageText } from '../text/page-text';
import type { Run } from '../text/run';
import type { FindOptions, MatchInContext } from '../types';
import { matchInContext } from './context';
import type { MatchList } from './match-list';
import { type Place, placeOf } from './place';

/** One call of `find`. */
export interface Query extends Required<FindOptions> {
  readonly terms: readonly string[];
}

/** One query's matches in one source of text: the page's own, or a list. */
export interface MatchSource {
  readonly count: number;
  /** Undefined while the match is not drawn. */
  placeAt(index: number): Place | undefined;
  /** For a match in a list, that is the list's own block. */
  blockAt(index: number): Block;
  matchAt(index: number, context: number): MatchInContext;
  /** The blocks in which matches start. */
  matchingBlocks(): Block[];
}

/** One query's matches in one state of the page's own text. */
export class Results implements MatchSource {
  constructor(
    readonly text: PageText,
    readonly query: Query,
    /** They never overlap. */
    readonly matches: MatchList,
  ) {}

  get count(): number {
    return this.matches.count;
  }

  placeAt(index: number): Place {
    return placeOf(this.text, this.matches.at(index));
  }

  blockAt(index: number): Block {
    return this.text.runs[this.text.runIndexAt(this.matches.starts[index])].block;
  }

  matchAt(index: number, context: number): MatchInContext {
    return matchInContext(this.text, this.matches.at(index), context);
  }

  /** The match that starts at a folded position, or -1. */
  indexStartingAt(position: number): number {
    const index = this.matches.firstFrom(position);
    return index < this.count && this.matches.starts[index] === position ? index : -1;
  }

  nearestTo(position: number): number {
    const { starts } = this.matches;
    const after = this.matches.firstFrom(position);
    return after === this.count || (after > 0 && position - starts[after - 1] < starts[after] - position)
      ? after - 1
      : after;
  }

  matchingBlocks(): Block[] {
    return this.matchingRuns()
      .map(({ block }) => block)
      .filter((block, index, blocks) => block !== blocks[index - 1]);
  }

  /** Whether the matches, and the text around them, read the same as those of earlier results for the query. */
  readsAs(earlier: Results): boolean {
    const [runs, earlierRuns] = [this.matchingRuns(), earlier.matchingRuns()];
    return runs.length === earlierRuns.length && runs.every(({ text }, index) => text === earlierRuns[index].text);
  }

  private matchingRuns(): Run[] {
    const { runs, runStarts } = this.text;
    const { starts, count } = this.matches;
    const matching: Run[] = [];
    for (let run = 0, match = 0; match < count; run++) {
      if (starts[match] >= runStarts[run + 1]) continue;
      matching.push(runs[run]);
      while (match < count && starts[match] < runStarts[run + 1]) match++;
    }
    return matching;
  }
}
