import type { Automaton } from './automaton';
import { onBackend } from './choose';
import { JsNeedle } from './js/needle';
import { JsSet } from './js/set';
import { jsTable } from './js/tables';
import type { BackendChoice, Kernel, NeedleKernel, Pattern } from './types';
import { wasmNeedle } from './wasm/needle';
import { wasmSet } from './wasm/set';
import { wasmTable } from './wasm/tables';

export function needleKernel(pattern: Pattern, choice: BackendChoice): NeedleKernel {
  return onBackend<NeedleKernel>(
    choice,
    () => wasmNeedle(pattern),
    () => new JsNeedle(pattern),
  );
}

export function setKernel(automaton: Automaton, choice: BackendChoice): Kernel {
  return onBackend<Kernel>(
    choice,
    () => wasmSet(automaton),
    () => new JsSet(automaton),
  );
}

/** The next or nextval table, followed by one more entry: the longest border of the whole pattern. */
export function failureTable(units: Uint8Array | Uint16Array, nextval: boolean, choice: BackendChoice): Int32Array {
  return onBackend(
    choice,
    () => wasmTable(units, nextval),
    () => jsTable(units, nextval),
  );
}
