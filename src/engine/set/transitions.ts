// The steps through a set's trie that have been taken before, so that taking one again is a single look-up. Both backends
// read this table. It is only a cache, and may be emptied between any two windows.
//
// Each node that the text has reached has a row, and each class of bytes a column. The table lies column by column, so
// that the rows that were reached first, which are the busy ones, are close together. assembly/set/layout.ts has the rest.
import {
  AUTOMATON_HEADER_BYTES,
  AUTOMATON_LENGTHS,
  AUTOMATON_OUTPUTS,
  HAS_OUTPUT,
  ROOT_LINK,
} from '../../../assembly/set/layout';
import { ROOT, type Trie } from './trie';

/** Before the columns of links come three that say, for each row, its node, its output and that needle's length. */
const OTHER_COLUMNS = 3;
/** The words of a cache line. Rows are zeroed this many at a time as they come into use, so the others take no memory. */
const LINE_WORDS = 16;

/** How many rows fit in this many bytes. */
export function rowsIn(byteLength: number, trie: Trie): number {
  return Math.floor(byteLength / 4 / (OTHER_COLUMNS + trie.needles.classCount));
}

/** Its methods are given the memory in which it lies, because a view that was kept would keep all of that alive. */
export class Transitions {
  readonly byteLength: number;
  rowCount = 0;
  private readonly columnWords: number;
  // Indexes in the memory.
  private header = 0;
  private nodes = 0;

  constructor(
    private readonly trie: Trie,
    readonly capacity: number,
  ) {
    // An odd number of cache lines, so that the columns' busy beginnings do not compete for the same sets of the cache.
    this.columnWords = (Math.ceil(capacity / LINE_WORDS) | 1) * LINE_WORDS;
    this.byteLength = AUTOMATON_HEADER_BYTES + (OTHER_COLUMNS + trie.needles.classCount) * this.columnWords * 4;
  }

  /** Says where the table lies from now on, and empties it. */
  moveTo(words: Int32Array, address: number): void {
    const { classes } = this.trie.needles;
    this.header = address >> 2;
    this.nodes = (address + AUTOMATON_HEADER_BYTES) >> 2;
    const addressOf = (column: number): number => (this.nodes + column * this.columnWords) * 4;
    for (let byte = 0; byte < 256; byte++) words[this.header + byte] = addressOf(OTHER_COLUMNS + classes[byte]);
    words[(address + AUTOMATON_OUTPUTS) >> 2] = addressOf(1);
    words[(address + AUTOMATON_LENGTHS) >> 2] = addressOf(2);
    this.rowCount = 0;
  }

  /** The link to a node's row, which is made if there is none. */
  linkTo(words: Int32Array, node: number): number {
    const { trie } = this;
    if (this.rowCount === 0) while (this.rowCount <= ROOT_LINK >> 2) this.addRow(words, ROOT);
    let row = trie.rowOf(node);
    // The node may still have its row from before the table was emptied.
    if (row >= this.rowCount || words[this.nodes + row] !== node) row = this.addRow(words, node);
    return (row << 2) | (trie.outputOf(node) < 0 ? 0 : HAS_OUTPUT);
  }

  nodeAt(words: Int32Array, link: number): number {
    return words[this.nodes + (link >> 2)];
  }

  /** Takes a step that the table does not have yet, and enters it. */
  follow(words: Int32Array, link: number, byte: number): number {
    const { trie } = this;
    const next = this.linkTo(words, trie.step(this.nodeAt(words, link), trie.needles.classes[byte]));
    words[(words[this.header + byte] + link) >> 2] = next;
    return next;
  }

  private addRow(words: Int32Array, node: number): number {
    const { trie, columnWords } = this;
    const row = this.rowCount++;
    const at = this.nodes + row;
    if (row % LINE_WORDS === 0) {
      const end = this.header + (this.byteLength >> 2);
      for (let line = at + OTHER_COLUMNS * columnWords; line < end; line += columnWords)
        for (let word = line; word < line + LINE_WORDS; word++) words[word] = 0;
    }
    const output = trie.outputOf(node);
    words[at] = node;
    words[at + columnWords] = output;
    words[at + columnWords * 2] = output < 0 ? 0 : trie.needles.lengthOf(output);
    trie.setRow(node, row);
    return row;
  }
}
