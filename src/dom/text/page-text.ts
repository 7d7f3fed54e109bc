// The way into text/: the folded text that is searched, and the way back from it to the page's nodes.

import { firstIndexWhere } from '../../common/collections';
import { allocate } from '../../library';
import type { Work } from '../scheduling';
import type { Run } from './run';
import { type Folded, MAX_GROWTH, type TextFolding } from './text-folding';

/** Stands between blocks. No query can hold it, so no match can cross it. */
const SEPARATOR = 0;
const UNITS_PER_PAUSE = 32 * 1024;

export interface Point {
  readonly node: Node;
  readonly offset: number;
}

function createStore(capacity: number): Folded {
  const bytes = allocate(capacity * 2);
  return { units: new Uint16Array(bytes.buffer, bytes.byteOffset, capacity), flags: new Uint8Array(capacity) };
}

function withCapacity(store: Folded, used: number, needed: number): Folded {
  if (used + needed <= store.units.length) return store;
  const grown = createStore(Math.ceil((used + needed) * 1.25));
  grown.units.set(store.units.subarray(0, used));
  grown.flags.set(store.flags.subarray(0, used));
  return grown;
}

/**
 * The page's text, folded, as UTF-16 in Wasm memory. All that it keeps of the way back to the nodes is where each run
 * starts: the rest is found by folding that one run again, which only the few matches that are shown ever need.
 */
export class PageText {
  private map: Required<Folded> | undefined;
  private mappedRun = -1;

  private constructor(
    readonly folding: TextFolding,
    readonly runs: readonly Run[],
    /** Where each run starts, and then the length of it all. */
    readonly runStarts: Int32Array,
    readonly store: Folded,
  ) {}

  /** Runs that `previous` holds are copied from it, not folded. `spare` is memory that may be written over. */
  static *build(
    runs: readonly Run[],
    folding: TextFolding,
    previous: PageText | undefined,
    spare: Folded | undefined,
  ): Work<PageText> {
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

  get units(): Uint16Array {
    return this.store.units.subarray(0, this.runStarts[this.runs.length]);
  }

  runIndexAt(position: number): number {
    return firstIndexWhere(this.runs.length, (index) => this.runStarts[index + 1] > position);
  }

  /** The run that holds the folded unit at `position`, and where in its text that unit's character starts and ends. */
  sourceOf(position: number): { run: Run; start: number; end: number } {
    const index = this.runIndexAt(position);
    const { starts, ends } = this.mapOf(index);
    const within = position - this.runStarts[index];
    return { run: this.runs[index], start: starts[within], end: ends[within] };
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

  private mapOf(index: number): Required<Folded> {
    if (this.map && this.mappedRun === index) return this.map;
    const size = this.runStarts[index + 1] - this.runStarts[index] + 1;
    if (!this.map || this.map.units.length < size) {
      const capacity = size * 2;
      this.map = {
        units: new Uint16Array(capacity),
        flags: new Uint8Array(capacity),
        starts: new Int32Array(capacity),
        ends: new Int32Array(capacity),
      };
    }
    const { map } = this;
    this.folding.fold(this.runs[index].text, map, 0);
    this.mappedRun = index;
    return map;
  }
}
