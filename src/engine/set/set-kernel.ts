// The search for a set, which takes turns between its two engines.
//
// 1. The filter skips most of the text, and is built in a few nanoseconds for each byte of the needles. It wins while
//    matches and near matches are rare.
// 2. The automaton reads every byte, in constant time whatever the text. It wins where matches are dense, keeps the time
//    linear where the filter would not, and is the only one that knows how much of a needle is matched at a chunk's end. It
//    is built as it is used, so it is slow on text that it has not met before.
//
// The filter runs under a budget, which grows by what the automaton would have taken for each byte.
import { IS_LAST } from '../../../assembly/layout';
import type { BackendChoice } from '../../common/options';
import type { Sequence } from '../../common/text';
import type { EncodedSet, Kernel, KernelCall, SetLinks, SetSearch } from '../types';
import type { WasmFilter } from '../wasm/set-filter';
import { Automaton } from './automaton';
import { type ClassifiedSet, classify } from './sorted-needles';

// Times, in nanoseconds.

/** What the automaton takes for each byte: from this for a small set, and more as its tables outgrow the caches. */
const LEAST_STEP_TIME = 0.6;
const MOST_STEP_TIME = 6;
const NEEDLE_BYTES_PER_STEP_TIME = 150_000;
/** With an `align` above 2, the automaton cannot walk several lanes at once. With `wholeWord`, each of its hits must be checked. */
const SLOWER_WHEN_ALIGNED = 5;
const WHOLE_WORD_TIME = 8;
/** Matches come in bursts, which this much of a budget rides out. */
const SAVED_TIME = 60_000;
/** A long list may save up more, for each of its bytes, since its automaton takes longer to start. */
const SAVED_TIME_PER_BYTE = 0.25;

/** How far the automaton runs once the filter's budget has run out. It grows each time, and shrinks while the filter gains. */
const MIN_REST_BYTES = 32 * 1024;
const MAX_REST_BYTES = 4 * 1024 * 1024;
/** The filter gets on only in a window that is this much longer than any needle, since it may lose a cut letter. */
const MIN_PROGRESS_BYTES = 8;
/** Where the automaton must read a chunk's end in any case, a shorter stretch before that is not worth the filter. */
const MIN_FILTERED_BYTES = 512;

export class SetKernel implements Kernel {
  private madeAutomaton: Automaton | undefined;
  private readonly maxCredit: number;
  /** In bytes. */
  private readonly longest: number;
  private readonly creditPerByte: number;
  private credit: number;
  /** How many more bytes the automaton scans before the filter is tried again, and how many it will after the next failure. */
  private restLeft = 0;
  private nextRest: number = MIN_REST_BYTES;

  constructor(
    readonly tables: SetTables,
    readonly search: SetSearch,
  ) {
    const size = tables.set.bytes.length;
    const stepTime = Math.min(MOST_STEP_TIME, LEAST_STEP_TIME + size / NEEDLE_BYTES_PER_STEP_TIME);
    this.creditPerByte =
      stepTime * (search.align > 2 ? SLOWER_WHEN_ALIGNED : 1) + (search.isWholeWord ? WHOLE_WORD_TIME : 0);
    this.longest = tables.set.longest;
    this.maxCredit = SAVED_TIME + size * SAVED_TIME_PER_BYTE;
    this.credit = this.maxCredit;
  }

  get links(): SetLinks {
    return this.automaton.trie;
  }

  private get automaton(): Automaton {
    this.madeAutomaton ??= this.tables.automaton(this.search.overlapping, this.search.align);
    return this.madeAutomaton;
  }

  scan(text: Sequence, from: number, to: number, call: KernelCall): number {
    const { filter } = this.tables;
    if (!filter || call.state !== 0 || this.restLeft > 0) return this.walk(text, from, to, call);
    call.links = undefined;
    if (call.flags & IS_LAST || (to - from) << this.search.shift >= this.minFilteredBytes(call)) {
      const found = this.runFilter(filter, text, from, to, call);
      return found > 0 || call.consumed > 0 || this.restLeft <= 0 ? found : this.walk(text, from, to, call);
    }
    if (!call.mayHoldBack) return this.walk(text, from, to, call);
    call.consumed = 0;
    return 0;
  }

  private minFilteredBytes({ mayHoldBack }: KernelCall): number {
    const { longest } = this;
    return mayHoldBack ? longest + MIN_PROGRESS_BYTES : longest * 2 + MIN_FILTERED_BYTES;
  }

  private runFilter(filter: WasmFilter, text: Sequence, from: number, to: number, call: KernelCall): number {
    call.encoding = this.search.encoding;
    const budget = Math.min(this.credit, this.maxCredit);
    call.credit = budget;
    call.creditPerByte = this.creditPerByte;
    const found = filter.scan(text, from, to, call);
    if (call.credit >= 0) {
      this.credit = call.credit;
      if (call.credit >= budget) this.nextRest = Math.max(MIN_REST_BYTES, this.nextRest - call.consumed);
    } else {
      this.credit = SAVED_TIME;
      // Each turn of the filter may overdraw its budget, and read a needle's length in vain. The rest makes up for both.
      this.restLeft = this.nextRest + this.longest * 4;
      this.nextRest = Math.min(MAX_REST_BYTES, this.nextRest * 4);
    }
    return found;
  }

  private walk(text: Sequence, from: number, to: number, call: KernelCall): number {
    const { tables, longest, automaton } = this;
    const { shift, overlapping } = this.search;
    // Without a rest to take, it only has to see a partial match through, or read the end of a chunk.
    const stretch = tables.filter ? Math.max(this.restLeft, longest * 2 + MIN_PROGRESS_BYTES * 8) : Infinity;
    const isShort = (to - from) << shift < stretch + this.minFilteredBytes(call);

    const found = automaton.scan(text, from, isShort ? to : from + (stretch >> shift), call);
    call.links = automaton.trie;
    call.reported = Math.max(0, call.reported - call.consumed);
    this.restLeft = Math.max(0, this.restLeft - call.consumed);
    const partial = automaton.trie.partialLengthOf(call.state);
    if (!isShort && this.restLeft === 0 && partial * 2 <= call.consumed) {
      // The filter has no state, so it takes over from where the partial match starts.
      call.state = 0;
      call.consumed -= partial;
      if (overlapping) call.reported += partial;
    }
    return found;
  }
}

/** A set needs a separate automaton for each value of `overlapping` and `align`. This many are kept. */
const MAX_AUTOMATA = 4;

/** The tables of one set in one encoding: its filter, which is built at once, and its automata, which grow as they are used. */
export class SetTables {
  private readonly automata: Automaton[] = [];
  private classified: ClassifiedSet | undefined;

  /** There is no filter on the JavaScript backend, or for a set that has a very long needle. `lengths` are in units. */
  constructor(
    readonly set: EncodedSet,
    public lengths: Uint32Array,
    readonly filter: WasmFilter | undefined,
    private readonly backend: BackendChoice,
  ) {}

  /** `align` is in bytes. */
  automaton(overlapping: boolean, align: number): Automaton {
    const { automata } = this;
    let automaton = automata.find(({ trie }) => trie.overlapping === overlapping && trie.align === align);
    if (!automaton) {
      this.classified ??= classify(this.set);
      automaton = new Automaton(this.classified, this.set, overlapping, align, this.backend);
      if (automata.push(automaton) > MAX_AUTOMATA) automata.shift();
    }
    return automaton;
  }
}
