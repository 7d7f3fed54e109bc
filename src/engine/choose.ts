import type { Backend, BackendChoice } from './types';
import { sharedCore } from './wasm/core';
import { failureToRun } from './wasm/module';

/**
 * The backend that `'auto'` runs on here.
 * @example backend(); // 'wasm', or 'js' where WebAssembly SIMD cannot run
 */
export function backend(): Backend {
  return sharedCore() ? 'wasm' : 'js';
}

/** Builds something on Wasm if that is wanted and can be done, else in JavaScript. `onWasm` may decline. */
export function onBackend<Built>(choice: BackendChoice, onWasm: () => Built | undefined, onJs: () => Built): Built {
  const built = choice === 'js' ? undefined : onWasm();
  if (built) return built;
  if (choice === 'wasm') throw failureToRun();
  return onJs();
}

export function assertAvailable(choice: BackendChoice): void {
  if (choice === 'wasm' && !sharedCore()) throw failureToRun();
}
