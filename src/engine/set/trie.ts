// A set's Aho-Corasick trie, with its failure links, which are KMP's next array for many needles at once.
//
// It grows as the text asks for it, since a long list has millions of nodes and a text visits few of them. Until its first
// visit a node is only a range of the needles: those that begin with its text. The visit sorts that range by the next
// byte, which gives the node's children, and finds its failure link.
//
// With `overlapping`, the links are the textbook's. Without it, the link of a node that completes a needle goes to the
// root, because no later match may start inside that needle. Each hit is then a leftmost-longest match of the text so far,
// and replaces any earlier hits that it covers. Either way, links lead only to suffixes whose start keeps to `align`.
import type { SetLinks } from '../types';
import { ENDED, type SortedNeedles } from './sorted-needles';

export const ROOT = 0;
/**
 * With an `align` of 2, as in UTF-16: nothing is matched, and the next byte is the second of a pair. Any byte leads from here to
 * the root. So the steps keep to `align` by themselves, and the quick walk that knows nothing of alignment can take them.
 */
export const MID_PAIR = 1;
/** The failure link that stands for the root where `align` allows no start. */
const DEAD = -1;
const UNVISITED = -2;
const NO_NEEDLE = -1;

// The fields of a node.
/** The range of its needles; and once it has been visited, of its children. */
const FROM = 0;
const TO = 1;
const FAIL = 2;
/** The needle to report on reaching it. */
const OUTPUT = 3;
/** The length of its longest suffix that could still grow into a needle. If it has children, that is its depth. */
const PARTIAL = 4;
/** Kept for transitions.ts. */
const ROW = 5;
const FIELDS = 6;

/** There is always room for one node's children. */
const FIRST_CAPACITY = 256;
const GROWTH = 1.5;

export class Trie implements SetLinks {
  readonly nextSuffix: Int32Array;
  mostEndingTogether = 1;
  /** There can be a node for each byte of the needles, beside ROOT and MID_PAIR. */
  readonly mostNodes: number;
  /** With `overlapping`, for a needle that is an output: the length of its chain in `nextSuffix`. */
  private readonly chainLengths: Int32Array;
  private nodes = new Int32Array(FIELDS * 2);
  /** The class of the byte that leads to each node. */
  private labels = new Uint8Array(2);
  private nodeCount = 2;
  private readonly unlinked: number[] = [];

  /** `align` is in bytes. */
  constructor(
    readonly needles: SortedNeedles,
    readonly overlapping: boolean,
    readonly align: number,
  ) {
    this.mostNodes = needles.size + 2;
    this.nextSuffix = new Int32Array(overlapping ? needles.order.length : 0);
    this.chainLengths = new Int32Array(this.nextSuffix.length);
    this.nodes[TO] = needles.order.length;
    this.nodes[FAIL] = DEAD;
    this.nodes[MID_PAIR * FIELDS + FAIL] = DEAD;
    this.nodes[MID_PAIR * FIELDS + OUTPUT] = NO_NEEDLE;
    this.addChildren(ROOT, 0);
  }

  failOf(node: number): number {
    return this.nodes[node * FIELDS + FAIL];
  }

  partialLengthOf(node: number): number {
    return this.nodes[node * FIELDS + PARTIAL];
  }

  leadsOn(from: number, next: readonly number[]): boolean {
    let node = from;
    for (const byte of next) {
      const label = this.needles.classes[byte];
      if (this.childOf(node, label) === ROOT) return false;
      node = this.step(node, label);
    }
    return true;
  }

  outputOf(node: number): number {
    return this.nodes[node * FIELDS + OUTPUT];
  }

  rowOf(node: number): number {
    return this.nodes[node * FIELDS + ROW];
  }

  setRow(node: number, row: number): void {
    this.nodes[node * FIELDS + ROW] = row;
  }

