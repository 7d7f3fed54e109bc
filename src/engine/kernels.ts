// The way into the engine: makes kernels and tables on whichever backend is chosen.

import type { BackendChoice } from '../common/options';
import { onBackend } from './backend';
import { JsNeedle } from './js/needle';
import { JsSet } from './js/set';
import { jsTable } from './js/tables';
import type { Automaton } from './set/automaton';
import type { EncodedNeedle, Kernel, NeedleKernel } from './types';
import { wasmNeedle } from './wasm/needle';
import { wasmSet } from './wasm/set';
import { wasmTable } from './wasm/tables';

export function needleKernel(needle: EncodedNeedle, choice: BackendChoice): NeedleKernel {
  return onBackend<NeedleKernel>(
    choice,
    () => wasmNeedle(needle),
    () => new JsNeedle(needle),
  );
}

export function setKernel(automaton: Automaton, choice: BackendChoice): Kernel {
  return onBackend<Kernel>(
    choice,
    () => wasmSet(automaton),
    () => new JsSet(automaton),
  );
}

/** The next or nextval table, followed by one more entry: the longest border of the whole needle. */
export function failureTable(units: Uint8Array | Uint16Array, nextval: boolean, choice: BackendChoice): Int32Array {
  return onBackend(
    choice,
    () => wasmTable(units, nextval),
    () => jsTable(units, nextval),
  );
}
