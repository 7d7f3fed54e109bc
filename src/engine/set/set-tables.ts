// The tables of one set in one encoding: its filter, which is built at once, and its automata, each built on first need.

import { MAX_FILTERED_NEEDLE } from '../../../assembly/set/layout';
import type { CheckedCompileOptions } from '../../common/options';
import { JsAutomaton } from '../js/set';
import type { AutomatonKernel, EncodedSet } from '../types';
import { type Core, sharedCore } from '../wasm/core';
import { failureToRun } from '../wasm/module';
import { buildInCore, WasmAutomaton } from '../wasm/set-automaton';
import type { SharedBlock } from '../wasm/set-block';
import { WasmFilter } from '../wasm/set-filter';
import { joinSharedMemory } from '../wasm/shared-memory';
import type { Allocator } from './automaton';
import { buildAutomaton } from './build-automaton';

/** What a set's searches need of its tables, whether this thread has built them or another. */
export interface SetTables {
  /** The needles' size in all, and that of the longest, in bytes. */
  readonly size: number;
  readonly longest: number;
  /** Undefined on the JavaScript backend, and for a set that has a very long needle. */
  readonly filter: WasmFilter | undefined;
  /** The automaton, if it has been built. `align` is in bytes. */
  builtAutomaton(overlapping: boolean, align: number): AutomatonKernel | undefined;
  automaton(overlapping: boolean, align: number): AutomatonKernel;
}

/** A set's tables in shared memory, for one kind of search. */
export interface SharedTables {
  readonly size: number;
  readonly longest: number;
  readonly filter: SharedBlock | undefined;
  readonly automaton: SharedBlock | undefined;
}

/** Thrown in a worker. An automaton is built by the thread that owns the set, so that there is only one. */
export class AutomatonNeeded extends Error {}

/** A set needs a separate automaton for each value of `overlapping` and `align`. This many are kept. */
const MAX_AUTOMATA = 4;

export class OwnTables implements SetTables {
  readonly size: number;
  readonly longest: number;
  readonly filter: WasmFilter | undefined;
  private readonly automata: { overlapping: boolean; align: number; kernel: AutomatonKernel }[] = [];

  /** `encodeAgain` gives `set` once more. Most sets never need an automaton, so the bytes are not kept for one. */
  constructor(
    set: EncodedSet,
    private readonly options: CheckedCompileOptions,
    private readonly encodeAgain: () => EncodedSet,
  ) {
    this.size = set.bytes.length;
    this.longest = set.longest;
    const canFilter = options.backend !== 'js' && set.longest > 0 && set.longest <= MAX_FILTERED_NEEDLE;
    this.filter = canFilter ? WasmFilter.of(set, options.wholeWord) : undefined;
  }

  builtAutomaton(overlapping: boolean, align: number): AutomatonKernel | undefined {
    for (const known of this.automata)
      if (known.overlapping === overlapping && known.align === align) return known.kernel;
    return undefined;
  }

  automaton(overlapping: boolean, align: number): AutomatonKernel {
    const built = this.builtAutomaton(overlapping, align);
    if (built) return built;
    const kernel = this.build(overlapping, align);
    if (this.automata.push({ overlapping, align, kernel }) > MAX_AUTOMATA) this.automata.shift();
    return kernel;
  }

  private build(overlapping: boolean, align: number): AutomatonKernel {
    const { backend } = this.options;
    const set = this.encodeAgain();
    const build = (allocate: Allocator): Int32Array => buildAutomaton(set, overlapping, align, allocate);
    const built =
      backend !== 'js' && sharedCore() ? buildInCore(build, set.shift) : build((size) => new Int32Array(size >> 2));
    if (built instanceof WasmAutomaton) return built;
    if (backend === 'wasm') throw failureToRun();
    return new JsAutomaton(built, set);
  }
}

/** Moves a set's tables to shared memory. Undefined if they are not the core's, or there can be no such memory. */
export function shareTables(tables: SetTables, overlapping: boolean, align: number): SharedTables | undefined {
  const { size, longest } = tables;
  const built = tables.builtAutomaton(overlapping, align);
  const filter = tables.filter?.share();
  const automaton = built instanceof WasmAutomaton ? built.share() : undefined;
  const isWhole = (filter || !tables.filter) && (automaton || (filter && !built));
  return isWhole ? { size, longest, filter, automaton } : undefined;
}

/** In a worker: tables for bytes that another thread has shared. */
export function adoptTables({ size, longest, ...blocks }: SharedTables): SetTables {
  function adopt<Block extends WasmFilter | WasmAutomaton>(
    Kind: new (core: Core, size: number, shift: number) => Block,
    block: SharedBlock | undefined,
  ): Block | undefined {
    if (!block) return undefined;
    const core = joinSharedMemory(block);
    if (!core) throw new Error("the set's tables have no working space for this thread");
    const kernel = new Kind(core, block.size, 0);
    kernel.adopt(core, block);
    return kernel;
  }
  const automaton = adopt(WasmAutomaton, blocks.automaton);
  return {
    size,
    longest,
    filter: adopt(WasmFilter, blocks.filter),
    builtAutomaton: () => automaton,
    automaton(): AutomatonKernel {
      if (!automaton) throw new AutomatonNeeded();
      return automaton;
    },
  };
}