  /**
   * The node that follows `from` on a byte of this class. If that is new, its failure link is the next child of the same
   * class along the links, which may be new as well. Such a chain can be millions long, so there is no recursion.
   */
  step(from: number, label: number): number {
    const { unlinked } = this;
    let next = ROOT;
    let missesRoot = false;
    for (let parent = from; parent !== DEAD; parent = this.failOf(parent)) {
      const child = this.childOf(parent, label);
      missesRoot = parent === ROOT && child === ROOT;
      if (child === ROOT) continue;
      if (this.failOf(child) !== UNVISITED) {
        next = child;
        break;
      }
      this.addChildren(child, this.partialLengthOf(parent) + 1);
      unlinked.push(child);
      if (!this.overlapping && this.outputOf(child) !== NO_NEEDLE) break;
    }
    while (unlinked.length > 0) {
      const node = unlinked.pop() as number;
      this.link(node, next);
      next = node;
    }
    return next === ROOT && missesRoot && this.align === 2 ? MID_PAIR : next;
  }

  /** Gives the root if there is none. */
  private childOf(parent: number, label: number): number {
    const { nodes, labels } = this;
    const end = nodes[parent * FIELDS + TO];
    for (let child = nodes[parent * FIELDS + FROM]; child < end; child++) if (labels[child] === label) return child;
    return ROOT;
  }

  private addChildren(node: number, depth: number): void {
    const at = node * FIELDS;
    const from = this.nodes[at + FROM];
    const to = this.nodes[at + TO];
    const { needles } = this;
    const { order } = needles;
    needles.sort(from, to, depth);
    const hasOutput = from < to && needles.labelAt(from, depth) === ENDED;
    const firstLonger = hasOutput ? needles.endOfLabel(from, to, depth) : from;
    this.reserve(Math.min(to - firstLonger, needles.classCount));
    const { nodes, labels, nextSuffix } = this;
    nodes[at + PARTIAL] = depth;
    nodes[at + OUTPUT] = hasOutput ? order[from] : NO_NEEDLE;
    for (let index = from; index < firstLonger && this.overlapping; index++)
      nextSuffix[order[index]] = index + 1 < firstLonger ? order[index + 1] : NO_NEEDLE;

    nodes[at + FROM] = this.nodeCount;
    for (let index = firstLonger; index < to; ) {
      const child = this.nodeCount++;
      labels[child] = needles.labelAt(index, depth);
      nodes[child * FIELDS + FAIL] = UNVISITED;
      nodes[child * FIELDS + FROM] = index;
      index = needles.endOfLabel(index, to, depth);
      nodes[child * FIELDS + TO] = index;
    }
    nodes[at + TO] = this.nodeCount;
  }

  /** Gives a node its failure link, and all that it inherits from there. */
  private link(node: number, suffix: number): void {
    const { nodes, nextSuffix, chainLengths } = this;
    const at = node * FIELDS;
    const own = nodes[at + OUTPUT];
    const inherited = this.outputOf(suffix);
    nodes[at + FAIL] = suffix === ROOT && nodes[at + PARTIAL] % this.align !== 0 ? DEAD : suffix;
    if (nodes[at + FROM] === nodes[at + TO]) nodes[at + PARTIAL] = this.partialLengthOf(suffix);
    if (own === NO_NEEDLE) nodes[at + OUTPUT] = inherited;
    if (own === NO_NEEDLE || !this.overlapping) return;
    let last = own;
    let length = 1;
    for (; nextSuffix[last] !== NO_NEEDLE; length++) last = nextSuffix[last];
    nextSuffix[last] = inherited;
    chainLengths[own] = length + (inherited === NO_NEEDLE ? 0 : chainLengths[inherited]);
    this.mostEndingTogether = Math.max(this.mostEndingTogether, chainLengths[own]);
  }

  private reserve(count: number): void {
    const { nodes, labels } = this;
    if (this.nodeCount + count <= labels.length || labels.length === this.mostNodes) return;
    const capacity = Math.min(this.mostNodes, Math.floor(labels.length * GROWTH) + FIRST_CAPACITY);
    this.nodes = new Int32Array(capacity * FIELDS);
    this.nodes.set(nodes);
    this.labels = new Uint8Array(capacity);
    this.labels.set(labels);
  }
}
