import { type Automaton, nodeOf, stepFrom, type Tables, tablesOf } from '../automaton';
import type { Kernel, Pass, Text, TextForm } from '../types';
import { sharedHits, windowOf } from './window';

/** The twin of assembly/set.ts, without the fingerprint filter. */
export class JsSet implements Kernel {
  private readonly tables: Tables;
  private readonly form: TextForm;

  constructor({ image, shift, folding }: Automaton) {
    this.tables = tablesOf(image);
    // Bytes that fold on their own share a class, so they need no pass.
    this.form = { shift, folding: folding?.step ? folding : undefined };
  }

  isResident(): boolean {
    return false;
  }

  scan(source: Text, from: number, to: number, pass: Pass): number {
    const text = windowOf(source, from, to, this.form, pass);
    const size = text.length;
    const { tables } = this;
    const { classes, rows, rowWords, denseCount, output } = tables;
    const { align, anchor, room } = pass;
    const hits = sharedHits();
    const leaveAt = align > 1 ? 0 : -1;
    let node = pass.state;
    let found = 0;
    let position = 0;
    while (position < size && found < room) {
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
    pass.hits = hits;
    pass.state = node;
    pass.consumed = position;
    return found;
  }
}
