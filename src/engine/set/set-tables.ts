// The tables of one set in one encoding: its filter, which is built at once, and its automata, which grow as they are used.
import type { BackendChoice } from '../../common/options';
import type { EncodedSet } from '../types';
import type { WasmFilter } from '../wasm/set-filter';
import { Automaton } from './automaton';
import { type ClassifiedSet, classify } from './sorted-needles';

/** A set needs a separate automaton for each value of `overlapping` and `align`. This many are kept. */
const MAX_AUTOMATA = 4;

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
