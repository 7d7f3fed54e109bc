import { firstIndexWhere } from '../../common/collections';
import type { Work } from '../scheduling';
import { createStore, FoldedText, SEPARATOR, withCapacity } from './folded-text';
import type { Run } from './run';
import { type Folded, MAX_GROWTH, type TextFolding } from './text-folding';

const UNITS_PER_PAUSE = 32 * 1024;

export interface Point {
  readonly node: Node;
  readonly offset: number;
}

/** The page's text, folded, as UTF-16. Its runs lead back to the page's nodes. */
export class PageText extends FoldedText {
  private constructor(
    folding: TextFolding,
    readonly runs: readonly Run[],
    runStarts: Int32Array,
    readonly store: Folded,
  ) {
    super(folding, runStarts, store.units.subarray(0, runStarts[runs.length]), store.flags);
  }

  /** Runs that `previous` holds are copied from it, not folded. `spare` is memory that may be written over. */
  static *build(runs: readonly Run[], folding: TextFolding, previous?: PageText, spare?: Folded): Work<PageText> {
    const runStarts = new Int32Array(runs.length + 1);
    const estimate = runs.reduce((sum, run) => sum + run.text.length + 1, 1);
    spare?.flags.fill(0);
    let store = withCapacity(spare ?? createStore(0), 0, estimate);
    const known = previous?.folding === folding ? previous : undefined;
    let length = 0;
    let pauseAt = UNITS_PER_PAUSE;
    for (let index = 0; index < runs.length; ) {
      const run = runs[index];
      const first = run.slot;
      if (known && known.runs[first] === run) {
        let slot = first;
        for (; index < runs.length && known.runs[slot] === runs[index]; index++, slot++) {
          runStarts[index] = length + known.runStarts[slot] - known.runStarts[first];
          runs[index].slot = index;
        }
        const [from, to] = [known.runStarts[first], known.runStarts[slot]];
        store = withCapacity(store, length, to - from + 1);
        store.units.set(known.store.units.subarray(from, to), length);
        store.flags.set(known.store.flags.subarray(from, to), length);
        length += to - from;
      } else {
        store = withCapacity(store, length, run.text.length * MAX_GROWTH + 2);
        runStarts[index] = length;
        run.slot = index++;
        length = folding.fold(run.text, store, length);
        if (!run.continues) store.units[length++] = SEPARATOR;
      }
      if (length < pauseAt) continue;
      pauseAt = length + UNITS_PER_PAUSE;
      yield;
    }
    runStarts[runs.length] = length;
    return new PageText(folding, runs, runStarts, store);
  }

  textOf(run: number): string {
    return this.runs[run].text;
  }

  continues(run: number): boolean {
    return this.runs[run]?.continues === true;
  }

  /** The folded position of the first character at or after a point in a text node or field, or -1 if it is not searched. */
  positionOf({ node, offset }: Point): number {
    const index = this.runs.findIndex((run) => {
      const which = run.nodes.indexOf(node);
      return which >= 0 && run.starts[which] + offset < run.text.length;
    });
    if (index < 0) return -1;
    const run = this.runs[index];
    const wanted = run.starts[run.nodes.indexOf(node)] + offset;
    const { starts } = this.mapOf(index);
    const size = this.runStarts[index + 1] - this.runStarts[index] - (run.continues ? 0 : 1);
    return this.runStarts[index] + firstIndexWhere(size, (within) => starts[within] >= wanted);
  }
}
