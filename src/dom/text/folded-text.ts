// The entry to text/: runs of text, folded one after another for searching, and the way back to where each unit came from.

import { firstIndexWhere } from '../../common/collections';
import { allocate } from '../../library';
import type { Alphabet } from './alphabet';
import type { Folded, TextFolding } from './text-folding';

/** Stands between blocks. No query can hold it, so no match can cross it. */
export const SEPARATOR = 0;
/** Less than this takes no time to copy to the core, and would only litter its memory. */
const MIN_UNITS_IN_CORE = 16 * 1024;

/** Units that the core searches in place. */
export function allocateUnits(length: number): Uint16Array {
  const bytes = allocate(length * 2);
  return new Uint16Array(bytes.buffer, bytes.byteOffset, length);
}

export function createStore(capacity: number): Folded {
  const units = capacity < MIN_UNITS_IN_CORE ? new Uint16Array(capacity) : allocateUnits(capacity);
  return { units, flags: new Uint8Array(capacity) };
}

export function withCapacity(store: Folded, used: number, needed: number): Folded {
  if (used + needed <= store.units.length) return store;
  const grown = createStore(Math.ceil((used + needed) * 1.25));
  grown.units.set(store.units.subarray(0, used));
  grown.flags.set(store.flags.subarray(0, used));
  return grown;
}

/**
 * All that it keeps of the way back is where each run starts: the rest is found by folding that one run again, which only
 * the few matches that are shown ever need.
 */
export abstract class FoldedText {
  private map: Required<Folded> | undefined;
  private mappedRun = -1;

  constructor(
    readonly folding: TextFolding,
    /** Where each run starts, and then the length of it all. */
    readonly runStarts: Int32Array,
    /** UTF-16, or with an alphabet its bytes. */
    readonly units: Uint16Array | Uint8Array,
    /** The flags of each unit. They may be left out if none is set. */
    readonly flags: Uint8Array | undefined,
    readonly alphabet?: Alphabet,
  ) {}

  /** A run's text before folding, in which white space that does not collapse is marked as such. */
  abstract textOf(run: number): string;

  /** Whether there is such a run, and the next one carries straight on. */
  abstract continues(run: number): boolean;

  /** The UTF-16 unit at a position. */
  unitAt(position: number): number {
    return this.alphabet ? this.alphabet[this.units[position]] : this.units[position];
  }

  utf16Of(start = 0, end = this.units.length): Uint16Array {
    const { alphabet } = this;
    const units = this.units.subarray(start, end);
    return alphabet ? new Uint16Array(units).map((byte) => alphabet[byte]) : (units as Uint16Array);
  }

  runIndexAt(position: number): number {
    return firstIndexWhere(this.runStarts.length - 1, (index) => this.runStarts[index + 1] > position);
  }

  /** The run that holds the folded unit at `position`, and where in its text that unit's character starts and ends. */
  sourceOf(position: number): { run: number; start: number; end: number } {
    const run = this.runIndexAt(position);
    const { starts, ends } = this.mapOf(run);
    const within = position - this.runStarts[run];
    return { run, start: starts[within], end: ends[within] };
  }

  protected mapOf(run: number): Required<Folded> {
    if (this.map && this.mappedRun === run) return this.map;
    const size = this.runStarts[run + 1] - this.runStarts[run] + 1;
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
    this.folding.fold(this.textOf(run), map, 0);
    this.mappedRun = run;
    return map;
  }
}
