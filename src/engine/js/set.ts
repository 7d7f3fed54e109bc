import type { Sequence } from '../../common/text';
import { type Automaton, nodeOf, stepFrom, type Tables, tablesOf } from '../set/automaton';
import type { Kernel, KernelCall, TextForm } from '../types';
import { sharedHits, windowOf } from './window';

/** Does in JavaScript what assembly/set/search.ts does, but without a prefilter. */
export class JsSet implements Kernel {
  private readonly tables: Tables;
  private readonly form: TextForm;

  constructor({ image, shift, folding }: Automaton) {
    this.tables = tablesOf(image);
    // Where each byte folds on its own, the cases of a letter share a byte class, so the text need not be folded.
    this.form = { shift, folding: folding?.step ? folding : undefined };
  }

  scan(source: Sequence, from: number, to: number, call: KernelCall): number {
    const text = windowOf(source, from, to, this.form, call);
    const size = text.length;
    const { tables } = this;
    const { classes, rows, rowWords, denseCount, output } = tables;
    const { align, anchor, maxHits } = call;
    const hits = sharedHits();
    const leaveAt = align > 1 ? 0 : -1;
    let node = call.state;
    let found = 0;
    let position = 0;
    while (position < size && found < maxHits) {
      if (node === 0 && align > 1) {
        const gap = (anchor - position) % align;
        position = Math.min(size, position + (gap < 0 ? gap + align : gap));
        if (position === size) break;
      }
      if (node < denseCount) {
        let link = node * rowWords * 4;
        do link = rows[(link >> 2) + 1 + classes[text[position++]]];
        while (link > leaveAt && position < size);
        node = nodeOf(tables, link);
      } else {
        node = stepFrom(tables, node, classes[text[position++]]);
      }
      if (output[node] >= 0) {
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
