// Has the core walk a set's automaton. The core asks the wrapper for each step that its table lacks.

import { OUT_STATE } from '../../../assembly/layout';
import { caseModeOf } from '../case';
import type { Transitions } from '../set/transitions';
import type { KernelCall, TextForm } from '../types';
import { commonCore } from './common-core';
import type { Core } from './core';
import { WasmKernel } from './kernel';
import { moduleFor } from './module';
import { callbacks, SET_PART } from './set-part';

export class WasmWalker extends WasmKernel {
  /** The case trie lies after the table. */
  constructor(
    private readonly table: Transitions,
    private readonly form: TextForm,
  ) {
    super(table.byteLength + (form.caseMap?.trie.byteLength ?? 0), form.shift);
  }

  /** A table is quick to fill again, so it never takes a memory from the filters, which are not. */
  override withMemory(): this | undefined {
    return commonCore() && moduleFor(SET_PART, 'ordinary') && this.withCommonMemory();
  }

  /** The table changes as it is used, so there is only the one copy. */
  protected override coreAround(): undefined {}

  protected write(core: Core, address: number): number {
    const { table, form } = this;
    table.moveTo(core.words, address);
    if (form.caseMap) core.words.set(form.caseMap.trie, (address + table.byteLength) >> 2);
    return this.size;
  }

  protected scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number {
    const { table } = this;
    const { words } = core;
    const { flags, align, alignedAt, maxHits, reported } = call;
    const link = table.linkTo(words, call.state);
    const caseMode = caseModeOf(this.form.caseMap);
    const caseTrie = address + table.byteLength;
    callbacks.followLink = (from, byte): number => table.follow(words, from, byte);
    try {
      const { scanAutomaton } = core.exportsOf(SET_PART);
      const found = scanAutomaton(
        address,
        start,
        size,
        link,
        flags,
        align,
        alignedAt,
        maxHits,
        reported,
        caseMode,
        caseTrie,
      );
      call.state = table.nodeAt(words, core.output(OUT_STATE));
      return found;
    } finally {
      callbacks.followLink = undefined;
    }
  }
}
