import type { Backend, BackendChoice } from '../common/options';
import { sharedCore } from './wasm/core';
import { failureToRun } from './wasm/module';

/**
 * Says what searches run on here, unless their `backend` option says otherwise.
 * @returns `'wasm'`, or `'js'` where WebAssembly SIMD is missing or forbidden.
 * @example backend(); // 'wasm'
 */
export function backend(): Backend {
  return sharedCore() ? 'wasm' : 'js';
}

/** Builds something on Wasm if that is wanted and possible, else in JavaScript. `onWasm` gives undefined if it cannot. */
export function onBackend<Built>(choice: BackendChoice, onWasm: () => Built | undefined, onJs: () => Built): Built {
  const built = choice === 'js' ? undefined : onWasm();
  if (built) return built;
  if (choice === 'wasm') throw failureToRun();
  return onJs();
}

export function assertAvailable(choice: BackendChoice): void {
  if (choice === 'wasm' && !sharedCore()) throw failureToRun();
}
