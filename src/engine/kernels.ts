// The way into the engine: makes kernels and tables on whichever backend is chosen.

import type { BackendChoice } from '../common/options';
import { onBackend } from './backend';
import { JsNeedle } from './js/needle';
import { JsSet } from './js/set';
import { jsTable } from './js/tables';
import type { BuiltAutomaton } from './set/build-automaton';
import type { EncodedNeedle, EncodedSet, Kernel, NeedleKernel } from './types';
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

/** `align` is in bytes. */
export function setKernel(set: EncodedSet, built: BuiltAutomaton, align: number, choice: BackendChoice): Kernel {
  return onBackend<Kernel>(
    choice,
    () => wasmSet(set, built, align),
    () => new JsSet(built.automaton),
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
