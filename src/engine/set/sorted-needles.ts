// The needles of a set in an order that is refined on demand: a radix sort that goes only where a trie needs it. Needles
// that are alike keep their order, so that the first listed can win.
import { firstIndexWhere } from '../../common/collections';
import { decode } from '../../common/encoding';
import type { Sequence } from '../../common/text';
import { applyTrie, TO_CANONICAL } from '../case';
import type { EncodedSet } from '../types';

/** What all the tries of one set share. */
export interface ClassifiedSet extends Pick<EncodedSet, 'bytes' | 'bounds'> {
  /** For each byte value. Those that no needle tells apart share a class. */
  readonly classes: Uint8Array;
  readonly classCount: number;
}

/** The label of a needle that has no byte at some depth. Any other is that byte's class. */
export const ENDED = -1;
/** Up to this many needles are sorted by insertion, and more by counting. */
const FEW = 24;
/** Needles that agree this far may agree for megabytes. So they are sorted whole, which spares a pass for each byte. */
const WHOLE_SORT_DEPTH = 64;

function byteAt(bytes: Sequence, index: number): number {
  return typeof bytes === 'string' ? bytes.charCodeAt(index) : bytes[index];
}

/** One loop for both kinds would take several times as long. */
function usedValuesOf(bytes: Sequence): Uint8Array {
  const used = new Uint8Array(256);
  const { length } = bytes;
  if (typeof bytes === 'string') for (let index = 0; index < length; index++) used[bytes.charCodeAt(index)] = 1;
  else for (let index = 0; index < length; index++) used[bytes[index]] = 1;
  return used;
}

export function classify({ bytes, bounds, caseMap }: EncodedSet): ClassifiedSet {
  const used = usedValuesOf(bytes);
  let usedCount = 0;
  const numbered = used.map((isUsed) => (isUsed ? usedCount++ : 0));
  const canonical = used.map((_, byte) => byte);
  // Where each byte recases on its own, the cases of a letter share a class, so the text need not be recased.
  if (caseMap?.step === 0) applyTrie(caseMap.trie, 0, canonical, 0, 256, TO_CANONICAL);
  const classes = canonical.map((byte) => (used[byte] ? numbered[byte] : usedCount));
  return { bytes, bounds, classes, classCount: Math.min(256, usedCount + 1) };
}

export class SortedNeedles {
  /** In bytes. */
  readonly size: number;
  /** The needles' indexes. */
  readonly order: Int32Array;
  readonly classes: Uint8Array;
  readonly classCount: number;
  private readonly bytes: Sequence;
  private readonly bounds: Uint32Array;
  /** Working space. */
  private readonly labels: Int16Array;
  private readonly spare: Int32Array;

  constructor({ bytes, bounds, classes, classCount }: ClassifiedSet) {
    const count = bounds.length - 1;
    this.size = bytes.length;
    this.classes = classes;
    this.classCount = classCount;
    this.bytes = bytes;
    this.bounds = bounds;
    this.order = new Int32Array(count);
    for (let needle = 0; needle < count; needle++) this.order[needle] = needle;
    this.labels = new Int16Array(count);
    this.spare = new Int32Array(count);
  }

  lengthOf(needle: number): number {
    return this.bounds[needle + 1] - this.bounds[needle];
  }

  labelAt(index: number, depth: number): number {
    const needle = this.order[index];
    const at = this.bounds[needle] + depth;
    return at === this.bounds[needle + 1] ? ENDED : this.classes[byteAt(this.bytes, at)];
  }

  /** Sorts order[from, to), whose first `depth` bytes are alike, by their labels at that depth. */
  sort(from: number, to: number, depth: number): void {
    if (to - from < 2 || depth > WHOLE_SORT_DEPTH) return;
    if (depth === WHOLE_SORT_DEPTH) this.sortWhole(from, to);
    else if (this.readLabels(from, to, depth)) return;
    else if (to - from > FEW) this.sortByCounting(from, to);
    else this.sortByInsertion(from, to);
  }

  /** In a range that has been sorted: the end of the needles that have the label of the one at `from`. */
  endOfLabel(from: number, to: number, depth: number): number {
    if (to - from === 1) return to;
    const label = this.labelAt(from, depth);
    return from + firstIndexWhere(to - from, (offset) => this.labelAt(from + offset, depth) > label);
  }

  /** Returns whether they are in order already. */
  private readLabels(from: number, to: number, depth: number): boolean {
    const { labels } = this;
    let isSorted = true;
    for (let index = from, previous = ENDED; index < to; index++) {
      const label = this.labelAt(index, depth);
      if (label < previous) isSorted = false;
      labels[index] = label;
      previous = label;
    }
    return isSorted;
  }

  private sortByInsertion(from: number, to: number): void {
    const { order, labels } = this;
    for (let next = from + 1; next < to; next++) {
      const needle = order[next];
      const label = labels[next];
      let at = next;
      for (; at > from && labels[at - 1] > label; at--) {
        order[at] = order[at - 1];
        labels[at] = labels[at - 1];
      }
      order[at] = needle;
      labels[at] = label;
    }
  }

  private sortByCounting(from: number, to: number): void {
    const { order, labels, spare } = this;
    const starts = new Int32Array(this.classCount + 2);
    for (let at = from; at < to; at++) starts[labels[at] - ENDED + 1]++;
    for (let slot = 1; slot < starts.length; slot++) starts[slot] += starts[slot - 1];
    for (let at = from; at < to; at++) spare[starts[labels[at] - ENDED]++] = order[at];
    order.set(spare.subarray(0, to - from), from);
  }

  /** The host compares strings many bytes at a time. Classes are numbered in the order of their bytes, so the two agree. */
  private sortWhole(from: number, to: number): void {
    const { bytes, bounds, order } = this;
    const restOf = (needle: number): string => {
      const [start, end] = [bounds[needle] + WHOLE_SORT_DEPTH, bounds[needle + 1]];
      return typeof bytes === 'string' ? bytes.slice(start, end) : decode(bytes, start, end, 'latin1');
    };
    const sorted = Array.from(order.subarray(from, to), (needle) => ({ needle, rest: restOf(needle) }));
    sorted.sort((left, right) => (left.rest < right.rest ? -1 : Number(left.rest !== right.rest)));
    order.set(
      sorted.map(({ needle }) => needle),
      from,
    );
  }
}
