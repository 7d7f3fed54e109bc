// The search with a set's Aho-Corasick automaton: its trie, a table of the steps taken so far, and a backend's loop over
// that table. This sees to it that the table has room for all that a window can add.
import type { BackendChoice } from '../../common/options';
import type { Sequence } from '../../common/text';
import { JsWalker } from '../js/set';
import { onBackend } from '../kernels';
import type { Kernel, KernelCall, TextForm } from '../types';
import { WasmWalker } from '../wasm/set-automaton';
import { type ClassifiedSet, SortedNeedles } from './sorted-needles';
import { rowsIn, Transitions } from './transitions';
import { MID_PAIR, ROOT, Trie } from './trie';

/** This holds all that a long novel reaches of a whole dictionary. */
const MAX_TABLE_BYTES = 32 * 1024 * 1024;
/** A byte may be walked twice in the core, which first guesses the state before it. */
const ROWS_PER_BYTE = 2;
/** The row that stands for no step, the root's, and that of the node at which a window begins. */
const FIRST_ROWS = 3;
/** A table that grows is filled again, so it grows by large steps. */
const GROWTH = 4;
/** One position can end thousands of overlapping matches. A window takes few enough hits to stay near this many. */
const MAX_OVERLAPPING_MATCHES = 65536;

export class Automaton implements Kernel {
  readonly trie: Trie;
  private readonly form: TextForm;
  private table: Transitions | undefined;
  private walker: Kernel | undefined;

  /** `align` is in bytes. */
  constructor(
    set: ClassifiedSet,
    { shift, caseMap }: TextForm,
    overlapping: boolean,
    align: number,
    private readonly backend: BackendChoice,
  ) {
    this.trie = new Trie(new SortedNeedles(set), overlapping, align);
    // Where each byte recases on its own, the classes of bytes do it.
    this.form = { shift, caseMap: caseMap?.step ? caseMap : undefined };
  }

  scan(text: Sequence, from: number, to: number, call: KernelCall): number {
    const { shift } = this.form;
    const end = from + (this.makeRoom((to - from) << shift) >> shift);
    const { state, maxHits } = call;
    const most = call.listsSuffixes ? this.trie.mostEndingTogether : 1;
    if (most > 1) call.maxHits = Math.min(maxHits, Math.ceil(MAX_OVERLAPPING_MATCHES / most));
    const found = this.walk(text, from, end, call);
    if (!call.listsSuffixes || this.trie.mostEndingTogether <= most * 2) return found;
    // The window has reached far longer chains of needles than were known, so it may have taken too many hits.
    call.state = state;
    return this.scan(text, from, to, call);
  }

  private walk(text: Sequence, from: number, to: number, call: KernelCall): number {
    const walker = this.walker as Kernel;
    if (this.trie.align !== 2) return walker.scan(text, from, to, call);
    if (call.state === ROOT && call.alignedAt % 2 !== 0) call.state = MID_PAIR;
    call.align = 1;
    const found = walker.scan(text, from, to, call);
    call.align = 2;
    if (call.state === MID_PAIR) call.state = ROOT;
    return found;
  }

  /** Returns how many of these bytes the table has room for. */
  private makeRoom(byteCount: number): number {
    const { trie, table } = this;
    const everyRow = trie.mostNodes + 1;
    const wanted = FIRST_ROWS + byteCount * ROWS_PER_BYTE;
    if (table && table.capacity >= Math.min(everyRow, table.rowCount + wanted)) return byteCount;
    const mostRows = Math.min(everyRow, rowsIn(MAX_TABLE_BYTES, trie));
    if (!table || table.capacity < mostRows) {
      this.replaceTable(Math.min(mostRows, Math.max(wanted, (table?.capacity ?? 0) * GROWTH)));
      return this.makeRoom(byteCount);
    }
    // The largest table takes shorter windows as it fills. It starts afresh before they get very short.
    if ((mostRows - table.rowCount) * 4 < mostRows) table.rowCount = 0;
    return Math.min(byteCount, Math.floor((mostRows - table.rowCount - FIRST_ROWS) / ROWS_PER_BYTE));
  }

  private replaceTable(capacity: number): void {
    const table = new Transitions(this.trie, capacity);
    this.walker = onBackend<Kernel>(
      this.backend,
      () => new WasmWalker(table, this.form).withMemory(),
      () => new JsWalker(table, this.form),
    );
    this.table = table;
  }
}
