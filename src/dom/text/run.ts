import { joinsPrevious } from '../../common/character';
import type { Block } from '../page/block';

/** Text that reads on without a break: a block's inline content, or a stretch of a long one. */
export interface Run {
  readonly text: string;
  /** The text nodes and `br` elements that it comes from, or the field whose value it is. */
  readonly nodes: readonly Node[];
  /** Where each node starts in `text`. The first is negative if that node began in the run before. */
  readonly starts: readonly number[];
  /** Whether the next run carries straight on. */
  readonly continues: boolean;
  readonly block: Block;
  /** Its place in the folded text that was last built. */
  slot: number;
}

interface RunSink {
  push(run: Run): unknown;
}

/** Runs are folded, and mapped back to their nodes, whole. This keeps each such step short. */
const LONG_RUN = 4096;
const STARTS_OF_ONE_NODE: readonly number[] = [0];
/** Collapsible or invisible units; a high surrogate before the cut; and after it, what may be the second half of a flag. */
const NOT_BEFORE_CUT = /[ \t\n\r\f\p{Default_Ignorable_Code_Point}\u{d800}-\u{dbff}]/u;
const NOT_AFTER_CUT = /[ \t\n\r\f\p{Default_Ignorable_Code_Point}\u{d83c}]/u;

/** Where to cut a long text. Folding must give the same on either side, so that is between two characters that are not white space. */
export function endOfRun(text: string, start: number): number {
  for (let at = start + LONG_RUN; at < text.length; at++) {
    if (!NOT_BEFORE_CUT.test(text[at - 1]) && !NOT_AFTER_CUT.test(text[at]) && !joinsPrevious(text, at)) return at;
  }
  return text.length;
}

function cutIntoRuns({ text, nodes, starts, block }: Omit<Run, 'continues' | 'slot'>, items: RunSink): void {
  for (let from = 0, first = 0; from < text.length; ) {
    const to = endOfRun(text, from);
    while (starts[first + 1] <= from) first++;
    let last = first;
    while (starts[last] < to) last++;
    const origin = from;
    items.push({
      text: text.slice(from, to),
      nodes: nodes.slice(first, last),
      starts: starts.slice(first, last).map((start) => start - origin),
      continues: to < text.length,
      block,
      slot: -1,
    });
    from = to;
  }
}

/** Gathers one stretch of inline content. */
export class RunBuilder {
  lastAdded = '';
  private text = '';
  /** These serve for one stretch after another, of which `count` entries are this one's. */
  private readonly nodes: Node[] = [];
  private readonly starts: number[] = [];
  private count = 0;

  add(node: Node, text: string): void {
    if (text === '' || (this.text === '' && !/[^ \t\n\r\f]/.test(text))) return;
    this.nodes[this.count] = node;
    this.starts[this.count++] = this.text.length;
    this.text += text;
    this.lastAdded = text;
  }

  /** Ends the stretch, and adds its runs to `items`. */
  flush(items: RunSink, block: Block): void {
    const { text, count } = this;
    if (text === '') return;
    const nodes = this.nodes.slice(0, count);
    const starts = count === 1 ? STARTS_OF_ONE_NODE : this.starts.slice(0, count);
    if (text.length <= LONG_RUN) items.push({ text, nodes, starts, continues: false, block, slot: -1 });
    else cutIntoRuns({ text, nodes, starts, block }, items);
    this.lastAdded = '';
    this.text = '';
    this.count = 0;
  }
}
