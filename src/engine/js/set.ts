import { HAS_OUTPUT } from '../../../assembly/set/layout';
import type { Sequence } from '../../common/text';
import { stepFrom, type Tables, tablesOf } from '../set/automaton';
import type { AutomatonKernel, KernelCall, TextForm } from '../types';
import { sharedHits, windowOf } from './window';

/** Walks a set's automaton in JavaScript, as assembly/set/automaton/walk.ts does. This backend has no filter. */
export class JsAutomaton implements AutomatonKernel {
  readonly links: Tables;
  private readonly form: TextForm;
  /** For each byte value, where its column starts. */
  private readonly columnStarts: Int32Array;

  constructor(image: Int32Array, { shift, folding }: TextForm) {
    const tables = tablesOf(image);
    this.links = tables;
    this.columnStarts = Int32Array.from(tables.classes, (byteClass) => byteClass * tables.columnWords);
    // Where each byte folds on its own, the cases of a letter share a byte class, so the text need not be folded.
    this.form = { shift, folding: folding?.step ? folding : undefined };
  }

  scan(source: Sequence, from: number, to: number, call: KernelCall): number {
    const text = windowOf(source, from, to, this.form, call);
    const size = text.length;
    const { links: tables, columnStarts } = this;
    const { classes, columns, denseCount, output } = tables;
    const { align, anchor, maxHits, reported } = call;
    const hits = sharedHits();
    // The inner loop is left at the root only to skip to an aligned start.
    const leastNode = align > 1 ? 1 : 0;
    let node = call.state | 0;
    let found = 0;
    let position = 0;
    while (position < size && found < maxHits) {
      if (node < leastNode) {
        const gap = (anchor - position) % align;
        position = Math.min(size, position + (gap < 0 ? gap + align : gap));
        if (position === size) break;
      }
      if (node < denseCount) {
        let link = 0;
        do {
          link = columns[columnStarts[text[position++]] + node];
          node = link >> 2;
        } while ((link & HAS_OUTPUT) === 0 && node < denseCount && node >= leastNode && position < size);
      } else {
        node = stepFrom(tables, node, classes[text[position++]]);
      }
      if (output[node] >= 0 && position > reported) {
        hits[found * 2] = position;
        hits[found * 2 + 1] = output[node];
        found++;
      }
    }
    call.hits = hits;
    call.state = node;
    call.consumed = position;
    return found;
  }
}
