// The entry to the engine: chooses a backend, and makes a needle's kernel and tables on it. set/ does so for sets.

import type { Backend, BackendChoice } from '../common/options';
import { JsNeedle, jsTable } from './js/needle';
import type { EncodedNeedle, NeedleKernel } from './types';
import { commonCore } from './wasm/common-core';
import { failureToRun } from './wasm/module';
import { WasmNeedle, wasmTable } from './wasm/needle';

/**
 * Says what searches run on here, unless their `backend` option says otherwise.
 * @returns `'wasm'`, or `'js'` where WebAssembly SIMD is missing or forbidden.
 * @example backend(); // 'wasm'
 */
export function backend(): Backend {
  return commonCore() ? 'wasm' : 'js';
}

/** Builds something on Wasm if that is wanted and possible, else in JavaScript. `onWasm` gives undefined if it cannot. */
export function onBackend<Built>(choice: BackendChoice, onWasm: () => Built | undefined, onJs: () => Built): Built {
  const built = choice === 'js' ? undefined : onWasm();
  if (built) return built;
  if (choice === 'wasm') throw failureToRun();
  return onJs();
}

export function assertAvailable(choice: BackendChoice): void {
  if (choice === 'wasm' && !commonCore()) throw failureToRun();
}

export function needleKernel(needle: EncodedNeedle, choice: BackendChoice): NeedleKernel {
  return onBackend<NeedleKernel>(
    choice,
    () => new WasmNeedle(needle).withMemory(),
    () => new JsNeedle(needle),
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
