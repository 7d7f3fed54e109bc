import { AUTOMATON_OUTPUTS, HAS_OUTPUT, ROOT_LINK } from '../../../assembly/set/layout';
import type { Sequence } from '../../common/text';
import type { Transitions } from '../set/transitions';
import type { Kernel, KernelCall, TextForm } from '../types';
import { sharedHits, windowOf } from './window';

/** Walks a set's automaton in JavaScript, as assembly/set/automaton/walk.ts does. This backend has no filter. */
export class JsWalker implements Kernel {
  private readonly words: Int32Array;

  constructor(
    private readonly table: Transitions,
    private readonly form: TextForm,
  ) {
    this.words = new Int32Array(table.byteLength >> 2);
    table.moveTo(this.words, 0);
  }

  scan(source: Sequence, from: number, to: number, call: KernelCall): number {
    const text = windowOf(source, from, to, this.form, call);
    const size = text.length;
    const { table, words } = this;
    const outputs = words[AUTOMATON_OUTPUTS >> 2];
    const { align, alignedAt, maxHits, reported } = call;
    const hits = sharedHits();
    // The inner loop is left at the root only to skip to an aligned start.
    const lastStop = align > 1 ? ROOT_LINK : 0;
    let link = table.linkTo(words, call.state) | 0;
    let found = 0;
    let position = 0;
    while (position < size && found < maxHits) {
      if (link <= lastStop) {
        const gap = (alignedAt - position) % align;
        position = Math.min(size, position + (gap < 0 ? gap + align : gap));
        if (position === size) break;
      }
      let next = 0;
      do {
        next = words[(words[text[position++]] + link) >> 2];
        if (next === 0) break;
        link = next;
      } while ((link & HAS_OUTPUT) === 0 && link > lastStop && position < size);
      if (next === 0) link = table.follow(words, link, text[position - 1]) | 0;
      if (link & HAS_OUTPUT && position > reported) {
        hits[found * 2] = position;
        hits[found * 2 + 1] = words[(outputs + link) >> 2];
        found++;
      }
    }
    call.hits = hits;
    call.state = table.nodeAt(words, link);
    call.consumed = position;
    return found;
  }
}
